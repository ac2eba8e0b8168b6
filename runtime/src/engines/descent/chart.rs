//! The items that the search has met, with the steps of those that hold.

use super::program::{CalleeId, Program, Span};
use crate::base::budget::{Budget, Limit};
use crate::base::ids::Position;
use crate::forest::{Forest, Source};
use crate::tables::plan::Part;

/// Items are numbered in the order in which they are met.
pub type ItemId = u32;

/// Stands for all items that have not been met, so that an empty slot of the memo needs no test.
pub const UNMET: ItemId = 0;
pub const ROOT: ItemId = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Truth {
    Fails,
    Holds,
    /// Still being searched, or waiting for a cycle to close.
    Open,
    Unmet,
}

#[derive(Clone, Copy, Default)]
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
    /// The items that got steps, in that order.
    finished: Vec<ItemId>,
    /// Whether some item was finished before one of its children.
    pub is_tangled: bool,
}

impl Chart {
    pub fn clear(&mut self) {
        self.items.clear();
        self.items.push(Item::default());
        self.truth.clear();
        self.truth.push(Truth::Unmet);
        self.boundaries.clear();
        self.steps.clear();
        self.finished.clear();
        self.is_tangled = false;
    }

    /// The items that have been met.
    pub fn met(&self) -> std::ops::Range<ItemId> {
        ROOT..self.items.len() as ItemId
    }

    /// The items and, roughly, the steps.
    pub fn work(&self) -> usize {
        /// The rule, the number of children, and two of them.
        const WORDS_PER_STEP: usize = 4;
        self.items.len() + self.steps.len() / WORDS_PER_STEP
    }

    pub fn bytes(&self) -> usize {
        self.items.len() * (size_of::<Item>() + 5) + 4 * (self.boundaries.len() + self.steps.len())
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
    pub fn boundaries(&self, item: ItemId, width: u32) -> &[Position] {
        &self.boundaries[self.items[item as usize].first_boundary as usize..][..width as usize]
    }

    #[inline]
    pub fn set_steps(&mut self, item: ItemId, steps: &[u32]) {
        let start = self.steps.len() as u32;
        self.steps.extend_from_slice(steps);
        self.items[item as usize].steps = Span { start, end: self.steps.len() as u32 };
        self.finished.push(item);
    }

    #[inline]
    pub fn steps_of(&self, item: ItemId) -> &[u32] {
        self.items[item as usize].steps.of(&self.steps)
    }

    /// Copies out what the root reaches.
    pub fn forest(&self, program: &Program, budget: &Budget) -> Result<Forest, Limit> {
        let (source, budget) = (&(self, program), &budget.beside(self.bytes()));
        match self.truth[ROOT as usize] {
            Truth::Holds if self.is_tangled => Forest::extract(source, &[ROOT], budget),
            Truth::Holds => Forest::extract_in_order(source, &self.finished, ROOT, budget),
            _ => Ok(Forest::default()),
        }
    }
}

impl Source for (&Chart, &Program) {
    fn node_count(&self) -> usize {
        self.0.items.len()
    }

    #[inline]
    fn steps(&self, item: ItemId) -> &[u32] {
        self.0.steps_of(item)
    }

    #[inline]
    fn describe(&self, item: ItemId) -> (Part, &[Position], usize) {
        let (chart, program) = self;
        let callee = &program.callees[chart.items[item as usize].callee as usize];
        (callee.part, chart.boundaries(item, callee.width), callee.tuple())
    }
}
