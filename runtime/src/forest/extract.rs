//! Makes a forest of what some roots reach in a larger graph of steps.

use super::{Forest, NODES_PER_CHECK, steps_in};
use crate::base::budget::{Budget, Limit};
use crate::base::ids::{NodeId, Position};
use crate::base::jagged::Jagged;
use crate::tables::plan::Part;

/// Nodes with steps, of which those that a root reaches all hold.
pub(crate) trait Source {
    fn node_count(&self) -> usize;

    /// Encoded as in a forest.
    fn steps(&self, node: u32) -> &[u32];

    /// Its part, its boundaries, and the tuple of anchors that it is pinned to or else 0.
    fn describe(&self, node: u32) -> (Part, &[Position], usize);
}

impl Source for Forest {
    fn node_count(&self) -> usize {
        self.parts.len()
    }

    #[inline]
    fn steps(&self, node: u32) -> &[u32] {
        &self.steps[node as usize]
    }

    #[inline]
    fn describe(&self, node: u32) -> (Part, &[Position], usize) {
        let node = NodeId(node);
        (self.part(node), self.boundaries(node), self.tuple(node))
    }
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
        walk.copy(source, roots, budget)
    }

    /// The same without a search, for when `order` has all children before their parents.
    pub(crate) fn extract_in_order(
        source: &impl Source,
        order: &[u32],
        root: u32,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let mut places = vec![UNSEEN; source.node_count()];
        places[root as usize] = ENTERED;
        for &node in order.iter().rev() {
            if places[node as usize] == ENTERED {
                for step in steps_in(source.steps(node)) {
                    match step.ends() {
                        Some(ends) => {
                            ends.into_iter().for_each(|end| places[end as usize] = ENTERED)
                        }
                        None => step.children.iter().for_each(|&at| places[at as usize] = ENTERED),
                    }
                }
            }
        }
        let mut order = order.to_vec();
        order.retain(|&node| places[node as usize] == ENTERED);
        order.iter().zip(0..).for_each(|(&node, place)| places[node as usize] = place);
        Walk { order, places, is_cyclic: false }.copy(source, &[root], budget)
    }
}

/// Returns the number of steps.
fn renumber(mut steps: &mut [u32], places: &[u32]) -> usize {
    let mut renumbered = 0;
    while let [_, count, after @ ..] = steps {
        renumbered += 1;
        let children;
        (children, steps) = after.split_at_mut(*count as usize);
        // Whether there are one or two is hard to predict, so that both take one path.
        if let (1 | 2, Some(&first), Some(&last)) = (*count, children.first(), children.last()) {
            children[0] = places[first as usize];
            children[children.len() - 1] = places[last as usize];
        } else {
            children.iter_mut().for_each(|child| *child = places[*child as usize]);
        }
    }
    renumbered
}

struct Walk {
    /// Children before parents, as far as cycles allow.
    order: Vec<u32>,
    /// Each node's place in that order.
    places: Vec<u32>,
    is_cyclic: bool,
}

impl Walk {
    fn copy(self, source: &impl Source, roots: &[u32], budget: &Budget) -> Result<Forest, Limit> {
        let Self { order, places, is_cyclic } = self;
        let size: usize = order.iter().map(|&node| source.steps(node).len()).sum();
        let mut forest = Forest::default();
        forest.roots.extend(roots.iter().map(|&root| NodeId(places[root as usize])));
        forest.is_cyclic = is_cyclic;
        let (mut steps, mut ends) = (Vec::new(), Vec::new());
        for nodes in order.chunks(NODES_PER_CHECK) {
            budget.check(4 * size + 32 * order.len())?;
            let start = steps.len();
            if start == 0 {
                steps.reserve_exact(size);
                ends.reserve_exact(order.len());
                forest.parts.reserve_exact(order.len());
                forest.boundaries.reserve(order.len(), 3 * order.len());
            }
            for &node in nodes {
                let (part, boundaries, tuple) = source.describe(node);
                forest.describe_node(part, boundaries, tuple);
                steps.extend_from_slice(source.steps(node));
                ends.push(steps.len() as u32);
            }
            forest.step_count += renumber(&mut steps[start..], &places);
        }
        forest.steps = Jagged::from_ends(ends, steps);
        Ok(forest)
    }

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
