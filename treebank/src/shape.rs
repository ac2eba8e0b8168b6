//! What the parents of a tree's nodes imply.

use std::ops::Range;

use smallvec::{SmallVec, smallvec};

use crate::Tree;

/// The positions under a node, as ranges that do not touch, from left to right.
pub type Ranges = SmallVec<[Range<u32>; 2]>;

pub struct Shape {
    /// Of each node, in the order of their first words.
    pub children: Vec<Vec<usize>>,
    pub ranges: Vec<Ranges>,
    /// The nodes under the root, each before its children and its later sisters.
    pub top_down: Vec<usize>,
}

impl Shape {
    pub fn of(tree: &Tree) -> Self {
        let mut children = vec![Vec::new(); tree.nodes.len()];
        for (index, node) in tree.nodes.iter().enumerate() {
            node.parent.into_iter().for_each(|parent| children[parent].push(index));
        }
        let mut ranges = vec![Ranges::new(); tree.nodes.len()];
        for node in top_down(tree.root(), &children).into_iter().rev() {
            let of_word = tree.is_word(node).then_some(node as u32..node as u32 + 1);
            let below = children[node].iter().flat_map(|&child| ranges[child].iter().cloned());
            ranges[node] = joined(below.chain(of_word).collect());
            children[node].sort_by_key(|&child| ranges[child].first().map(|range| range.start));
        }
        Self { top_down: top_down(tree.root(), &children), children, ranges }
    }

    pub fn bottom_up(&self) -> impl Iterator<Item = usize> {
        self.top_down.iter().rev().copied()
    }

    pub fn fan_out(&self, node: usize) -> usize {
        self.ranges[node].len()
    }

    pub fn covers(&self, node: usize, position: usize) -> bool {
        let ranges = &self.ranges[node];
        let after = ranges.partition_point(|range| range.start as usize <= position);
        ranges[..after].last().is_some_and(|range| position < range.end as usize)
    }
}

fn top_down(root: usize, children: &[Vec<usize>]) -> Vec<usize> {
    let (mut order, mut open) = (Vec::with_capacity(children.len()), vec![root]);
    while let Some(node) = open.pop() {
        order.push(node);
        open.extend(children[node].iter().rev());
    }
    order
}

/// Sorts ranges that do not overlap, and joins those that touch.
pub fn joined(mut parts: Ranges) -> Ranges {
    parts.sort_unstable_by_key(|range| range.start);
    let mut whole: Ranges = smallvec![];
    for part in parts.into_iter().filter(|part| !part.is_empty()) {
        match whole.last_mut() {
            Some(last) if last.end == part.start => last.end = part.end,
            _ => whole.push(part),
        }
    }
    whole
}
