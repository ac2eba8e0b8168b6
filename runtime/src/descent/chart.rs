//! The items that the search has met, with the steps of those that hold.

use super::program::{CalleeId, Program, Span};
use crate::budget::{Budget, Limit};
use crate::forest::{Forest, Source};
use crate::ids::Position;
use crate::tables::plan::Part;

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

    #[inline(always)]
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
        let roots = if self.truth[0] == Truth::Holds { &[0][..] } else { &[] };
        Forest::extract(&(self, program), roots, &budget.beside(self.bytes()))
    }
}

impl Source for (&Chart, &Program) {
    fn node_count(&self) -> usize {
        self.0.len()
    }

    #[inline]
    fn steps(&self, item: ItemId) -> &[u32] {
        self.0.steps_of(item)
    }

    #[inline]
    fn describe(&self, item: ItemId) -> (Part, &[Position], usize) {
        let (chart, program) = self;
        let callee = &program.callees[chart.items[item as usize].callee as usize];
        let tuple = callee
            .pin
            .filter(|_| callee.part.call().is_none())
            .map_or(0, |(_, tuple)| tuple as usize);
        (callee.part, chart.boundaries(item, callee.width), tuple)
    }
}
