//! An order for the costs that are passed on within one range.

use rangeguide_runtime::base::jagged::Jagged;

use super::project::Node;

/// Where a node comes in the order.
#[derive(Clone, Copy)]
pub struct Rank {
    /// Shared by the nodes that lead to each other.
    pub component: u32,
    /// No link leads down, and only those within a component stay on their level.
    pub level: u32,
}

/// By Kosaraju's method, for links `(from, to)`.
pub fn ranks(node_count: usize, links: &[(Node, Node)]) -> Vec<Rank> {
    let reversed: Vec<_> = links.iter().map(|&(from, to)| (to, from)).collect();
    let sources = Jagged::grouped(node_count, &reversed);
    let order = finishing_order(&Jagged::grouped(node_count, links));
    let mut ranks: Vec<Option<Rank>> = vec![None; node_count];
    for (&first, component) in order.iter().rev().zip(0..) {
        if ranks[first as usize].is_some() {
            continue;
        }
        let (mut members, mut seen, mut level) = (vec![first], 0, 0);
        ranks[first as usize] = Some(Rank { component, level });
        while let Some(&node) = members.get(seen) {
            seen += 1;
            for &source in &sources[node as usize] {
                match ranks[source as usize] {
                    Some(rank) if rank.component != component => level = level.max(rank.level + 1),
                    Some(_) => {}
                    None => {
                        ranks[source as usize] = ranks[first as usize];
                        members.push(source);
                    }
                }
            }
        }
        for member in members {
            ranks[member as usize] = Some(Rank { component, level });
        }
    }
    ranks.into_iter().flatten().collect()
}

/// Of a depth-first search.
fn finishing_order(successors: &Jagged<Node>) -> Vec<Node> {
    let (mut order, mut is_seen) = (Vec::new(), vec![false; successors.len()]);
    let mut open: Vec<(Node, bool)> = (0..successors.len()).map(|at| (at as Node, false)).collect();
    while let Some((node, is_finished)) = open.pop() {
        if is_finished {
            order.push(node);
        } else if !std::mem::replace(&mut is_seen[node as usize], true) {
            open.push((node, true));
            open.extend(successors[node as usize].iter().map(|&next| (next, false)));
        }
    }
    order
}
