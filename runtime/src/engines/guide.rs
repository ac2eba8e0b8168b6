//! What an engine may ask of a guide.

use crate::base::ids::{PredicateId, RuleId};

/// Knowledge about one input from a cheaper parse. A guide may say yes wrongly, but never no.
///
/// Rows are rows of ends, in the [`Layout`](crate::base::rows::Layout) of the input. `None` is a yes to
/// every range.
pub trait Guide {
    /// Whether a parse may use the rule at all.
    fn keeps(&self, rule: RuleId) -> bool;

    /// The ranges that one argument of a rule's head may take.
    fn head_rows(&self, rule: RuleId, argument: usize) -> Option<&[u64]>;

    /// The ranges that one argument of a predicate may take.
    fn rows(&self, predicate: PredicateId, argument: usize) -> Option<&[u64]>;
}

/// The guide that says yes to everything.
pub struct Unguided;

impl Guide for Unguided {
    fn keeps(&self, _: RuleId) -> bool {
        true
    }

    fn head_rows(&self, _: RuleId, _: usize) -> Option<&[u64]> {
        None
    }

    fn rows(&self, _: PredicateId, _: usize) -> Option<&[u64]> {
        None
    }
}
