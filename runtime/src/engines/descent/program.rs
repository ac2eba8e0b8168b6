//! The plan, narrowed to one input: the rules that are left, with every link resolved to its row.

use std::ops::Range;

use crate::base::ids::{ClassId, Position, RuleId, ShapeId};
use crate::base::rows::{Layout, bit};
use crate::input::lattice::Lattice;
use crate::input::lexer::Scan;
use crate::tables::plan::Part;
use crate::tables::shape::{Boundary, Gap};

/// An index into [`Program::callees`]. The start predicate has 0.
pub type CalleeId = u32;

/// One tuple of anchors of a class, which the pieces of its trees must keep to.
pub type Pin = Option<(ClassId, u32)>;

/// A stretch of one of the program's lists.
#[derive(Clone, Copy, Default)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// What has been pushed since the list was `start` long.
    pub fn since<T>(start: usize, list: &[T]) -> Self {
        Self { start: start as u32, end: list.len() as u32 }
    }

    #[inline]
    pub fn of<T>(self, list: &[T]) -> &[T] {
        &list[self.start as usize..self.end as usize]
    }
}

/// A predicate or a terminal.
pub struct Callee {
    pub part: Part,
    pub pin: Pin,
    /// The boundaries of one of its items.
    pub width: u32,
    /// Its rules, or a terminal's scans.
    pub members: Span,
    /// The most boundaries and children, and the most stages, that one of its rules has.
    pub values: u32,
    pub stages: u32,
    pub block: Option<Block>,
}

impl Callee {
    /// The tuple that a terminal is pinned to, or else 0.
    #[inline(always)]
    pub fn tuple(&self) -> usize {
        self.pin.filter(|_| self.part.call().is_none()).map_or(0, |(_, tuple)| tuple as usize)
    }
}

/// Where the memo has a slot for each range of a unary callee.
#[derive(Clone, Copy)]
pub struct Block {
    pub offset: u32,
    /// 0 for a terminal whose end tells its start.
    pub row_length: u32,
}

impl Block {
    #[inline]
    pub fn slot(self, from: Position, to: Position) -> usize {
        (self.offset + from * self.row_length + to) as usize
    }
}

/// Two rows that have to meet for a rule to be worth entering. Most rules get no further.
pub type Gate = [RowAt; 2];

pub enum ActiveRule {
    Split(Split),
    Staged(Staged),
}

/// A rule that cuts one range in two, as in a context-free grammar, or hands it on whole. The
/// bits of its gate are the places to cut at.
pub struct Split {
    pub id: RuleId,
    /// The lengths that the head may have.
    pub lengths: Range<u32>,
    pub head_rows: Option<u32>,
    /// With one part, both are that part.
    pub halves: [Half; 2],
    pub part_count: u32,
}

impl Split {
    /// Whether the head may have this range.
    #[inline(always)]
    pub fn admits(&self, program: &Program, layout: Layout, from: Position, to: Position) -> bool {
        let is_in = |rows: u32| {
            let word = rows as usize + layout.word_of(from as usize, to as usize);
            program.words[word] & bit(to as usize) != 0
        };
        self.lengths.contains(&(to - from)) && self.head_rows.is_none_or(is_in)
    }
}

#[derive(Clone, Copy)]
pub struct Half {
    pub callee: CalleeId,
    pub block: Block,
    pub is_left: bool,
}

impl Half {
    #[inline(always)]
    pub fn range(self, from: Position, cut: Position, to: Position) -> [Position; 2] {
        if self.is_left { [from, cut] } else { [cut, to] }
    }
}

/// Any other rule. It binds its boundaries stage by stage.
pub struct Staged {
    pub id: RuleId,
    pub shape: ShapeId,
    pub stages: Span,
    pub last_visible_stage: u16,
    /// Where the children lie among a frame's values: after the boundaries.
    pub children: Range<u16>,
}

pub struct ActiveStage {
    /// The gaps that end at the stage's boundary, and those that start there. Stage 0 has all of
    /// its gaps in `lower`.
    pub lower: Span,
    pub upper: Span,
    pub rows: Span,
    pub checks: Span,
    pub has_equations: bool,
}

