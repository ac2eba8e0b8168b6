//! Runs the search under an estimate.
//!
//! With the guide it goes in rounds, each of which looks only for parses up to a bound a little
//! above the best guiding parse. That keeps most steps from ever making an item, and loses none: a
//! parse that is found within the bound is the best of all.

use rangeguide_guide::costs::{self, WeightedGuide};
use rangeguide_runtime::base::budget::{Budget, Limit};
use rangeguide_runtime::engines::best::{
    Axioms, Cost, ItemId, NAT, NoEstimate, Scored, Search, Step, Task,
};
use rangeguide_runtime::input::lattice::Lattice;
use rangeguide_runtime::tables::Tables;

use crate::grammar::searchable::Searchable;
use crate::parsing::statistics::timed;
use crate::{Error, Estimate, Grammar, Options, Statistics};

/// A round takes about three times as long for every two nats that its bound is higher.
const FIRST_MARGIN: Cost = 3 * NAT;
const FIRST_STEP: Cost = 3 * NAT;
/// Further derivations lie close together.
const FIRST_STEP_PAST_BEST: Cost = 2 * NAT;
/// For each item of a round, the next takes about as long as so many of the guide's vector
/// operations. Once that is more than an inside pass, it pays to sharpen the guide.
const WORK_OF_ITEM: usize = 2000;

/// One sentence to search.
pub(crate) struct Job<'a> {
    pub tables: &'a Searchable,
    pub axioms: Axioms,
    pub(super) estimate: Estimate,
    pub(super) beam: Option<Cost>,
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
    /// Whether items with gaps get the sharper estimate of their contexts.
    has_contexts: bool,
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

    pub(super) fn is_guided(&self) -> bool {
        self.estimate == Estimate::Guide
    }

    /// Whether a search without gaps can stand in for the exact one.
    pub(super) fn may_prune(&self) -> bool {
        self.is_guided() && self.tables.guiding().has_gaps() && self.tables.binary.empty.is_none()
    }

    /// The item of the whole input, final or not.
    pub(super) fn goal_in(&self, search: &Search) -> Option<ItemId> {
        search.chart().find(self.tables.binary.start, &[0, self.axioms.end])
    }

    fn guiding(&self, budget: Budget) -> costs::Task<'_> {
        costs::Task { grammar: self.tables.guiding(), axioms: &self.axioms, budget }
    }

    pub fn scored(&self, search: &Search, steps: impl DoubleEndedIterator<Item = Step>) -> Scored {
        search.chart().derivation(&self.tables.binary, &self.axioms, steps)
    }
}

impl Window {
    pub const OPEN: Self = Self {
        bound: Cost::MAX,
        beam: Cost::MAX,
        step: FIRST_STEP,
        items_before: 0,
        has_contexts: false,
    };

    pub fn is_in_beam(self, cost: Cost) -> bool {
        cost <= self.beam
    }

    pub fn is_unbounded(self) -> bool {
        self.beam.max(self.bound) == Cost::MAX
    }

    pub fn widen_beam_to(&mut self, cost: Cost) {
        self.beam = self.beam.max(cost);
    }

    /// Where to look for the second best parse.
    pub fn past(self, best: Cost) -> Self {
        let step = FIRST_STEP_PAST_BEST;
        Self { bound: best + step, step, items_before: 0, ..self }
    }
}

impl Scratch {
    /// The cost of the best guiding parse, and the first window. `None` if there is no such parse.
    pub(super) fn begin(
        &mut self,
        job: &Job<'_>,
        budget: Budget,
    ) -> Result<Option<(Cost, Window)>, Error> {
        self.search.forget();
        self.guide.forget();
        if !job.is_guided() {
            return Ok(Some((0, Window::OPEN)));
        }
        let least = self.guide.least(&job.guiding(budget)).map_err(Error::from_limit)?;
        Ok(least.map(|least| {
            let beam = least.saturating_add(job.beam.unwrap_or(Cost::MAX));
            (least, Window { bound: least + FIRST_MARGIN, beam, ..Window::OPEN })
        }))
    }

