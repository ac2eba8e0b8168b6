//! The derivations of an accepted sentence, best first. Only the second one starts any work.

use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::engines::best::{Cost, ItemId, RankedForest, Ranking, Scored};
use rangeguide_runtime::input::lattice::Lattice;

use super::rounds::{Job, Scratch, Window};
use super::{Best, clauses_of, ranked_forest};
use crate::parsing::parse::Outcome;
use crate::{Error, Grammar, Options, Statistics};

pub(crate) struct Ranked<'a> {
    best: &'a Best,
    grammar: &'a Grammar,
    options: &'a Options,
    lattice: &'a Lattice,
    state: State<'a>,
    has_met_first: bool,
}

enum State<'a> {
    BeforeFirst,
    AfterFirst,
    InSearch(Box<Searching<'a>>),
    InForest(Box<RankedForest>),
    Finished,
}

/// Each round finds all derivations up to its bound, and gives those past the bound of the last.
struct Searching<'a> {
    job: Job<'a>,
    scratch: Scratch,
    window: Window,
    ranking: Option<(Ranking, ItemId)>,
    rank: u32,
    given_up_to: Option<Cost>,
    bound: Option<Cost>,
}

impl<'a> Ranked<'a> {
    pub(crate) fn new(
        best: &'a Best,
        grammar: &'a Grammar,
        options: &'a Options,
        lattice: &'a Lattice,
    ) -> Self {
        Self { best, grammar, options, lattice, state: State::BeforeFirst, has_met_first: false }
    }

    /// Nothing follows an error.
    pub(crate) fn next(&mut self, budget: Budget) -> Option<Result<Scored, Error>> {
        let next = self.advance(budget).transpose();
        if !matches!(next, Some(Ok(_))) {
            self.state = State::Finished;
        }
        next
    }

    fn advance(&mut self, budget: Budget) -> Result<Option<Scored>, Error> {
        loop {
            let next = match &mut self.state {
                State::BeforeFirst => {
                    self.state = State::AfterFirst;
                    return Ok(Some(self.best.first.clone()));
                }
                State::AfterFirst => {
                    self.state = self.begin(budget)?;
                    continue;
                }
                State::InSearch(searching) => searching.next(budget)?,
                State::InForest(forest) => forest
                    .next(&clauses_of(self.grammar)?.tables.model, self.lattice, &budget)
                    .map_err(Error::from_limit)?,
                State::Finished => None,
            };
            // Among equals the first need not come first again.
            if self.has_met_first || next.as_ref() != Some(&self.best.first) {
                return Ok(next);
            }
            self.has_met_first = true;
        }
    }

    fn begin(&self, budget: Budget) -> Result<State<'a>, Error> {
        let Self { best, grammar, options, lattice, .. } = *self;
        let Some(window) = best.window else {
            let Outcome::Accepted(forest) = best.unweighted(grammar, options, lattice, budget)
            else {
                return Ok(State::Finished);
            };
            let ranked = ranked_forest(grammar, options, lattice, forest, budget)?;
            return Ok(State::InForest(ranked.into()));
        };
        let clauses = clauses_of(grammar)?;
        let tables = clauses.best.searchable(&clauses.tables.model)?;
        let Some(job) = Job::new(&clauses.tables, tables, options, lattice, &budget)? else {
            return Ok(State::Finished);
        };
        Ok(State::InSearch(Box::new(Searching {
            job,
            scratch: Scratch::default(),
            window,
            ranking: None,
            rank: 0,
            given_up_to: None,
            bound: None,
        })))
    }
}

impl Searching<'_> {
    fn next(&mut self, budget: Budget) -> Result<Option<Scored>, Error> {
        loop {
            let beside = budget.beside(self.scratch.bytes());
            while let Some((ranking, goal)) = &mut self.ranking
                && let Some((cost, steps)) =
                    ranking.derivation(*goal, self.rank, &beside).map_err(Error::from_limit)?
                && Some(cost) <= self.bound
            {
                self.rank += 1;
                if Some(cost) > self.given_up_to {
                    let search = &self.scratch.search;
                    let steps = steps.iter().map(|&step| search.steps()[step as usize]);
                    return Ok(Some(self.job.scored(search, steps)));
                }
            }
            if self.bound == Some(Cost::MAX) {
                return Ok(None);
            }
            self.next_round(budget)?;
        }
    }

    fn next_round(&mut self, budget: Budget) -> Result<(), Error> {
        (self.ranking, self.rank) = (None, 0);
        if self.bound.is_some() {
            self.scratch.widen(&self.job, &mut self.window, budget)?;
        }
        self.given_up_to = self.given_up_to.max(self.bound);
        let statistics = &mut Statistics::default();
        let round = self.scratch.round(&self.job, self.window, true, budget, statistics)?;
        self.bound = Some(if round.is_last { Cost::MAX } else { self.window.bound });
        if let Some(goal) = round.goal {
            let (grammar, budget) = (&self.job.tables.binary, budget.beside(self.scratch.bytes()));
            let ranking = self.scratch.search.ranking(grammar, &self.job.axioms, &budget);
            self.ranking = Some((ranking.map_err(Error::from_limit)?, goal));
        }
        Ok(())
    }
}
