//! The exact engine: memoized top-down parsing (Boullier 2000) whose candidates come from the guide.

mod builder;
mod chart;
mod conditions;
mod cycles;
mod direct;
mod domains;
mod memo;
mod program;
mod search;

use std::sync::Arc;

use smallvec::SmallVec;

use crate::base::budget::{Budget, Limit};
use crate::base::ids::{Position, PredicateId};
use crate::engines::guide::Guide;
use crate::forest::Forest;
use crate::input::lexer::Input;
use crate::input::selection::Selection;
use crate::tables::Tables;

/// A predicate that the calling program supplies. It is given the tokens of each argument.
pub type External = Arc<dyn Fn(&[&[&str]]) -> bool + Send + Sync>;

/// One input to parse. Unless the plan is simple, its lattice must be a chain.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub tables: &'a Tables,
    pub externals: &'a [External],
    pub input: &'a Input<'a>,
    pub selection: &'a Selection,
    pub start: PredicateId,
    /// Whether one derivation of each item is enough.
    pub stops_at_first: bool,
    pub budget: Budget,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    Limit(Limit),
    /// Each item calls the next, and the last calls the first. The first is called under `!`.
    CircularNegation(Vec<(PredicateId, Vec<Position>)>),
}

impl From<Limit> for Failure {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

/// The engine's memory, which one thread reuses from input to input.
#[derive(Default)]
pub struct Descent {
    program: program::Program,
    known: builder::Known,
    direct: direct::Direct,
    is_general_only: bool,
    /// Whether the direct search has answered the last input. If not, the general one has.
    was_direct: bool,
    memo: memo::Memo,
    chart: chart::Chart,
    stacks: search::Stacks,
}

impl Descent {
    /// One that never takes the direct search, so that the two can be compared.
    pub fn general_only() -> Self {
        Self { is_general_only: true, ..Self::default() }
    }

    pub fn was_direct(&self) -> bool {
        self.was_direct
    }
    pub fn parse(&mut self, task: Task<'_>, guide: &dyn Guide) -> Result<Forest, Failure> {
        self.memo.forget(&self.chart, &self.program);
        self.chart.clear();
        self.was_direct = false;
        self.program.build(task, guide, &mut self.known)?;
        let budget = task.budget.beside(self.program.bytes());
        let task = Task { budget, ..task };
        if !self.is_general_only && direct::Direct::obstacle(&task, &self.program).is_none() {
            self.was_direct = true;
            match self.direct.parse(&task, &self.program)? {
                Some(forest) => return Ok(forest),
                None => (self.direct, self.was_direct) = Default::default(),
            }
        }
        self.memo.prepare(&self.program, task.input.layout.positions);
        let search = search::Search {
            program: &self.program,
            memo: &mut self.memo,
            chart: &mut self.chart,
            stacks: &mut self.stacks,
            conditions: conditions::Conditions::new(task),
            task,
        };
        search.run()?;
        Ok(self.chart.forest(&self.program, &budget.beside(self.memo.bytes()))?)
    }

    /// The items that the last parse asked about, whether they held or not.
    pub fn items_visited(&self) -> usize {
        if self.was_direct { self.direct.items_visited() } else { self.chart.met().len() }
    }

    /// Those of them that are not terminals.
    pub fn visited(&self) -> impl Iterator<Item = (PredicateId, SmallVec<[Position; 4]>)> {
        let callee = |id: u32| &self.program.callees[id as usize];
        let direct = self.direct.visited().filter(|_| self.was_direct).map(move |item| {
            let callee = callee(item.callee());
            (callee, SmallVec::from_slice(&item.boundaries()[..callee.width as usize]))
        });
        let searched = self.chart.met().map(move |item| {
            let callee = callee(self.chart.items[item as usize].callee);
            (callee, self.chart.boundaries(item, callee.width).into())
        });
        direct.chain(searched).filter_map(|(callee, at)| Some((callee.part.call()?, at)))
    }
}
