//! Finds the item of a callee and its boundaries.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::chart::{Chart, ItemId};
use super::program::{CalleeId, Program};
use crate::budget::Budget;
use crate::ids::Position;
use crate::lattice::Lattice;
use crate::tables::shape::Boundary;

/// Past this size a dense table misses the cache as often as a hash table, and costs more to set up.
const MOST_DENSE_SLOTS: usize = 16 << 20;
/// Marks a key that is a hash, so that the boundaries have to be compared.
const INEXACT: u64 = 1 << 63;

/// Where the dense slots of a callee lie.
#[derive(Clone, Copy)]
struct Block {
    offset: u32,
    /// 0 for a terminal whose end tells its start.
    row_length: u32,
}

impl Block {
    #[inline]
    fn slot(self, from: Position, to: Position) -> usize {
        (self.offset + from * self.row_length + to) as usize
    }
}

#[derive(Default)]
pub struct Memo {
    /// A slot for each range of a unary callee, holding its item plus one. Clear between inputs.
    dense: Vec<u32>,
    slots_in_use: usize,
    /// For each callee that has dense slots.
    blocks: Vec<Option<Block>>,
    hashed: HashTable<(u64, ItemId)>,
    position_bits: u32,
    callee_bits: u32,
}

impl Memo {
    /// Clears only the slots that were used, which is far less than all.
    pub fn forget(&mut self, chart: &Chart) {
        for (id, item) in chart.items.iter().enumerate() {
            if let Some(block) = self.blocks[item.callee as usize] {
                let range = chart.boundaries(id as ItemId, 2);
                self.dense[block.slot(range[0], range[1])] = 0;
            }
        }
        // Clearing takes time for the whole capacity, which one long input may have blown up.
        let used = self.hashed.len();
        self.hashed.clear();
        if self.hashed.capacity() > 8 * used.max(1 << 14) {
            self.hashed = HashTable::new();
        }
    }

    pub fn prepare(&mut self, program: &Program, lattice: &Lattice, budget: &Budget) {
        let (positions, is_measured) = (lattice.end() as usize + 1, lattice.is_measured());
        self.slots_in_use = 0;
        self.blocks.clear();
        for callee in &program.callees {
            let row_length =
                if is_measured && callee.part.call().is_none() { 0 } else { positions };
            let end = positions.saturating_mul(row_length.max(1)).saturating_add(self.slots_in_use);
            let fits =
                callee.width == 2 && end <= MOST_DENSE_SLOTS && budget.has_room_for(16 * end);
            self.blocks.push(fits.then_some(Block {
                offset: self.slots_in_use as u32,
                row_length: row_length as u32,
            }));
            self.slots_in_use = if fits { end } else { self.slots_in_use };
        }
        if self.dense.len() < self.slots_in_use {
            self.dense = vec![0; self.slots_in_use.next_power_of_two()];
        }
        self.position_bits = positions.ilog2() + 1;
        self.callee_bits = program.callees.len().ilog2() + 1;
    }

    pub fn bytes(&self) -> usize {
        // A hash table is between half full and full, and two of them are alive while it grows.
        4 * self.slots_in_use + 3 * self.hashed.len() * size_of::<(u64, ItemId)>()
    }

    /// The item, and whether it had to be added to the chart.
    #[inline(always)]
    pub fn unary(
        &mut self,
        chart: &mut Chart,
        callee: CalleeId,
        from: Position,
        to: Position,
    ) -> (ItemId, bool) {
        let Some(block) = self.blocks[callee as usize] else {
            return self.of_any_length(chart, callee, &[from, to]);
        };
        let slot = block.slot(from, to);
        match self.dense[slot] {
            0 => {
                let item = chart.add(callee, &[from, to]);
                self.dense[slot] = item + 1;
                (item, true)
            }
            known => (known - 1, false),
        }
    }

    #[inline(never)]
    fn of_any_length(
        &mut self,
        chart: &mut Chart,
        callee: CalleeId,
        positions: &[Position],
    ) -> (ItemId, bool) {
        self.wide(chart, callee, positions)
    }

    /// The same for any number of boundaries, which have these values.
    #[inline(always)]
    pub fn at(
        &mut self,
        chart: &mut Chart,
        callee: CalleeId,
        boundaries: &[Boundary],
        values: &[Position],
    ) -> (ItemId, bool) {
        let value = |boundary: Boundary| values[usize::from(boundary)];
        match *boundaries {
            [from, to] => self.unary(chart, callee, value(from), value(to)),
            // With a known length the key is packed and copied without a loop.
            [a, b, c, d] => self.wide(chart, callee, &[a, b, c, d].map(value)),
            _ => {
                let positions: SmallVec<[Position; 16]> =
                    boundaries.iter().copied().map(value).collect();
                self.of_any_length(chart, callee, &positions)
            }
        }
    }

    #[inline(always)]
    fn wide(
        &mut self,
        chart: &mut Chart,
        callee: CalleeId,
        boundaries: &[Position],
    ) -> (ItemId, bool) {
        let key = if self.callee_bits as usize + self.position_bits as usize * boundaries.len() < 64
        {
            let packed =
                boundaries.iter().fold(0, |key, &at| key << self.position_bits | u64::from(at));
            packed << self.callee_bits | u64::from(callee)
        } else {
            FxBuildHasher.hash_one((callee, boundaries)) | INEXACT
        };
        let is_same = |&(other, item): &(u64, ItemId)| {
            other == key
                && (key < INEXACT
                    || chart.items[item as usize].callee == callee
                        && chart.boundaries(item, boundaries.len()) == boundaries)
        };
        if let Some(&(_, item)) = self.hashed.find(mix(key), is_same) {
            return (item, false);
        }
        let item = chart.add(callee, boundaries);
        self.hashed.insert_unique(mix(key), (key, item), |&(key, _)| mix(key));
        (item, true)
    }
}

#[inline]
fn mix(key: u64) -> u64 {
    let product = u128::from(key) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}
