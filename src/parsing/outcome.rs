//! The way of one sentence along its route, and where it ends.

use std::sync::OnceLock;

use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::forest::passes::Ranking;
use rangeguide_runtime::input::lattice::Lattice;

use super::fill::{self, Filled, Run};
use super::packed::Packed;
use super::route::{self, Filler, Filling, Route, Wanted};
use super::search::{self, Job};
use super::statistics::timed;
use crate::explain::{mismatch, rejection};
use crate::grammar::Kind;
use crate::{Engine, Error, Grammar, Options, Order, Statistics};

pub(crate) enum Outcome {
    /// It is accepted, and has a forest.
    Filled {
        packed: Box<Packed>,
        /// Whether its trees come best first, and not as they were found.
        is_ranked: bool,
        is_weighted: bool,
        /// That of the best derivation, if there are weights and trees come by them.
        logprob: Option<f64>,
    },
    /// It is accepted. Its forest is filled only for those who need all derivations.
    Searched {
        found: search::Found,
        packed: OnceLock<Box<Packed>>,
    },
    Rejected(String),
    Failed(Error),
}

/// The memory that one thread reuses from sentence to sentence.
#[derive(Default)]
pub(crate) struct Scratch {
    pub fill: fill::Scratch,
    search: search::Scratch,
}

/// One sentence to parse.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub grammar: &'a Grammar,
    pub options: &'a Options,
    pub lattice: &'a Lattice,
    pub budget: Budget,
}

impl Request<'_> {
    pub fn answer(self, scratch: &mut Scratch, statistics: &mut Statistics) -> Outcome {
        match self.follow_route(scratch, statistics) {
            Ok(Some(outcome)) => outcome,
            Ok(None) if !self.options.explains => Outcome::Rejected(String::new()),
            Ok(None) => {
                let (Self { grammar, lattice, budget, .. }, fill) = (self, &mut scratch.fill);
                let mismatch = match grammar.kind() {
                    Kind::Clauses(clauses) if self.options.features => {
                        let engines = (&mut fill.guide, &mut fill.unifying);
                        mismatch::explain(clauses, engines, lattice, budget)
                    }
                    Kind::Clauses(_) | Kind::Pmcfg(_) => None,
                };
                let by_words = || rejection::explain(grammar, &mut fill.guide, lattice, budget);
                Outcome::Rejected(mismatch.unwrap_or_else(by_words))
            }
            Err(error) => {
                // Give back what the failed attempt has filled.
                let trace = scratch.fill.trace.take();
                *scratch = Scratch::default();
                scratch.fill.trace = trace;
                Outcome::Failed(error)
            }
        }
    }

    /// `None` if the sentence is rejected, and the cause has yet to be found.
    fn follow_route(
        mut self,
        scratch: &mut Scratch,
        statistics: &mut Statistics,
    ) -> Result<Option<Outcome>, Error> {
        crate::sentence::admit(self.lattice.tokens().len(), &self.budget)?;
        self.budget = crate::sentence::beside_tokens(self.lattice, self.budget);
        let Self { grammar, options, lattice, budget } = self;
        if let Some(empty) = lattice.tokens().iter().find(|token| token.word.is_empty()) {
            return Err(Error::Input(format!("token {} is empty", empty.from + 1)));
        }
        crate::sentence::scores::check(lattice.tokens())?;
        let (route, reason) = route::choose(grammar, options, lattice)?;
        (statistics.route, statistics.reason) = (route.engine(), reason);
        let clauses = match route {
            Route::Search(clauses) => clauses,
            Route::Forest(filling) => {
                let (scores, scratch) = (grammar.scores(), &mut scratch.fill);
                let mut run = Run { filling, scores, options, scratch, statistics };
                match (run.fill(lattice, budget)?, filling.filler) {
                    (Filled::Forest(packed), _) => return self.filled(packed, filling, statistics),
                    (Filled::Clash(cause), _) => return Ok(Some(Outcome::Rejected(cause))),
                    (Filled::GivenUp, Filler::Clauses(clauses, _)) => clauses,
                    (Filled::GivenUp, Filler::Pmcfg(_)) => unreachable!("a PMCFG has no search"),
                }
            }
        };
        statistics.route = Engine::Best;
        let job = || Job::new(grammar, &clauses.tables, options, lattice, &budget);
        let Some(job) = timed(&mut statistics.lexer, job)? else { return Ok(None) };
        let found = scratch.search.first(&job, budget, statistics)?;
        Ok(found.map(|found| Outcome::Searched { found, packed: OnceLock::new() }))
    }

    fn filled(
        self,
        packed: Box<Packed>,
        filling: Filling<'_>,
        statistics: &mut Statistics,
    ) -> Result<Option<Outcome>, Error> {
        if packed.forest.is_empty() {
            return Ok(None);
        }
        (statistics.items_kept, statistics.steps) =
            (packed.forest.node_count(), packed.forest.step_count());
        let Filling { is_weighted, wanted, .. } = filling;
        let is_ranked = self.options.order == Order::Best && wanted != Wanted::One;
        let logprob = if is_weighted && is_ranked {
            timed(&mut statistics.engine, || self.best_score(&packed))?
        } else {
            None
        };
        Ok(Some(Outcome::Filled { packed, is_ranked, is_weighted, logprob }))
    }

    fn best_score(self, packed: &Packed) -> Result<Option<f64>, Error> {
        let scored = packed.with_scores(self.grammar, self.lattice, &self.budget)?;
        let first = Ranking::default().next(scored.graph, scored.best(&self.budget)?, &self.budget);
        Ok(first.map_err(Error::from_limit)?.map(|(_, steps)| scored.score(&steps)))
    }
}
