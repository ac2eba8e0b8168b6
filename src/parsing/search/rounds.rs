//! Runs the search under an estimate.
//!
//! With the guide it goes in rounds, each of which looks only for parses up to a bound a little
//! above the best guiding parse. That keeps most steps from ever making an item, and loses none: a
//! parse that is found within the bound is the best of all.

use rangeguide_guide::costs::{self, WeightedGuide};
use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::engines::best::{
    Axioms, Cost, ItemId, NAT, NoEstimate, Scored, Search, Step, Task,
};
use rangeguide_runtime::input::lattice::Lattice;
use rangeguide_runtime::tables::Tables;

use super::Found;
use crate::grammar::searchable::Searchable;
use crate::parsing::statistics::timed;
use crate::{Error, Estimate, Grammar, GuideLevel, Options, Statistics};

/// A round takes about three times as long for every two nats that its bound is higher.
const FIRST_MARGIN: Cost = 3 * NAT;
const FIRST_STEP: Cost = 4 * NAT;
/// Further derivations lie close together.
const FIRST_STEP_PAST_BEST: Cost = 2 * NAT;
/// About how many of the guide's vector operations take as long as one item of the search.
const WORK_OF_ITEM: usize = 1000;

/// One sentence to search.
pub(crate) struct Job<'a> {
    pub tables: &'a Searchable,
    pub axioms: Axioms,
    estimate: Estimate,
    beam: Option<Cost>,
}

/// How far a round looks.
#[derive(Clone, Copy)]
pub(super) struct Window {
    /// It sees every parse up to this cost, but for what the beam drops.
    pub bound: Cost,
    /// The guide keeps nothing that it scores higher.
    beam: Cost,
    step: Cost,
    items_before: usize,
}

pub(super) struct Round {
    pub goal: Option<ItemId>,
    /// Whether a higher bound finds nothing more under the same beam.
    pub is_last: bool,
}

#[derive(Default)]
pub(crate) struct Scratch {
    pub(super) search: Search,
    guide: WeightedGuide,
}

impl<'a> Job<'a> {
    /// `None` if unknown words rule out any parse.
    pub fn new(
        grammar: &'a Grammar,
        tables: &Tables,
        options: &Options,
        lattice: &Lattice,
        budget: &Budget,
    ) -> Result<Option<Self>, Error> {
        let (searchable, mut scorer) = (grammar.searchable(tables), grammar.scorer(lattice, true));
        let has_learnt = !grammar.scores().learnt.is_empty();
        let learnt = |token, terminal| {
            if has_learnt { scorer.score(&scorer.of_terminal(terminal, token)) } else { 0.0 }
        };
        let axioms = Axioms::new(tables, &searchable.binary, lattice, learnt, budget);
        // Lengths mean nothing where the paths between two positions differ in length.
        let knows_lengths = options.estimate == Estimate::Guide || lattice.is_measured();
        let estimate = if knows_lengths { options.estimate } else { Estimate::None };
        let beam = options.beam.map(|nats| (nats * NAT as f64) as Cost);
        let job = |axioms| Self { tables: searchable, axioms, estimate, beam };
        Ok(axioms.map_err(Error::from_lexer)?.map(job))
    }

    fn guiding(&self, budget: Budget) -> costs::Task<'_> {
        costs::Task { grammar: self.tables.guiding(), axioms: &self.axioms, budget }
    }

    pub fn scored(&self, search: &Search, steps: impl DoubleEndedIterator<Item = Step>) -> Scored {
        search.chart().derivation(&self.tables.binary, &self.axioms, steps)
    }
}

