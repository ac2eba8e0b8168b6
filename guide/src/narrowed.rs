//! The cubic form, narrowed to the rules that the words select, with its predicates renumbered.

use rangeguide_runtime::base::ids::{CubicId, Position, PredicateId, RuleId};
use rangeguide_runtime::base::jagged::Jagged;
use rangeguide_runtime::input::lexer::Input;
use rangeguide_runtime::tables::cubic::{Body, Cubic, CubicClause};

use crate::Task;

/// What follows when a row of some predicate grows.
#[derive(Clone, Copy)]
pub enum Effect {
    /// The head gets the same bits.
    Copy,
    /// The head gets the rows of this predicate that start at those bits.
    Extend(CubicId),
    /// The head gets the same bits if this predicate, on their left, is empty.
    CopyAfterEmpty(CubicId),
    /// The head gets those of the bits that this predicate has too.
    Intersect(CubicId),
}

/// For each position, the predicates that a token from there gives, each with the token's end.
pub type Scans = Jagged<(CubicId, Position)>;

#[derive(Default)]
pub struct Narrowed {
    /// For each predicate of the whole cubic form, its number here plus 1, or else 0.
    numbers: Vec<u32>,
    /// The way back, up to `predicate_count`. It has room for all, and one more.
    originals: Vec<u32>,
    predicate_count: usize,
    pub start: CubicId,
    /// In the order of the selection.
    pub clauses: Vec<(RuleId, CubicClause)>,
    /// For each predicate, its clauses with their places in `clauses`.
    pub by_head: Jagged<(u32, Body)>,
    /// For each predicate, the heads that depend on it.
    pub effects: Jagged<(CubicId, Effect)>,
    /// Predicates that the top-down pass cannot reach, though the engine calls them.
    pub dropped: Vec<CubicId>,
    /// The two tables above, before they are grouped.
    loose_effects: Vec<(u32, (CubicId, Effect))>,
    loose_clauses: Vec<(u32, (u32, Body))>,
}

impl Narrowed {
    pub fn predicate_count(&self) -> usize {
        self.predicate_count
    }

    #[inline]
    pub fn number_of(&self, predicate: CubicId) -> Option<CubicId> {
        self.numbers[predicate.index()].checked_sub(1).map(CubicId)
    }

    /// Whether a predicate is new is hard to predict, so both cases take the same path.
    #[inline(always)]
    pub fn number(&mut self, predicate: CubicId) -> CubicId {
        let known = &mut self.numbers[predicate.index()];
        let is_new = *known == 0;
        self.originals[self.predicate_count] = predicate.0;
        self.predicate_count += usize::from(is_new);
        *known |= u32::from(is_new) * self.predicate_count as u32;
        CubicId(*known - 1)
    }

    pub fn build(&mut self, task: Task<'_>) {
        let cubic = &task.tables.derived.cubic;
        self.begin(cubic, task.start);
        let has_dropped = !cubic.dropped.items().is_empty();
        for &rule in task.selection.rules() {
            cubic.clauses[rule.index()].iter().for_each(|clause| self.add(cubic, rule, clause));
            for &predicate in if has_dropped { &cubic.dropped[rule.index()] } else { &[][..] } {
                let predicate = self.number(predicate);
                self.dropped.push(predicate);
            }
        }
        self.finish();
    }

    /// Forgets all clauses, in a time that follows their number.
    pub fn begin(&mut self, cubic: &Cubic, start: PredicateId) {
        for &original in &self.originals[..self.predicate_count] {
            self.numbers[original as usize] = 0;
        }
        if self.numbers.len() < cubic.predicate_count() {
            self.numbers = vec![0; cubic.predicate_count()];
            self.originals = vec![0; cubic.predicate_count() + 1];
        }
        self.predicate_count = 0;
        self.clauses.clear();
        self.dropped.clear();
        self.loose_effects.clear();
        self.loose_clauses.clear();
        // These two keep their numbers.
        self.number(Cubic::EMPTY);
        self.number(Cubic::ANY);
        self.start = self.number(cubic.argument(start, 0));
    }

    #[inline(always)]
    pub fn add(&mut self, cubic: &Cubic, rule: RuleId, clause: &CubicClause) {
        let head = self.number(clause.head);
        let body = match clause.body {
            Body::One(only) => {
                let only = self.number(only);
                self.loose_effects.push((only.0, (head, Effect::Copy)));
                Body::One(only)
            }
            Body::Conjunction(one, other) => {
                let (one, other) = (self.number(one), self.number(other));
                self.loose_effects.push((one.0, (head, Effect::Intersect(other))));
                self.loose_effects.push((other.0, (head, Effect::Intersect(one))));
                Body::Conjunction(one, other)
            }
            Body::Concatenation(left, right) => {
                let may_be_empty = cubic.nullable[left.index()];
                let (left, right) = (self.number(left), self.number(right));
                self.loose_effects.push((left.0, (head, Effect::Extend(right))));
                if may_be_empty {
                    self.loose_effects.push((right.0, (head, Effect::CopyAfterEmpty(left))));
                }
                Body::Concatenation(left, right)
            }
        };
        self.loose_clauses.push((head.0, (self.clauses.len() as u32, body)));
        self.clauses.push((rule, CubicClause { head, body, ..*clause }));
    }

    pub fn finish(&mut self) {
        self.dropped.sort_unstable();
        self.dropped.dedup();
        self.effects = Jagged::grouped(self.predicate_count, &self.loose_effects);
        self.by_head = Jagged::grouped(self.predicate_count, &self.loose_clauses);
    }

    /// `heads` tells which other predicates hold wherever a terminal does.
    pub fn scans<'a>(&self, input: &Input<'_>, heads: impl Fn(CubicId) -> &'a [CubicId]) -> Scans {
        let mut all = Vec::with_capacity(input.scans.items().len());
        for (terminal, scans) in input.scans.by_terminal() {
            let terminal = Cubic::terminal(terminal);
            for &predicate in self.number_of(terminal).iter().chain(heads(terminal)) {
                all.extend(scans.iter().map(|scan| (scan.from, (predicate, scan.to))));
            }
        }
        Jagged::grouped(input.layout.positions, &all)
    }
}
