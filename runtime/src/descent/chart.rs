//! The items that the search has met, with the steps of those that hold.

use super::program::{CalleeId, Program, Span};
use crate::budget::{Budget, Limit};
use crate::forest::{Forest, steps_in};
use crate::ids::{NodeId, Position};
use crate::jagged::Jagged;

/// Items are numbered in the order in which they are met. The root has 0.
pub type ItemId = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Truth {
    Fails,
    Holds,
    /// Still being searched, or waiting for a cycle to close.
    Open,
}

#[derive(Clone, Copy)]
pub struct Item {
    pub callee: CalleeId,
    first_boundary: u32,
    pub steps: Span,
}

#[derive(Default)]
pub struct Chart {
    pub items: Vec<Item>,
    pub truth: Vec<Truth>,
    boundaries: Vec<Position>,
    /// Encoded as in the forest, but with items for children.
    pub steps: Vec<u32>,
}

impl Chart {
    pub fn clear(&mut self) {
        self.items.clear();
        self.truth.clear();
        self.boundaries.clear();
        self.steps.clear();
    }

    pub fn len(&self) -> usize {
        self.items.len()
    }

    pub fn bytes(&self) -> usize {
        self.len() * (size_of::<Item>() + 1) + 4 * (self.boundaries.len() + self.steps.len())
    }

    #[inline]
    pub fn add(&mut self, callee: CalleeId, boundaries: &[Position]) -> ItemId {
        let first_boundary = self.boundaries.len() as u32;
        self.boundaries.extend_from_slice(boundaries);
        self.items.push(Item { callee, first_boundary, steps: Span::default() });
        self.truth.push(Truth::Open);
        self.items.len() as ItemId - 1
    }

    #[inline]
    pub fn boundaries(&self, item: ItemId, width: usize) -> &[Position] {
        &self.boundaries[self.items[item as usize].first_boundary as usize..][..width]
    }

    #[inline]
    pub fn set_steps(&mut self, item: ItemId, steps: &[u32]) {
        let start = self.steps.len() as u32;
        self.steps.extend_from_slice(steps);
        self.items[item as usize].steps = Span { start, end: self.steps.len() as u32 };
    }

    #[inline]
    pub fn steps_of(&self, item: ItemId) -> &[u32] {
        self.items[item as usize].steps.of(&self.steps)
    }

    /// Copies out what the root reaches.
    pub fn forest(&self, program: &Program, budget: &Budget) -> Result<Forest, Limit> {
        let mut forest = Forest::default();
        if self.truth[0] != Truth::Holds {
            return Ok(forest);
        }
        let Reached { order, nodes, is_cyclic } = self.reached();
        let size: usize = order.iter().map(|&item| self.steps_of(item).len()).sum();
        budget.check(self.bytes() + 4 * size + 32 * order.len())?;
        let mut steps = Vec::with_capacity(size);
        let mut ends = Vec::with_capacity(order.len());
        for &item in &order {
            let callee = &program.callees[self.items[item as usize].callee as usize];
            forest.parts.push(callee.part);
            forest.boundaries.push(self.boundaries(item, callee.width).iter().copied());
            for step in steps_in(self.steps_of(item)) {
                steps.extend([step.source, step.children.len() as u32]);
                steps.extend(step.children.iter().map(|&child| nodes[child as usize]));
            }
            ends.push(steps.len() as u32);
        }
        forest.steps = Jagged::from_ends(ends, steps);
        forest.roots.push(NodeId(nodes[0]));
        forest.is_cyclic = is_cyclic;
        Ok(forest)
    }

    fn reached(&self) -> Reached {
        const UNSEEN: u32 = u32::MAX;
        const ENTERED: u32 = u32::MAX - 1;
        let mut reached =
            Reached { order: Vec::new(), nodes: vec![UNSEEN; self.len()], is_cyclic: false };
        reached.nodes[0] = ENTERED;
        let mut path = vec![(0, self.steps_of(0))];
        'items: while let Some((item, mut rest)) = path.pop() {
            while let [_, count, after @ ..] = rest {
                let (children, later) = after.split_at(*count as usize);
                for &child in children {
                    match reached.nodes[child as usize] {
                        UNSEEN => {
                            reached.nodes[child as usize] = ENTERED;
                            path.extend([(item, rest), (child, self.steps_of(child))]);
                            continue 'items;
                        }
                        ENTERED => reached.is_cyclic = true,
                        _ => {}
                    }
                }
                rest = later;
            }
            reached.nodes[item as usize] = reached.order.len() as u32;
            reached.order.push(item);
        }
        reached
    }
}

struct Reached {
    /// Children before parents, as far as cycles allow.
    order: Vec<ItemId>,
    /// Each item's place in that order.
    nodes: Vec<u32>,
    is_cyclic: bool,
}