impl Scratch {
    /// A beam grows with the bound, so that it never causes a rejection.
    pub fn first(
        &mut self,
        job: &Job<'_>,
        budget: Budget,
        statistics: &mut Statistics,
    ) -> Result<Option<Found>, Error> {
        let is_guided = job.estimate == Estimate::Guide;
        statistics.level = if is_guided { GuideLevel::Forest } else { GuideLevel::Off };
        let mut window =
            Window { bound: Cost::MAX, beam: Cost::MAX, step: FIRST_STEP, items_before: 0 };
        let mut least = 0;
        if is_guided {
            self.guide.forget();
            let found = timed(&mut statistics.guide, || self.guide.least(&job.guiding(budget)));
            let Some(found) = found.map_err(Error::from_limit)? else { return Ok(None) };
            (least, window.bound) = (found, found + FIRST_MARGIN);
            window.beam = least.saturating_add(job.beam.unwrap_or(Cost::MAX));
        }
        loop {
            let round = self.round(job, window, false, budget, statistics)?;
            if let Some(goal) = round.goal {
                let (chart, budget) = (self.search.chart(), budget.beside(self.bytes()));
                let steps = chart.best_steps(goal, &budget).map_err(Error::from_limit)?;
                (statistics.items_kept, statistics.steps) = (steps.len(), steps.len());
                window.step = FIRST_STEP_PAST_BEST;
                (window.bound, window.items_before) = (chart.cost(goal) + window.step, 0);
                return Ok(Some(Found {
                    first: job.scored(&self.search, steps.into_iter()),
                    window,
                }));
            } else if round.is_last && window.beam.max(window.bound) == Cost::MAX {
                return Ok(None);
            }
            timed(&mut statistics.guide, || self.widen(job, &mut window, budget))?;
            // To search all of a beam that has no good parse takes longer than no beam at all.
            window.beam = window.beam.max(least.midpoint(window.bound));
        }
    }

    /// After a round that has run to its end. The less the search has grown, the longer the step.
    pub(super) fn widen(
        &mut self,
        job: &Job<'_>,
        window: &mut Window,
        budget: Budget,
    ) -> Result<(), Error> {
        let items = self.search.items_taken();
        let before = std::mem::replace(&mut window.items_before, items);
        let factor = match items {
            _ if items <= before && !self.search.is_cut() => 16,
            _ if 2 * items < 3 * before => 2,
            _ => 1,
        };
        window.step = window.step.saturating_mul(factor);
        let is_exact = job.estimate == Estimate::Guide && job.beam.is_none();
        if is_exact && items * WORK_OF_ITEM > self.guide.work() {
            let task = job.guiding(budget.beside(self.search.bytes()));
            let least = self.guide.learn(&task, self.search.chart()).map_err(Error::from_limit)?;
            window.bound = window.bound.max(least);
        }
        window.bound = window.bound.saturating_add(window.step);
        Ok(())
    }

    pub(super) fn round(
        &mut self,
        job: &Job<'_>,
        Window { bound, beam, .. }: Window,
        is_exhaustive: bool,
        budget: Budget,
        statistics: &mut Statistics,
    ) -> Result<Round, Error> {
        let (Searchable { binary, joins, summaries, .. }, axioms) = (job.tables, &job.axioms);
        let mut task = Task { grammar: binary, joins, axioms, bound, is_exhaustive, budget };
        let (Self { search, guide }, mut has_all_estimates) = (self, true);
        let goal = match job.estimate {
            Estimate::None => timed(&mut statistics.engine, || search.run(&task, &NoEstimate)),
            Estimate::Guide => {
                let (guiding, limit) = (job.guiding(budget), bound.min(beam));
                let estimates = timed(&mut statistics.guide, || guide.estimates(&guiding, limit));
                let estimates = estimates.map_err(Error::from_limit)?;
                has_all_estimates = bound >= beam || estimates.is_complete();
                task.budget = budget.beside(estimates.bytes());
                timed(&mut statistics.engine, || search.run(&task, &estimates))
            }
            summary => {
                let table = || summaries.get(binary, summary, axioms.end as usize, &budget);
                let table = timed(&mut statistics.guide, table)?;
                task.budget = budget.beside(table.bytes());
                timed(&mut statistics.engine, || search.run(&task, &*table))
            }
        };
        statistics.items_visited += search.items_taken();
        let is_last = has_all_estimates && !search.is_cut();
        Ok(Round { goal: goal.map_err(Error::from_limit)?, is_last })
    }

    pub(super) fn bytes(&self) -> usize {
        self.search.bytes() + self.guide.bytes()
    }
}
