//! Looks for one derivation that unifies, without splitting the whole forest.
//!
//! Nodes are split on demand from the root down, and each gets only its first few variants. What
//! that finds is a true derivation. If it finds none, nothing is known.

use super::Failure;
use super::refine::Refiner;
use crate::base::ids::NodeId;
use crate::forest::{Forest, Step};

/// Nodes are split by recursion, which gives up on those that lie deeper.
const MOST_DEPTH: usize = 300;

impl Refiner<'_> {
    /// The forest has no cycle.
    pub(super) fn first(&mut self) -> Result<Option<Forest>, Failure> {
        self.begin(Some(vec![false; self.forest.node_count()]));
        self.forest.roots.iter().try_for_each(|&root| self.demand(root))?;
        let Some(&root) = self.unifying_roots()?.first() else { return Ok(None) };
        self.variants.seal();
        self.forest_of(&[root]).map(Some)
    }

    /// Splits the children that are no sides, as long as each has a variant.
    pub(super) fn demand_children(&mut self, step: Step<'_>) -> Result<(), Failure> {
        for child in step.children.iter().rev().map(|&child| NodeId(child)) {
            if !self.is_side(child) {
                self.demand(child)?;
                if self.variants.of(child.index()).is_empty() {
                    break;
                }
            }
        }
        Ok(())
    }

    fn demand(&mut self, node: NodeId) -> Result<(), Failure> {
        self.pace()?;
        if let Some(demanded) = &mut self.demanded
            && self.nesting < MOST_DEPTH
            && !std::mem::replace(&mut demanded[node.index()], true)
        {
            self.nesting += 1;
            self.split(node, node.index(), None)?;
            self.nesting -= 1;
        }
        Ok(())
    }
}
