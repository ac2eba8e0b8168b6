//! The plan, narrowed to one input: the rules that are left, with every link resolved to its row.

use std::ops::Range;

use crate::ids::{ClassId, RuleId, ShapeId};
use crate::lexer::Scan;
use crate::tables::plan::Part;
use crate::tables::shape::{Boundary, Gap};

/// An index into [`Program::callees`]. The start predicate has 0.
pub type CalleeId = u32;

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
    pub width: usize,
    /// Its rules, or a terminal's scans.
    pub members: Span,
    /// The most boundaries and children, and the most stages, that one of its rules has.
    pub values: usize,
    pub stages: usize,
}

pub struct ActiveRule {
    pub id: RuleId,
    pub shape: ShapeId,
    pub first_stage: u32,
    pub last_stage: u16,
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

/// Word `w` of the row is at `base + w * plane`, plus the value of `other` if `step` is 1.
#[derive(Clone, Copy)]
pub struct Row {
    pub base: u32,
    pub plane: u32,
    pub other: Boundary,
    pub step: u16,
    pub boundary: Boundary,
}

#[derive(Clone, Copy)]
pub enum ActiveCheck {
    /// A part with one argument. `child` is its place among a frame's values.
    Unary {
        callee: CalleeId,
        from: Boundary,
        to: Boundary,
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
    pub stages: Vec<ActiveStage>,
    pub gaps: Vec<Gap>,
    pub rows: Vec<Row>,
    pub checks: Vec<ActiveCheck>,
    pub boundaries: Vec<Boundary>,
    pub scans: Vec<Scan>,
    /// The bits of all rows.
    pub words: Vec<u64>,
}

impl Program {
    pub fn clear(&mut self) {
        self.callees.clear();
        self.rules.clear();
        self.stages.clear();
        self.gaps.clear();
        self.rows.clear();
        self.checks.clear();
        self.boundaries.clear();
        self.scans.clear();
        self.words.clear();
    }

    pub fn bytes(&self) -> usize {
        // A rule's share of the small lists, roughly.
        const RULE_BYTES: usize = 320;
        size_of_val(self.words.as_slice()) + self.rules.len() * RULE_BYTES
    }
}

/// One tuple of anchors of a class, which the pieces of its trees must keep to.
pub type Pin = Option<(ClassId, u32)>;
