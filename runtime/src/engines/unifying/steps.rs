//! All nodes and steps that the chart finds, and the forest of those that a root reaches.

use crate::base::budget::{Budget, Limit};
use crate::base::ids::Position;
use crate::base::jagged::Jagged;
use crate::forest::{Forest, push_step, steps_in};
use crate::tables::plan::Part;

#[derive(Default)]
pub struct Steps {
    /// The nodes, which get their steps only at the end.
    nodes: Forest,
    /// The steps in the order of their finding, and the node of each.
    encoded: Vec<u32>,
    heads: Vec<u32>,
}

impl Steps {
    pub fn node_count(&self) -> usize {
        self.nodes.node_count()
    }

    /// With the sorted copy of the steps.
    pub fn bytes(&self) -> usize {
        self.nodes.bytes() + 2 * size_of_val(&self.encoded[..]) + size_of_val(&self.heads[..])
    }

    pub fn add_node(&mut self, part: Part, range: [Position; 2]) -> u32 {
        self.nodes.describe_node(part, &range, 0);
        self.node_count() as u32 - 1
    }

    pub fn add_step(&mut self, node: u32, source: u32, children: &[u32]) {
        self.heads.push(node);
        push_step(&mut self.encoded, source, children);
    }

    pub fn into_forest(self, roots: &[u32], budget: &Budget) -> Result<Forest, Limit> {
        if roots.is_empty() {
            return Ok(Forest::default());
        }
        let Self { mut nodes, encoded, heads } = self;
        let mut ends = vec![0; nodes.node_count() + 1];
        let steps = || heads.iter().zip(steps_in(&encoded));
        steps().for_each(|(&head, step)| ends[head as usize + 1] += step.encoded_length() as u32);
        (1..ends.len()).for_each(|node| ends[node] += ends[node - 1]);
        let (mut sorted, mut rest) = (vec![0; encoded.len()], &encoded[..]);
        for (&head, step) in steps() {
            let (words, later) = rest.split_at(step.encoded_length());
            let end = &mut ends[head as usize];
            sorted[*end as usize..][..words.len()].copy_from_slice(words);
            (*end, rest) = (*end + words.len() as u32, later);
        }
        ends.pop();
        nodes.steps = Jagged::from_ends(ends, sorted);
        let mut forest = Forest::extract(&nodes, roots, budget)?;
        forest.is_refined = true;
        Ok(forest)
    }
}
