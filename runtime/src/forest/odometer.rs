//! Lists the trees of a forest in the order in which their steps were found.

use std::ops::Range;

use super::passes::StepPlace;
use super::trees::BYTES_PER_STEP_SHOWN;
use super::{Forest, NODES_PER_CHECK};
use crate::base::budget::{Budget, Limit};
use crate::base::ids::NodeId;
use crate::model::derivation::Derivation;
use crate::tables::plan::Plan;

/// Counts through the choices of steps as an odometer does through digits. That needs no pass over
/// the forest, and on a cyclic one it goes on for ever. Every call is given the same forest.
#[derive(Default)]
pub struct Odometer {
    /// The place among the roots of the tree that was given last.
    root: usize,
    /// The step of each node of that tree, in preorder.
    steps: Vec<StepPlace>,
    /// For each of those nodes, where its steps end.
    ends: Vec<StepPlace>,
}

impl Odometer {
    /// The place of the next tree's root among the roots, and its steps in preorder.
    pub fn next(
        &mut self,
        forest: &Forest,
        budget: &Budget,
    ) -> Result<Option<(usize, &[StepPlace])>, Limit> {
        if !self.steps.is_empty() {
            self.advance(forest);
        }
        let Some(root) = forest.roots.get(self.root) else { return Ok(None) };
        let (mut open, mut visited) = (vec![root.0], 0);
        while let Some(node) = open.pop() {
            // The nodes after the one that has advanced begin again at their first steps.
            if visited == self.steps.len() {
                let Range { start, end } = forest.steps.range(node as usize);
                self.steps.push(start as StepPlace);
                self.ends.push(end as StepPlace);
            }
            open.extend(forest.step_at(self.steps[visited]).children.iter().rev());
            visited += 1;
            // A tree can be far larger than its forest, when a clause calls one item twice.
            if visited % NODES_PER_CHECK == 0 {
                budget.check(visited * BYTES_PER_STEP_SHOWN)?;
            }
        }
        Ok(Some((self.root, &self.steps)))
    }

    /// The same, [read](Forest::derivation).
    pub fn next_derivation(
        &mut self,
        forest: &Forest,
        plan: Option<&Plan>,
        budget: &Budget,
    ) -> Result<Option<Derivation>, Limit> {
        let read = |(root, steps): (usize, _)| {
            let root: NodeId = forest.roots[root];
            forest.derivation(plan, root, steps, budget)
        };
        self.next(forest, budget)?.map(read).transpose()
    }

    fn advance(&mut self, forest: &Forest) {
        while let Some((step, end)) = self.steps.pop().zip(self.ends.pop()) {
            let next = step + forest.step_at(step).encoded_length() as StepPlace;
            if next < end {
                self.steps.push(next);
                return self.ends.push(end);
            }
        }
        self.root += 1;
    }
}
