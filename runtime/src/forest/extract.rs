//! Makes a forest of what some roots reach in a larger graph of steps.

use super::Forest;
use crate::budget::{Budget, Limit};
use crate::ids::{NodeId, Position};
use crate::jagged::Jagged;
use crate::tables::plan::Part;

/// Nodes with steps, of which those that a root reaches all hold.
pub(crate) trait Source {
    fn node_count(&self) -> usize;

    /// Encoded as in a forest.
    fn steps(&self, node: u32) -> &[u32];

    /// Its part, its boundaries, and the tuple of anchors that it is pinned to or else 0.
    fn describe(&self, node: u32) -> (Part, &[Position], usize);
}

const UNSEEN: u32 = u32::MAX;
const ENTERED: u32 = u32::MAX - 1;

impl Forest {
    pub(crate) fn extract(
        source: &impl Source,
        roots: &[u32],
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let mut walk =
            Walk { order: Vec::new(), places: vec![UNSEEN; source.node_count()], is_cyclic: false };
        roots.iter().for_each(|&root| walk.visit(source, root));
        let Walk { order, places, is_cyclic } = walk;
        let size: usize = order.iter().map(|&node| source.steps(node).len()).sum();
        budget.check(4 * size + 32 * order.len())?;
        let roots = roots.iter().map(|&root| NodeId(places[root as usize])).collect();
        let mut forest = Self { roots, is_cyclic, ..Self::default() };
        let (mut steps, mut ends) = (Vec::with_capacity(size), Vec::with_capacity(order.len()));
        for &node in &order {
            let (part, boundaries, tuple) = source.describe(node);
            if tuple != 0 {
                forest.tuples.insert(NodeId::new(forest.parts.len()), tuple);
            }
            forest.parts.push(part);
            forest.boundaries.push(boundaries.iter().copied());
            steps.extend_from_slice(source.steps(node));
            ends.push(steps.len() as u32);
        }
        renumber(&mut steps, &places);
        forest.steps = Jagged::from_ends(ends, steps);
        Ok(forest)
    }
}

fn renumber(mut steps: &mut [u32], places: &[u32]) {
    while let [_, count, after @ ..] = steps {
        let children;
        (children, steps) = after.split_at_mut(*count as usize);
        children.iter_mut().for_each(|child| *child = places[*child as usize]);
    }
}

struct Walk {
    /// Children before parents, as far as cycles allow.
    order: Vec<u32>,
    /// Each node's place in that order.
    places: Vec<u32>,
    is_cyclic: bool,
}

impl Walk {
    fn visit(&mut self, source: &impl Source, root: u32) {
        if self.places[root as usize] != UNSEEN {
            return;
        }
        self.places[root as usize] = ENTERED;
        let mut path = vec![(root, source.steps(root))];
        'nodes: while let Some((node, mut rest)) = path.pop() {
            while let [_, count, after @ ..] = rest {
                let (children, later) = after.split_at(*count as usize);
                for &child in children {
                    match self.places[child as usize] {
                        UNSEEN => {
                            self.places[child as usize] = ENTERED;
                            path.extend([(node, rest), (child, source.steps(child))]);
                            continue 'nodes;
                        }
                        ENTERED => self.is_cyclic = true,
                        _ => {}
                    }
                }
                rest = later;
            }
            self.places[node as usize] = self.order.len() as u32;
            self.order.push(node);
        }
    }
}