/// The first word of a row: at `base`, plus the value of `other` if `step` is 1.
#[derive(Clone, Copy)]
pub struct RowAt {
    pub base: u32,
    pub other: Boundary,
    pub step: u16,
}

impl RowAt {
    /// The row that depends on no boundary.
    pub fn fixed(base: u32) -> Self {
        Self { base, other: 0, step: 0 }
    }

    pub fn by(base: u32, other: Boundary) -> Self {
        Self { base, other, step: 1 }
    }

    #[inline(always)]
    pub fn first_word(self, values: &[u32]) -> usize {
        self.base as usize + values[usize::from(self.other)] as usize * usize::from(self.step)
    }
}

/// A row that `boundary` has to be in. Its words are `plane` apart.
#[derive(Clone, Copy)]
pub struct Row {
    pub at: RowAt,
    pub plane: u32,
    pub boundary: Boundary,
}

#[derive(Clone, Copy)]
pub enum ActiveCheck {
    /// A part with slots in the memo. `child` is its place among a frame's values.
    Dense {
        callee: CalleeId,
        block: Block,
        ends: [Boundary; 2],
        child: u16,
    },
    /// A part with two arguments.
    Binary {
        callee: CalleeId,
        ends: [Boundary; 4],
        child: u16,
    },
    Wide {
        callee: CalleeId,
        boundaries: Span,
        child: u16,
    },
    Negative {
        callee: CalleeId,
        boundaries: Span,
    },
    BuiltIn {
        condition: u16,
    },
}

#[derive(Default)]
pub struct Program {
    pub callees: Vec<Callee>,
    pub rules: Vec<ActiveRule>,
    /// One for each rule.
    pub gates: Vec<Gate>,
    pub stages: Vec<ActiveStage>,
    pub gaps: Vec<Gap>,
    pub rows: Vec<Row>,
    pub checks: Vec<ActiveCheck>,
    pub boundaries: Vec<Boundary>,
    pub scans: Vec<Scan>,
    /// The bits of all rows.
    pub words: Vec<u64>,
    /// How many slots the blocks have together.
    pub slots: usize,
    /// Whether a row for each position is affordable. If not, all gates are open.
    pub has_gates: bool,
}

impl Program {
    pub fn clear(&mut self) {
        self.callees.clear();
        self.rules.clear();
        self.gates.clear();
        self.stages.clear();
        self.gaps.clear();
        self.rows.clear();
        self.checks.clear();
        self.boundaries.clear();
        self.scans.clear();
        self.words.clear();
        self.slots = 0;
    }

    /// Whether some call is negative, has more than two arguments, or has one and no block.
    pub fn has_wide_checks(&self) -> bool {
        !self.boundaries.is_empty()
    }

    /// The bits that both rows of a gate have in the word at this offset.
    #[inline(always)]
    pub fn passing(&self, [one, other]: &Gate, head: &[Position], offset: usize) -> u64 {
        self.words[one.first_word(head) + offset] & self.words[other.first_word(head) + offset]
    }

    /// Adds the steps of a terminal's item, and returns how many there are.
    #[inline]
    pub fn scan(
        &self,
        terminal: &Callee,
        lattice: &Lattice,
        range: (Position, Position),
        steps: &mut Vec<u32>,
    ) -> usize {
        let start = steps.len();
        if !lattice.is_chain() {
            let scans = terminal.members.of(&self.scans);
            let later = &scans[scans.partition_point(|scan| (scan.from, scan.to) < range)..];
            let exact = later.iter().take_while(|scan| (scan.from, scan.to) == range);
            steps.extend(exact.flat_map(|scan| [scan.token.0, 0]));
        } else if range.0 + 1 == range.1 {
            // The terminal's row has let the range through, and only one token lies there.
            steps.extend([range.0, 0]);
        }
        (steps.len() - start) / 2
    }

    pub fn bytes(&self) -> usize {
        // A rule's share of the small lists, roughly.
        const RULE_BYTES: usize = 320;
        size_of_val(&self.words[..]) + size_of_val(&self.scans[..]) + self.rules.len() * RULE_BYTES
    }
}
