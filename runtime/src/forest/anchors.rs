//! Gives each anchor of a forest one token, so that a step tells which word its tree stands on.

use smallvec::{SmallVec, smallvec};

use super::{Forest, NODES_PER_CHECK, push_step};
use crate::base::budget::{Budget, Limit};
use crate::base::ids::NodeId;

impl Forest {
    /// In a DAG, several tokens on one range can be the same terminal, and then share a node. This
    /// makes a node for each of them. `None` if there is nothing to do.
    pub fn with_single_tokens(&self, budget: &Budget) -> Result<Option<Self>, Limit> {
        let nodes = || (0..self.node_count()).map(NodeId::new);
        let is_terminal = |node| self.part(node).call().is_none();
        let mut first_copies = vec![0];
        for node in nodes() {
            let copies = if is_terminal(node) { self.steps(node).count() } else { 1 };
            first_copies.push(first_copies[node.index()] + copies as u32);
        }
        if first_copies[self.node_count()] as usize == self.node_count() {
            return Ok(None);
        }
        let copies = |node: u32| first_copies[node as usize]..first_copies[node as usize + 1];
        let (mut split, mut steps) = (Self::default(), Vec::new());
        for node in nodes() {
            if node.index() % NODES_PER_CHECK == 0 {
                budget.check(self.bytes() + split.bytes())?;
            }
            let mut finish_node = |steps: &mut Vec<u32>| {
                split.describe_node(self.part(node), self.boundaries(node), self.tuple(node));
                split.steps.push(steps.drain(..));
            };
            let mut step_count = 0;
            for step in self.steps(node) {
                let mut ways: Vec<SmallVec<[u32; 4]>> = vec![smallvec![]];
                for &child in step.children {
                    let longer =
                        |way: &SmallVec<_>, copy| way.iter().copied().chain([copy]).collect();
                    ways = ways
                        .iter()
                        .flat_map(|way| copies(child).map(|copy| longer(way, copy)))
                        .collect();
                    if ways.len() > NODES_PER_CHECK {
                        budget.check(self.bytes() + 2 * size_of_val(&ways[..]))?;
                    }
                }
                ways.iter().for_each(|children| push_step(&mut steps, step.source, children));
                step_count += ways.len();
                if is_terminal(node) {
                    finish_node(&mut steps);
                }
            }
            if !is_terminal(node) {
                finish_node(&mut steps);
            }
            split.step_count += step_count;
        }
        split.roots = self.roots.iter().map(|root| NodeId(first_copies[root.index()])).collect();
        (split.is_cyclic, split.is_refined) = (self.is_cyclic, self.is_refined);
        Ok(Some(split))
    }
}
