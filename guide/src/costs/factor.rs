//! Leaves fewer concatenations, each of which costs a loop over the split points.
//!
//! Clauses that differ in one node share a single concatenation, with a new node for the
//! difference: `A -> B C | B D` becomes `A -> B E` and `E -> C | D`.

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::project::{Clause, Node};

/// Fewer concatenations with a token cost less than the new node that would replace them.
const LEAST_BESIDE_TOKEN: usize = 4;

/// What the clauses of a group have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Common {
    HeadAndLeft(Node, Node),
    HeadAndRight(Node, Node),
}

/// `is_token` tells the nodes that only hold on tokens, next to which there is one split point.
/// It grows with the new nodes.
pub fn factor(clauses: Vec<Clause>, is_token: &mut Vec<bool>) -> Vec<Clause> {
    let mut groups: FxHashMap<Common, Vec<usize>> = FxHashMap::default();
    for (id, &Clause { head, left, right, .. }) in clauses.iter().enumerate() {
        let Some(right) = right else { continue };
        if !is_token[right as usize] || is_token[left as usize] {
            groups.entry(Common::HeadAndLeft(head, left)).or_default().push(id);
        }
        if !is_token[left as usize] || is_token[right as usize] {
            groups.entry(Common::HeadAndRight(head, right)).or_default().push(id);
        }
    }
    let mut left_over: Vec<Option<Clause>> = clauses.into_iter().map(Some).collect();
    let mut largest: BinaryHeap<_> = groups.iter().map(|(&key, ids)| (ids.len(), key)).collect();
    let mut factored = Vec::new();
    while let Some((size, common)) = largest.pop().filter(|&(size, _)| size > 1) {
        let remaining = groups[&common].iter().filter(|&&id| left_over[id].is_some()).count();
        if remaining < size {
            largest.push((remaining, common));
            continue;
        }
        let (Common::HeadAndLeft(_, shared) | Common::HeadAndRight(_, shared)) = common;
        if is_token[shared as usize] && size < LEAST_BESIDE_TOKEN {
            continue;
        }
        let node = is_token.len() as Node;
        let mut has_only_tokens = true;
        for clause in groups[&common].iter().filter_map(|&id| left_over[id].take()) {
            let left = match common {
                Common::HeadAndLeft(..) => clause.right.unwrap_or(clause.left),
                Common::HeadAndRight(..) => clause.left,
            };
            has_only_tokens &= is_token[left as usize];
            factored.push(Clause { head: node, left, right: None, cost: clause.cost });
        }
        is_token.push(has_only_tokens);
        factored.push(match common {
            Common::HeadAndLeft(head, left) => Clause { head, left, right: Some(node), cost: 0 },
            Common::HeadAndRight(head, right) => {
                Clause { head, left: node, right: Some(right), cost: 0 }
            }
        });
    }
    factored.extend(left_over.into_iter().flatten());
    factored
}
