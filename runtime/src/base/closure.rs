//! The least fixed point of rules of the form "the head holds once all of the body does".

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::base::jagged::Jagged;

/// The cheapest way to derive a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Proof {
    pub cost: u64,
    /// The number of its last rule. To follow these rules down never leads in a circle.
    pub rule: u32,
}

/// For each symbol that can be derived, how (Knuth 1977). A rule is its head, its cost, and the
/// symbols of its body, whose costs are added to that.
///
/// Each rule counts the symbols that it still waits for, so that it is looked at once for each.
pub fn cheapest<Body: IntoIterator<Item = u32>>(
    symbols: usize,
    rules: impl IntoIterator<Item = (u32, u64, Body)>,
) -> Vec<Option<Proof>> {
    struct Waiting {
        head: u32,
        missing: u32,
        cost: u64,
    }
    let (mut waiting, mut uses, mut agenda) = (Vec::new(), Vec::new(), BinaryHeap::new());
    let mut proofs: Vec<Option<Proof>> = vec![None; symbols];
    // A symbol goes on the agenda only with a proof that is its cheapest so far, which few are.
    let mut offer = |agenda: &mut BinaryHeap<_>, head: u32, proof: Proof| {
        if proofs[head as usize].is_none_or(|known| proof.cost < known.cost) {
            proofs[head as usize] = Some(proof);
            agenda.push(Reverse((proof.cost, head)));
        }
    };
    for ((head, cost, body), rule) in rules.into_iter().zip(0u32..) {
        let before = uses.len();
        uses.extend(body.into_iter().map(|symbol| (symbol, rule)));
        waiting.push(Waiting { head, missing: (uses.len() - before) as u32, cost });
        if uses.len() == before {
            offer(&mut agenda, head, Proof { cost, rule });
        }
    }
    let (uses, mut is_final) = (Jagged::grouped(symbols, &uses), vec![false; symbols]);
    while let Some(Reverse((cost, symbol))) = agenda.pop() {
        if std::mem::replace(&mut is_final[symbol as usize], true) {
            continue;
        }
        for &rule in &uses[symbol as usize] {
            let user = &mut waiting[rule as usize];
            (user.cost, user.missing) = (user.cost.saturating_add(cost), user.missing - 1);
            if user.missing == 0 {
                offer(&mut agenda, user.head, Proof { cost: user.cost, rule });
            }
        }
    }
    proofs
}

/// For each symbol, whether it can be derived. A rule is its head and its body.
pub fn derivable<Body: IntoIterator<Item = u32>>(
    symbols: usize,
    rules: impl IntoIterator<Item = (u32, Body)>,
) -> Vec<bool> {
    let free = rules.into_iter().map(|(head, body)| (head, 0, body));
    cheapest(symbols, free).iter().map(Option::is_some).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cycle_proves_nothing_and_the_cheaper_proof_wins() {
        let rules = [(0, 1, vec![0]), (1, 9, vec![]), (2, 2, vec![]), (1, 1, vec![2, 2])];
        let expected = [None, Some(Proof { cost: 5, rule: 3 }), Some(Proof { cost: 2, rule: 2 })];
        assert_eq!(cheapest(3, rules), expected);
    }
}
