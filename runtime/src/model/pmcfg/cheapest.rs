//! The least cost of deriving each symbol (Knuth 1977).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::base::jagged::Jagged;

/// The cost of what has no derivation.
pub const NEVER: u32 = u32::MAX;

/// A rule is its head, its own cost, and the symbols whose costs are added to that.
pub fn costs<Needs: IntoIterator<Item = u32>>(
    symbols: usize,
    rules: impl IntoIterator<Item = (u32, u32, Needs)>,
) -> Vec<u32> {
    let (mut waiting, mut uses, mut agenda) = (Vec::new(), Vec::new(), BinaryHeap::new());
    for (rule, (head, cost, needs)) in rules.into_iter().enumerate() {
        let before = uses.len();
        uses.extend(needs.into_iter().map(|symbol| (symbol, rule)));
        waiting.push((head, cost, uses.len() - before));
        agenda.extend((uses.len() == before).then_some(Reverse((cost, head))));
    }
    let uses = Jagged::grouped(symbols, &uses);
    let mut costs = vec![NEVER; symbols];
    while let Some(Reverse((cost, symbol))) = agenda.pop() {
        if costs[symbol as usize] != NEVER {
            continue;
        }
        costs[symbol as usize] = cost;
        for &rule in &uses[symbol as usize] {
            let (head, sum, missing) = &mut waiting[rule];
            *sum = sum.saturating_add(cost).min(NEVER - 1);
            *missing -= 1;
            if *missing == 0 && costs[*head as usize] == NEVER {
                agenda.push(Reverse((*sum, *head)));
            }
        }
    }
    costs
}
