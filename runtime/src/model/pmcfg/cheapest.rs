//! The least cost of deriving each symbol (Knuth 1977).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::base::jagged::Jagged;

/// The cost of what has no derivation.
pub const NEVER: u32 = u32::MAX;

/// The cheapest derivation of a symbol.
#[derive(Clone, Copy)]
pub struct Cheapest {
    pub cost: u64,
    /// The number of its first rule. Following these rules never leads in a circle.
    pub rule: u32,
}

/// A rule is its head, its cost, and the symbols whose costs are added to that.
pub fn derivations<Needs: IntoIterator<Item = u32>>(
    symbols: usize,
    rules: impl IntoIterator<Item = (u32, u64, Needs)>,
) -> Vec<Option<Cheapest>> {
    let (mut waiting, mut uses, mut agenda) = (Vec::new(), Vec::new(), BinaryHeap::new());
    // A rule goes on the agenda only if it is the cheapest so far, which few are.
    let mut offered: Vec<Option<Cheapest>> = vec![None; symbols];
    let mut offer = |agenda: &mut BinaryHeap<_>, head: u32, cost: u64, rule: u32| {
        if offered[head as usize].is_none_or(|known| cost < known.cost) {
            offered[head as usize] = Some(Cheapest { cost, rule });
            agenda.push(Reverse((cost, head)));
        }
    };
    for ((head, cost, needs), rule) in rules.into_iter().zip(0u32..) {
        let before = uses.len();
        uses.extend(needs.into_iter().map(|symbol| (symbol, rule)));
        waiting.push((head, cost, (uses.len() - before) as u32));
        if uses.len() == before {
            offer(&mut agenda, head, cost, rule);
        }
    }
    let uses = Jagged::grouped(symbols, &uses);
    let mut is_done = vec![false; symbols];
    while let Some(Reverse((cost, symbol))) = agenda.pop() {
        if std::mem::replace(&mut is_done[symbol as usize], true) {
            continue;
        }
        for &rule in &uses[symbol as usize] {
            let (head, sum, missing) = &mut waiting[rule as usize];
            *sum = sum.saturating_add(cost);
            *missing -= 1;
            if *missing == 0 {
                offer(&mut agenda, *head, *sum, rule);
            }
        }
    }
    offered
}

/// The costs alone, for those that are small.
pub fn costs<Needs: IntoIterator<Item = u32>>(
    symbols: usize,
    rules: impl IntoIterator<Item = (u32, u32, Needs)>,
) -> Vec<u32> {
    let rules = rules.into_iter().map(|(head, cost, needs)| (head, cost.into(), needs));
    let small = |found: Cheapest| found.cost.min((NEVER - 1).into()) as u32;
    derivations(symbols, rules).into_iter().map(|found| found.map_or(NEVER, small)).collect()
}
