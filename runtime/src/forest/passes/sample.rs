//! Draws derivations by their probability.

use fastrand::Rng;

use super::Failure;
use super::graph::{Graph, StepPlace};
use super::inside::Inside;
use crate::base::budget::Budget;

impl Inside {
    /// The steps of a random derivation, parents before children and from left to right.
    pub fn sample(
        &self,
        graph: &Graph,
        random: &mut Rng,
        budget: &Budget,
    ) -> Result<Vec<StepPlace>, Failure> {
        self.ensure_possible()?;
        let choose = |node, ()| {
            let (mut left, mut chosen) = (random.f64(), (0, 0));
            for (place, step) in graph.placed_steps(node) {
                let probability = self.share(node, step).exp();
                // Rounding may leave a little over, which goes to the last step that is possible.
                if probability > 0.0 && left >= 0.0 {
                    chosen = (place, step.children.len());
                    left -= probability;
                }
            }
            (chosen.0, std::iter::repeat_n((), chosen.1))
        };
        Ok(graph.descend((), choose, budget)?)
    }
}
