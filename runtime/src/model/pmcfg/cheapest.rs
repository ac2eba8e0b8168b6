//! The least cost of deriving each symbol, where costs are small numbers such as sizes.

use crate::base::closure::{self, Proof};

/// The cost of what has no derivation.
pub const NEVER: u32 = u32::MAX;

/// A rule is its head, its cost, and the symbols whose costs are added to that.
pub fn costs<Needs: IntoIterator<Item = u32>>(
    symbols: usize,
    rules: impl IntoIterator<Item = (u32, u32, Needs)>,
) -> Vec<u32> {
    let rules = rules.into_iter().map(|(head, cost, needs)| (head, cost.into(), needs));
    let small = |found: Proof| found.cost.min((NEVER - 1).into()) as u32;
    closure::cheapest(symbols, rules).into_iter().map(|found| found.map_or(NEVER, small)).collect()
}
