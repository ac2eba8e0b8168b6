//! The search for the first derivation, and what takes its place at a limit.
//!
//! A hard sentence owes its time to the items with gaps. A **pruned** search makes none of those,
//! but joins the wholes that the exact search has settled, and so soon finds a good tree. It runs
//! once a part of the time or all of the memory is spent. The exact search then goes on, if there is
//! time, and looks no further than that tree.

use std::time::Instant;

use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::engines::best::{Cost, ItemId, Scored};

use super::Found;
use super::rounds::{Job, Scratch, Window};
use super::unguided::Trial;
use crate::parsing::statistics::timed;
use crate::{Error, GuideLevel, Statistics};

/// The share of the time that the exact search gets before the pruned one.
const TIME_BEFORE_PRUNING: f64 = 0.4;

struct First<'a> {
    scratch: &'a mut Scratch,
    job: &'a Job<'a>,
    statistics: &'a mut Statistics,
    /// The cost of the best guiding parse.
    least: Cost,
    /// Of the next exact round.
    window: Window,
    /// The best derivation so far.
    best: Option<(Cost, Scored)>,
}

impl Scratch {
    /// `None` if the sentence is rejected.
    pub fn first(
        &mut self,
        job: &Job<'_>,
        budget: Budget,
        statistics: &mut Statistics,
    ) -> Result<Option<Found>, Error> {
        let (began, trial) = (Instant::now(), self.try_unguided(job, budget, statistics));
        statistics.engine += began.elapsed();
        statistics.level = GuideLevel::Off;
        match trial {
            Trial::Accepted(found) => return Ok(Some(found)),
            Trial::Rejected => return Ok(None),
            Trial::GivenUp => {}
        }
        statistics.level = if job.is_guided() { GuideLevel::Forest } else { GuideLevel::Off };
        let begun = timed(&mut statistics.guide, || self.begin(job, budget))?;
        let Some((least, window)) = begun else { return Ok(None) };
        let mut first = First { scratch: self, job, statistics, least, window, best: None };
        let ended = first.search(budget);
        let First { best, window, .. } = first;
        match (best, ended) {
            (Some((cost, first)), Ok(())) => {
                let (is_proven, window) = (window.is_in_beam(cost), window.past(cost));
                Ok(Some(Found { first, is_proven, limit: None, window }))
            }
            (Some((_, first)), Err(limit)) => {
                // Give back what the attempt has filled.
                *self = Self::default();
                Ok(Some(Found { first, is_proven: false, limit: Some(limit), window }))
            }
            (None, ended) => ended.map(|()| None),
        }
    }
}

impl First<'_> {
    fn search(&mut self, budget: Budget) -> Result<(), Error> {
        if !self.job.may_prune() {
            return self.exactly(budget);
        }
        let hurried = budget.for_share_of_time(TIME_BEFORE_PRUNING);
        let Err(limit) = self.exactly(hurried) else { return Ok(()) };
        let is_out_of_memory = hurried.check(0).is_ok();
        if is_out_of_memory {
            self.scratch.settle_search(self.job);
            self.scratch.shrink();
            return self.prune(budget).and(Err(limit));
        }
        timed(&mut self.statistics.guide, || self.scratch.settle(self.job, budget))?;
        self.prune(budget)?;
        self.exactly(budget)
    }

    /// If it reaches a limit itself, that of the exact search is the one to report.
    fn prune(&mut self, budget: Budget) -> Result<(), Error> {
        let goal = timed(&mut self.statistics.engine, || self.scratch.pruned(self.job, budget));
        goal.ok().flatten().map_or(Ok(()), |goal| self.keep(goal, budget))
    }

    /// A beam grows with the bound, so that it never causes a rejection.
    fn exactly(&mut self, budget: Budget) -> Result<(), Error> {
        loop {
            let most = self.best.as_ref().map_or(Cost::MAX, |&(cost, _)| cost);
            self.window.bound = self.window.bound.min(most);
            let is_last = self.round(budget)?;
            let is_found = self.best.as_ref().is_some_and(|&(cost, _)| cost <= self.window.bound);
            if is_found || is_last && self.window.is_unbounded() {
                return Ok(());
            }
            let Self { scratch, job, statistics, window, .. } = self;
            timed(&mut statistics.guide, || {
                let has_learnt = scratch.widen(job, window, budget)?;
                if has_learnt { scratch.settle(job, budget) } else { Ok(()) }
            })?;
            // To search all of a beam that has no good parse takes longer than no beam at all.
            window.widen_beam_to(self.least.midpoint(window.bound));
        }
    }

    /// Keeps any better derivation, also one that a limit has left on the agenda. Returns whether a
    /// higher bound would find nothing more.
    fn round(&mut self, budget: Budget) -> Result<bool, Error> {
        let round = self.scratch.round(self.job, self.window, false, budget, self.statistics);
        let goal = match &round {
            Ok(round) => round.goal,
            Err(_) => self.job.goal_in(&self.scratch.search),
        };
        goal.map_or(Ok(()), |goal| self.keep(goal, budget))?;
        Ok(round?.is_last)
    }

    fn keep(&mut self, goal: ItemId, budget: Budget) -> Result<(), Error> {
        let (search, budget) = (&self.scratch.search, budget.beside(self.scratch.bytes()));
        let cost = search.chart().cost(goal);
        if self.best.as_ref().is_none_or(|&(known, _)| cost <= known) {
            let steps = search.chart().best_steps(goal, &budget).map_err(Error::from_limit)?;
            (self.statistics.items_kept, self.statistics.steps) = (steps.len(), steps.len());
            self.best = Some((cost, self.job.scored(search, steps.into_iter())));
        }
        Ok(())
    }
}
