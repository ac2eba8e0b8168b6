//! The tables of the estimates that know no words. Each serves all inputs of one length.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rangeguide_guide::costs::{ByBoundaries, ByLengths, Context};
use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::base::ids::{Position, PredicateId};
use rangeguide_runtime::engines::best::{self, BinaryGrammar, Outside};

use crate::{Error, Estimate};

/// Past this size, the tables that were used longest ago are dropped.
const MOST_BYTES_KEPT: usize = 1 << 29;

type Kept = Vec<((Estimate, usize), Arc<Summary>)>;

#[derive(Default)]
pub(crate) struct Summaries(Mutex<Kept>);

pub(crate) enum Summary {
    Lengths(ByLengths),
    Boundaries(ByBoundaries),
}

impl Summaries {
    pub fn get(
        &self,
        grammar: &BinaryGrammar,
        estimate: Estimate,
        length: usize,
        budget: &Budget,
    ) -> Result<Arc<Summary>, Error> {
        let key = (estimate, length);
        let known =
            self.kept().iter().find(|(known, _)| *known == key).map(|(_, table)| table.clone());
        let make = || Summary::new(grammar, estimate, length, budget).map(Arc::new);
        let table = known.map_or_else(make, Ok)?;
        let mut kept = self.kept();
        kept.retain(|(known, _)| *known != key);
        kept.insert(0, (key, table.clone()));
        let mut total = 0;
        kept.retain(|(known, table)| {
            total += table.bytes();
            *known == key || total <= MOST_BYTES_KEPT && budget.has_room_for(2 * total)
        });
        Ok(table)
    }

    fn kept(&self) -> MutexGuard<'_, Kept> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Summary {
    fn new(
        grammar: &BinaryGrammar,
        estimate: Estimate,
        length: usize,
        budget: &Budget,
    ) -> Result<Self, Error> {
        let (name, context) = match estimate {
            Estimate::SxSimple => ("sx-simple", Some(Context::LeftAndRight)),
            Estimate::SxLr => ("sx-lr", Some(Context::Sum)),
            _ => ("sx", None),
        };
        let bytes = match context {
            Some(context) => ByLengths::bytes_for(grammar, context, length),
            None => ByBoundaries::bytes_for(grammar, length),
        };
        if let Err(limit) = budget.check(bytes) {
            return Err(Error::Limit(format!(
                "{limit}: the table of the estimate `{name}` for {length} tokens would take about \
                 {} MB; the estimate `guide` needs none",
                bytes >> 20
            )));
        }
        let table = match context {
            Some(context) => ByLengths::new(grammar, context, length, budget).map(Self::Lengths),
            None => ByBoundaries::new(grammar, length, budget).map(Self::Boundaries),
        };
        table.map_err(Error::from_limit)
    }

    pub fn bytes(&self) -> usize {
        match self {
            Self::Lengths(table) => table.bytes(),
            Self::Boundaries(table) => table.bytes(),
        }
    }
}

impl Outside for Summary {
    fn estimate(&self, predicate: PredicateId, boundaries: &[Position]) -> Option<best::Estimate> {
        match self {
            Self::Lengths(table) => table.estimate(predicate, boundaries),
            Self::Boundaries(table) => table.estimate(predicate, boundaries),
        }
    }
}
