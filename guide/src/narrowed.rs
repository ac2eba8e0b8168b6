//! The cubic form, narrowed to the rules that the words select, with its predicates renumbered.

use rangeguide_runtime::base::ids::{CubicId, Position, RuleId};
use rangeguide_runtime::base::jagged::Jagged;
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

#[derive(Default)]
pub struct Narrowed {
    /// For each predicate of the whole cubic form, its number here.
    numbers: Vec<Option<CubicId>>,
    predicate_count: usize,
    pub start: CubicId,
    /// In the order of the selection.
    pub clauses: Vec<(RuleId, CubicClause)>,
    /// For each predicate, its clauses with their places in `clauses`.
    pub by_head: Jagged<(u32, Body)>,
    /// For each predicate, the heads that depend on it.
    pub effects: Jagged<(CubicId, Effect)>,
    /// For each position, the terminals that start there with their ends.
    pub scans: Jagged<(CubicId, Position)>,
    /// Predicates that the top-down pass cannot reach, though the engine calls them.
    pub dropped: Vec<CubicId>,
}

impl Narrowed {
    pub fn predicate_count(&self) -> usize {
        self.predicate_count
    }

    pub fn number_of(&self, predicate: CubicId) -> Option<CubicId> {
        self.numbers[predicate.index()]
    }

    fn number(&mut self, predicate: CubicId) -> CubicId {
        *self.numbers[predicate.index()].get_or_insert_with(|| {
            self.predicate_count += 1;
            CubicId::new(self.predicate_count - 1)
        })
    }

    pub fn build(&mut self, task: Task<'_>) {
        let cubic = &task.tables.derived.cubic;
        self.numbers.clear();
        self.numbers.resize(cubic.predicate_count(), None);
        self.predicate_count = 0;
        self.clauses.clear();
        self.dropped.clear();
        // These two keep their numbers.
        self.number(Cubic::EMPTY);
        self.number(Cubic::ANY);
        self.start = self.number(cubic.argument(task.start, 0));
        let mut effects = Vec::with_capacity(2 * task.selection.rules().len());
        for &rule in task.selection.rules() {
            for clause in &cubic.clauses[rule.index()] {
                let (head, body) =
                    (self.number(clause.head), clause.body.map(|id| self.number(id)));
                self.clauses.push((rule, CubicClause { head, body, ..*clause }));
                let mut on = |cause: CubicId, effect| effects.push((cause.0, (head, effect)));
                match (body, clause.body) {
                    (Body::One(only), _) => on(only, Effect::Copy),
                    (Body::Conjunction(one, other), _) => {
                        on(one, Effect::Intersect(other));
                        on(other, Effect::Intersect(one));
                    }
                    (Body::Concatenation(left, right), original) => {
                        on(left, Effect::Extend(right));
                        if matches!(original, Body::Concatenation(left, _) if cubic.nullable[left.index()])
                        {
                            on(right, Effect::CopyAfterEmpty(left));
                        }
                    }
                }
            }
            for &predicate in &cubic.dropped[rule.index()] {
                let predicate = self.number(predicate);
                self.dropped.push(predicate);
            }
        }
        self.dropped.sort_unstable();
        self.dropped.dedup();
        self.effects = Jagged::grouped(self.predicate_count, &effects);
        let by_head = self
            .clauses
            .iter()
            .zip(0..)
            .map(|((_, clause), at)| (clause.head.0, (at, clause.body)));
        self.by_head = Jagged::grouped(self.predicate_count, &by_head.collect::<Vec<_>>());
        self.scans = self.scans_by_position(task);
    }

    fn scans_by_position(&self, task: Task<'_>) -> Jagged<(CubicId, Position)> {
        let mut all = Vec::new();
        for terminal in task.input.terminals() {
            if let Some(predicate) = self.number_of(Cubic::terminal(terminal)) {
                let scans = &task.input.scans[terminal.index()];
                all.extend(scans.iter().map(|scan| (scan.from, (predicate, scan.to))));
            }
        }
        Jagged::grouped(task.input.layout.positions, &all)
    }
}
