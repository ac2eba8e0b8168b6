//! Runs the search under an estimate.
//!
//! With the guide it goes in rounds, each of which looks only for parses within a margin of the
//! best guiding parse. That keeps most steps from ever making an item, and loses none: a parse that
//! is found within the margin is the best of all.

use std::time::Instant;

use rangeguide_guide::weighted::{self, WeightedGuide};
use rangeguide_runtime::best::{Axioms, Cost, ItemId, NAT, NoEstimate, Scored, Search, Step, Task};
use rangeguide_runtime::budget::Budget;
use rangeguide_runtime::lattice::Lattice;

use super::compiled::Searchable;
use crate::{Error, Estimate, Grammar, Options, Statistics};

const FIRST_MARGIN: Cost = 3 * NAT;
const FIRST_STEP: Cost = 2 * NAT;

/// One sentence to search.
pub(super) struct Job<'a> {
    grammar: &'a Grammar,
    pub tables: &'a Searchable,
    pub axioms: Axioms,
    estimate: Estimate,
    beam: Option<Cost>,
}

/// How far a round looks past the best guiding parse.
#[derive(Clone, Copy)]
pub(super) struct Window {
    margin: Cost,
    /// The guide's own margin goes no further.
    beam: Cost,
    step: Cost,
    items_before: usize,
}

pub(super) struct Round {
    pub goal: Option<ItemId>,
    /// It has seen every parse up to this cost, but for what the beam drops.
    pub bound: Cost,
    /// Whether a wider margin finds nothing more unless the beam is widened too.
    pub has_filled_beam: bool,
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
        tables: &'a Searchable,
        options: &Options,
        lattice: &Lattice,
        budget: &Budget,
    ) -> Result<Option<Self>, Error> {
        let axioms = Axioms::new(grammar.tables(), &tables.binary, lattice, budget);
        // Lengths mean nothing where the paths between two positions differ in length.
        let knows_lengths = options.estimate == Estimate::Guide || lattice.is_measured();
        let estimate = if knows_lengths { options.estimate } else { Estimate::None };
        let beam = options.beam.map(|nats| (nats * NAT as f64) as Cost);
        let job = |axioms| Self { grammar, tables, axioms, estimate, beam };
        Ok(axioms.map_err(Error::from_limit)?.map(job))
    }

    pub fn scored(&self, search: &Search, steps: impl DoubleEndedIterator<Item = Step>) -> Scored {
        let model = &self.grammar.tables().model;
        search.chart().derivation(model, &self.tables.binary, &self.axioms, steps)
    }
}

impl Window {
    /// The less the search has grown, the longer the next step.
    pub fn widen(&mut self, search: &Search) {
        let items = search.items_taken();
        let before = std::mem::replace(&mut self.items_before, items);
        let factor = match items {
            _ if items == before && !search.is_cut() => 8,
            _ if 2 * items < 3 * before => 2,
            _ => 1,
        };
        self.step = self.step.saturating_mul(factor);
        self.margin = self.margin.saturating_add(self.step);
    }
}

impl Scratch {
    /// A beam is widened until there is a parse, so that it never causes a rejection.
    pub(super) fn first(
        &mut self,
        job: &Job<'_>,
        budget: Budget,
        statistics: &mut Statistics,
    ) -> Result<Option<(Scored, Window)>, Error> {
        self.guide.forget();
        let beam = job.beam.unwrap_or(Cost::MAX);
        let mut window = Window { margin: FIRST_MARGIN, beam, step: FIRST_STEP, items_before: 0 };
        loop {
            let round = self.round(job, window, false, budget, statistics)?;
            if let Some(goal) = round.goal {
                let steps = self.search.chart().best_steps(goal);
                (statistics.items_kept, statistics.steps) = (steps.len(), steps.len());
                return Ok(Some((job.scored(&self.search, steps.into_iter()), window)));
            } else if round.bound == Cost::MAX {
                return Ok(None);
            } else if round.has_filled_beam {
                window.beam = window.beam.saturating_mul(2).max(NAT);
            }
            window.widen(&self.search);
        }
    }

    pub(super) fn round(
        &mut self,
        job: &Job<'_>,
        window: Window,
        is_exhaustive: bool,
        budget: Budget,
        statistics: &mut Statistics,
    ) -> Result<Round, Error> {
        let (Searchable { binary, joins, summaries, .. }, axioms) = (job.tables, &job.axioms);
        let mut task =
            Task { grammar: binary, joins, axioms, bound: Cost::MAX, is_exhaustive, budget };
        let began = Instant::now();
        let mut estimated = began;
        let goal = match job.estimate {
            Estimate::None => self.search.run(&task, &NoEstimate),
            Estimate::Guide => {
                let guiding = weighted::Task { grammar: job.tables.guiding(), axioms, budget };
                let estimates = self.guide.estimates(&guiding, window.margin.min(window.beam));
                estimated = Instant::now();
                let Some(estimates) = estimates.map_err(Error::from_limit)? else {
                    statistics.guide += estimated - began;
                    return Ok(Round { goal: None, bound: Cost::MAX, has_filled_beam: false });
                };
                let past_beam = window.margin.saturating_sub(window.beam);
                task.bound = estimates.bound().saturating_add(past_beam);
                task.budget = budget.beside(estimates.bytes());
                self.search.run(&task, &estimates)
            }
            summary => {
                let table = summaries.get(binary, summary, axioms.end as usize, &budget)?;
                estimated = Instant::now();
                task.budget = budget.beside(table.bytes());
                self.search.run(&task, &*table)
            }
        };
        statistics.guide += estimated - began;
        statistics.engine += estimated.elapsed();
        statistics.items_visited += self.search.items_taken();
        Ok(Round {
            goal: goal.map_err(Error::from_limit)?,
            bound: task.bound,
            has_filled_beam: window.margin >= window.beam && !self.search.is_cut(),
        })
    }

    pub(super) fn bytes(&self) -> usize {
        self.search.bytes() + self.guide.bytes()
    }
}
