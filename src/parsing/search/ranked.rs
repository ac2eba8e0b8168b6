//! The derivations of an accepted sentence, best first. Only the second one starts any work.

use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::engines::best::{Cost, Scored};
use rangeguide_runtime::forest::passes::{Best, Graph, Ranking};

use super::Found;
use super::rounds::{Job, Scratch, Window};
use crate::{Error, Statistics};

pub(crate) struct Ranked<'a> {
    found: &'a Found,
    has_given_first: bool,
    /// Whether a later round has come to the first derivation again.
    has_met_first: bool,
    searching: Option<Box<Searching<'a>>>,
}

/// Each round finds all derivations up to its bound, and gives those past the bound of the last.
struct Searching<'a> {
    job: Job<'a>,
    scratch: Scratch,
    window: Window,
    /// Of the last round, if that has found a parse.
    ranking: Option<(Graph, Best, Ranking)>,
    given_up_to: Option<Cost>,
    bound: Option<Cost>,
}

impl<'a> Ranked<'a> {
    pub fn new(found: &'a Found) -> Self {
        Self { found, has_given_first: false, has_met_first: false, searching: None }
    }

    /// `job` makes the job that the first derivation came from.
    pub fn next(
        &mut self,
        job: impl FnOnce() -> Result<Option<Job<'a>>, Error>,
        budget: Budget,
    ) -> Result<Option<Scored>, Error> {
        let Found { first, window, limit, .. } = self.found;
        if !std::mem::replace(&mut self.has_given_first, true) {
            return Ok(Some(first.clone()));
        }
        // A search that could not prove the first cannot tell which is second.
        limit.clone().map_or(Ok(()), Err)?;
        if self.searching.is_none() {
            self.searching = job()?.map(|job| {
                let (scratch, window) = (Scratch::default(), *window);
                Box::new(Searching {
                    job,
                    scratch,
                    window,
                    ranking: None,
                    given_up_to: None,
                    bound: None,
                })
            });
        }
        let Some(searching) = &mut self.searching else { return Ok(None) };
        let next = searching.next(budget)?;
        // Among equals the first need not come first again.
        if self.has_met_first || next.as_ref() != Some(first) {
            return Ok(next);
        }
        self.has_met_first = true;
        searching.next(budget)
    }
}

impl Searching<'_> {
    fn next(&mut self, budget: Budget) -> Result<Option<Scored>, Error> {
        loop {
            let beside = budget.beside(self.scratch.bytes());
            while let Some((graph, best, ranking)) = &mut self.ranking
                && let Some((rank, places)) = ranking
                    .next(graph, best, &beside.beside(graph.bytes() + best.bytes()))
                    .map_err(Error::from_limit)?
                && Some(rank.cost as Cost) <= self.bound
            {
                if Some(rank.cost as Cost) > self.given_up_to {
                    let search = &self.scratch.search;
                    let step = |&place| search.steps()[graph.step_at(place).source as usize];
                    return Ok(Some(self.job.scored(search, places[1..].iter().map(step))));
                }
            }
            if self.bound == Some(Cost::MAX) {
                return Ok(None);
            }
            self.next_round(budget)?;
        }
    }

    fn next_round(&mut self, budget: Budget) -> Result<(), Error> {
        self.ranking = None;
        if self.bound.is_some() {
            self.scratch.widen(&self.job, &mut self.window, budget)?;
        }
        self.given_up_to = self.given_up_to.max(self.bound);
        let statistics = &mut Statistics::default();
        let round = self.scratch.round(&self.job, self.window, true, budget, statistics)?;
        self.bound = Some(if round.is_last { Cost::MAX } else { self.window.bound });
        if let Some(goal) = round.goal {
            let (job, budget) = (&self.job, &budget.beside(self.scratch.bytes()));
            let found = self.scratch.search.graph((&job.tables.binary, &job.axioms), goal, budget);
            let (graph, ranks) = found.map_err(Error::from_limit)?;
            let best = Best::new(&graph, ranks, budget).map_err(Error::from_pass)?;
            self.ranking = Some((graph, best, Ranking::default()));
        }
        Ok(())
    }
}
