//! The best derivations of a weighted simple RCG, by weighted deductive CYK with an agenda
//! (Kallmeyer and Maier 2010).

mod agenda;
mod axioms;
mod binary;
mod chart;
mod joins;
mod layout;
mod lists;
mod proof;
mod search;

pub use axioms::{Axiom, Axioms};
pub use binary::{BinaryGrammar, Gap, Lexical, Predicate, Rule, Shape, Variable};
pub use chart::{Chart, ItemId, Source, Step};
pub use joins::Joins;
pub use proof::Scored;
pub use search::{Search, Task};

pub use crate::base::cost::NAT;

use crate::base::ids::{Position, PredicateId};

/// A negative logarithm in fixed point. Sums are exact, so their order never changes a result.
pub type Cost = u64;

/// Sums stop here, which only a tree too large to be written reaches.
const MOST_COST: Cost = 1 << 60;

/// No parse through an item of some cost is cheaper than `cost - inside + through`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Estimate {
    pub through: Cost,
    /// How much of the item's own cost `through` has counted already.
    pub inside: Cost,
}

/// Estimates what it costs to complete an item. It never overestimates, and no step lowers the
/// estimated total, so that an item is final when it leaves the agenda.
pub trait Outside {
    /// Whether the estimated total of a step is at least that of either call plus the other's
    /// **excess**, which is the part of its cost that `inside` has not counted.
    const ADDS_EXCESSES: bool = false;

    /// `None` if the item is not worth making.
    fn estimate(&self, predicate: PredicateId, boundaries: &[Position]) -> Option<Estimate>;

    /// A quick bound on what it costs to complete an item, which may spare the whole estimate.
    fn least_outside(&self, _predicate: PredicateId, _boundaries: &[Position]) -> Cost {
        0
    }

    /// The same for an item as one call of a rule, without the excess of the other call.
    fn least_outside_in_rule(&self, _rule: u32, _call: usize, _boundaries: &[Position]) -> Cost {
        0
    }

    /// No item that is worth making has a lower `through`, if this argument of it has this start
    /// and this end. The arguments of all predicates are counted in order.
    fn least_through(&self, _argument: u32, _ends: [Option<Position>; 2]) -> Option<Cost> {
        Some(0)
    }

    /// A step of the rule has at least so much more excess than its calls have together.
    fn excess_of(&self, _rule: u32) -> Cost {
        0
    }
}

/// Estimates every completion as free.
pub struct NoEstimate;

impl Outside for NoEstimate {
    const ADDS_EXCESSES: bool = true;

    fn estimate(&self, _: PredicateId, _: &[Position]) -> Option<Estimate> {
        Some(Estimate::default())
    }
}
