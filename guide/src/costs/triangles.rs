//! The costs of nodes on all ranges. Each node has a **triangle** of rows, one for each length. A
//! row has the starts in order, so that one vector instruction handles sixteen ranges.

use rangeguide_runtime::base::budget::{Budget, Limit};

use super::project::Node;
use crate::kernel::{LANES, Lanes, MinPlus};

/// Impossible, or too costly to tell.
pub const FAR: u16 = u16::MAX;
/// The budget is checked whenever so many more costs have been filled in.
const PIECE: usize = 1 << 20;

/// Free in the first so many lanes, and far in the others.
#[inline(always)]
pub fn first_lanes<K: MinPlus>(kernel: K, count: usize) -> K::Lanes {
    const EDGE: [[u16; LANES]; 2] = [[0; LANES], [FAR; LANES]];
    load(kernel, EDGE.as_flattened(), (LANES - count.min(LANES)) as u32)
}

/// An offset of 32 bits cannot overflow, which leaves one comparison to check it.
#[inline(always)]
pub fn load<K: MinPlus>(kernel: K, triangle: &[u16], at: u32) -> K::Lanes {
    kernel.load(&triangle[at as usize..at as usize + LANES].as_chunks().0[0])
}

#[inline(always)]
pub fn store(lanes: impl Lanes, triangle: &mut [u16], at: u32) {
    lanes.store(&mut triangle[at as usize..at as usize + LANES].as_chunks_mut().0[0]);
}

/// Rows lie end to end, so that the lanes past the end of one belong to the next.
#[derive(Default)]
pub struct Rows {
    /// For each length, where its row begins.
    pub starts: Vec<u32>,
    /// Of a triangle.
    pub size: usize,
    /// Two more rows may follow it, with the least cost for each start and for each end.
    pub by_start: u32,
    pub by_end: u32,
    pub size_with_least: usize,
}

impl Rows {
    pub fn new(end: usize, budget: &Budget) -> Result<Self, Limit> {
        let (size, row) = ((end + 1).saturating_mul(end + 2) / 2 + LANES, end + 1 + LANES);
        // No budget has room for two triangles whose offsets need more than 32 bits.
        budget.check(size.saturating_mul(4))?;
        Ok(Self {
            starts: (0..=end).map(|length| (length * (2 * end + 3 - length) / 2) as u32).collect(),
            size,
            by_start: size as u32,
            by_end: (size + row) as u32,
            size_with_least: size + 2 * row,
        })
    }
}

/// Only some nodes get a triangle of their own. The others share the first, which is all far.
#[derive(Default)]
pub struct Triangles {
    costs: Vec<u16>,
    size: usize,
    /// For each node, the number of its triangle.
    slots: Vec<u32>,
}

impl Triangles {
    pub fn reset(&mut self, nodes: usize, size: usize, budget: &Budget) -> Result<(), Limit> {
        self.size = size;
        self.slots.clear();
        self.slots.resize(nodes, 0);
        self.costs.clear();
        self.grow(budget)
    }

    /// Leaves no triangle at all, until the next reset.
    pub fn clear(&mut self) {
        self.slots.clear();
        self.costs.clear();
    }

    pub fn is_cleared(&self) -> bool {
        self.slots.is_empty()
    }

    /// Gives a node a triangle of far costs.
    pub fn add(&mut self, node: Node, budget: &Budget) -> Result<(), Limit> {
        self.slots[node as usize] = (self.costs.len() / self.size) as u32;
        self.grow(budget)
    }

    fn grow(&mut self, budget: &Budget) -> Result<(), Limit> {
        let wanted = self.costs.len() + self.size;
        while self.costs.len() < wanted {
            if self.costs.len().is_multiple_of(PIECE) || !budget.has_room_for(2 * wanted) {
                budget.check(2 * wanted)?;
            }
            self.costs.resize((self.costs.len() + 1).next_multiple_of(PIECE).min(wanted), FAR);
        }
        Ok(())
    }

    #[inline(always)]
    pub fn has(&self, node: Node) -> bool {
        self.slots[node as usize] > 0
    }

    /// Where the node's triangle begins.
    #[inline(always)]
    pub fn offset(&self, node: Node) -> usize {
        self.slots[node as usize] as usize * self.size
    }

    #[inline(always)]
    pub fn at(&self, offset: usize) -> &[u16] {
        &self.costs[offset..][..self.size]
    }

    #[inline(always)]
    pub fn of(&self, node: Node) -> &[u16] {
        self.at(self.offset(node))
    }

    #[inline(always)]
    pub fn cost(&self, node: Node, at: u32) -> u16 {
        self.costs[self.offset(node) + at as usize]
    }

    #[inline(always)]
    pub fn of_mut(&mut self, node: Node) -> &mut [u16] {
        let offset = self.offset(node);
        &mut self.costs[offset..][..self.size]
    }

    /// In the order in which they were added.
    #[inline(always)]
    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut [u16]> {
        self.costs[self.size..].chunks_exact_mut(self.size)
    }

    pub fn bytes(&self) -> usize {
        2 * self.costs.len()
    }
}
