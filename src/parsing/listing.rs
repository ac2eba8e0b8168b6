//! Lists the derivations of a forest: best first, as they were found, or at random.

use fastrand::Rng;
use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::engines::best::Scored;
use rangeguide_runtime::forest::Odometer;
use rangeguide_runtime::forest::passes::Ranking;
use rangeguide_runtime::input::lattice::Lattice;

use super::packed::Packed;
use crate::{Error, Grammar};

/// A forest with what it was parsed from.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub packed: &'a Packed,
    pub grammar: &'a Grammar,
    pub lattice: &'a Lattice,
}

/// How far a list has come.
pub enum Listing {
    Ranked(Ranking),
    /// Its scores are worked out only if `is_weighted`.
    AsFound {
        odometer: Odometer,
        is_weighted: bool,
    },
    Drawn(Rng),
}

impl Listing {
    pub fn next(&mut self, source: Source<'_>, budget: &Budget) -> Result<Option<Scored>, Error> {
        let Source { packed, grammar, lattice } = source;
        if let Self::AsFound { odometer, is_weighted: false } = self {
            let plan = grammar.tables().map(|tables| &tables.derived.plan);
            let derivation = odometer.next_derivation(&packed.forest, plan, budget);
            let unscored = |derivation| Scored { derivation, logprob: 0.0 };
            return Ok(derivation.map_err(Error::from_limit)?.map(unscored));
        }
        let scored = packed.with_scores(grammar, lattice, budget)?;
        let steps = match self {
            Self::Ranked(ranking) => {
                let next =
                    ranking.next(scored.graph, scored.best(budget)?, &scored.left_of(budget));
                next.map_err(Error::from_limit)?.map(|(_, steps)| steps)
            }
            Self::AsFound { odometer, .. } => {
                let next = odometer.next(scored.forest, budget).map_err(Error::from_limit)?;
                next.and_then(|(root, steps)| {
                    let (top, _) = scored.graph.placed_steps(scored.graph.top()).nth(root)?;
                    Some([&[top], steps].concat())
                })
            }
            Self::Drawn(random) => {
                let drawn = scored.inside(budget)?.sample(scored.graph, random, budget);
                Some(drawn.map_err(Error::from_pass)?)
            }
        };
        steps.map(|steps| scored.read(&steps, budget)).transpose()
    }
}