    /// After a round that has run to its end. The less the search has grown, the longer the step.
    /// Returns whether the guide has learnt from the round.
    pub(super) fn widen(
        &mut self,
        job: &Job<'_>,
        window: &mut Window,
        budget: Budget,
    ) -> Result<bool, Error> {
        let items = self.search.items_taken();
        let is_hard = job.is_guided() && items * WORK_OF_ITEM > self.guide.work();
        let before = std::mem::replace(&mut window.items_before, items);
        window.step = match items {
            _ if items <= before && !self.search.is_cut() => window.step.saturating_mul(16),
            _ if 2 * items < 3 * before => window.step.saturating_mul(2),
            _ if items > 2 * before => window.step.min(FIRST_STEP),
            _ => window.step,
        };
        if is_hard && !window.has_contexts {
            // The next round is not to be compared with one that had no contexts.
            (window.has_contexts, window.items_before) = (true, 0);
        }
        let learns = is_hard && job.beam.is_none();
        if learns {
            let task = job.guiding(budget.beside(self.search.bytes()));
            let least = self.guide.learn(&task, self.search.chart()).map_err(Error::from_limit)?;
            window.bound = window.bound.max(least);
        }
        window.bound = window.bound.saturating_add(window.step);
        Ok(learns)
    }

    /// Keeps for all later rounds the wholes whose cost the last one has proven. Under a beam it has
    /// proven none.
    pub(super) fn settle(&mut self, job: &Job<'_>, budget: Budget) -> Result<(), Error> {
        self.settle_search(job);
        self.guide.settle(&job.guiding(budget), self.search.chart()).map_err(Error::from_limit)
    }

    /// The same without a word to the guide.
    pub(super) fn settle_search(&mut self, job: &Job<'_>) {
        if job.beam.is_some() { self.search.clear() } else { self.search.settle() }
    }

    /// The best parse that has no gaps but within the settled wholes. Its guide is exact, so that
    /// this takes less time than the first round did, however hard the sentence is.
    pub(super) fn pruned(
        &mut self,
        job: &Job<'_>,
        budget: Budget,
    ) -> Result<Option<ItemId>, Limit> {
        let (Searchable { binary, joins, .. }, axioms) = (job.tables, &job.axioms);
        let (mut guide, budget) = (WeightedGuide::default(), budget.beside(self.guide.bytes()));
        let guiding = costs::Task { grammar: job.tables.without_gaps(), axioms, budget };
        self.search.clear();
        guide.give(&guiding, self.search.chart());
        let Some(least) = guide.least(&guiding)? else { return Ok(None) };
        // Only rounding lies between the guide's best parse and the real one.
        let mut margin = NAT;
        loop {
            let bound = least.saturating_add(margin);
            let task = Task { grammar: binary, joins, axioms, bound, is_exhaustive: false, budget };
            let goal = guide.estimates(&guiding, bound)?.run(&mut self.search, &task)?;
            if goal.is_some() || bound == Cost::MAX {
                return Ok(goal);
            }
            margin = margin.saturating_mul(4);
        }
    }

    /// Gives back all memory but that of the settled wholes.
    pub(super) fn shrink(&mut self) {
        self.guide = WeightedGuide::default();
        self.search.shrink();
    }

    pub(super) fn round(
        &mut self,
        job: &Job<'_>,
        Window { bound, beam, has_contexts, .. }: Window,
        is_exhaustive: bool,
        budget: Budget,
        statistics: &mut Statistics,
    ) -> Result<Round, Error> {
        let (Searchable { binary, joins, summaries, .. }, axioms) = (job.tables, &job.axioms);
        let mut task = Task { grammar: binary, joins, axioms, bound, is_exhaustive, budget };
        let (Self { search, guide }, mut has_all_estimates) = (self, true);
        // If the estimates reach a limit, the chart must not be that of an earlier round.
        search.clear();
        let goal = match job.estimate {
            Estimate::None => timed(&mut statistics.engine, || search.run(&task, &NoEstimate)),
            Estimate::Guide => {
                let (guiding, limit) = (job.guiding(budget), bound.min(beam));
                let estimates = timed(&mut statistics.guide, || {
                    let contexts = has_contexts.then(|| job.tables.contexts()).flatten();
                    guide.estimates_with(&guiding, limit, contexts)
                });
                let estimates = estimates.map_err(Error::from_limit)?;
                has_all_estimates = bound >= beam || estimates.is_complete();
                timed(&mut statistics.engine, || estimates.run(search, &task))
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
