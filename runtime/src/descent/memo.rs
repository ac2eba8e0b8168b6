//! Finds the item of a callee and its boundaries.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::chart::{Chart, ItemId};
use super::program::{CalleeId, Program};
use crate::budget::Budget;
use crate::ids::Position;

/// Past this size a dense table misses the cache as often as a hash table, and costs more to set up.
const MOST_DENSE_SLOTS: usize = 16 << 20;
/// Marks a key that is a hash, so that the boundaries have to be compared.
const INEXACT: u64 = 1 << 63;

#[derive(Default)]
pub struct Memo {
    /// One slot for each unary callee and range, holding its item plus one. Clear between inputs.
    dense: Vec<u32>,
    is_dense: bool,
    /// Where each unary callee's slots begin.
    offsets: Vec<Option<u32>>,
    positions: usize,
    hashed: HashTable<(u64, ItemId)>,
    position_bits: u32,
    callee_bits: u32,
}

impl Memo {
    /// Clears only the slots that were used, which is far less than all.
    pub fn forget(&mut self, chart: &Chart) {
        if self.is_dense {
            for (id, item) in chart.items.iter().enumerate() {
                if let Some(offset) = self.offsets[item.callee as usize] {
                    let range = chart.boundaries(id as ItemId, 2);
                    let slot = self.slot(offset, range[0], range[1]);
                    self.dense[slot] = 0;
                }
            }
        }
        // Clearing takes time for the whole capacity, which one long input may have blown up.
        let used = self.hashed.len();
        self.hashed.clear();
        if self.hashed.capacity() > 8 * used.max(1 << 14) {
            self.hashed = HashTable::new();
        }
    }

    pub fn prepare(&mut self, program: &Program, positions: usize, budget: &Budget) {
        let unary = program.callees.iter().filter(|callee| callee.width == 2).count();
        let square = positions.saturating_mul(positions);
        let slots = unary.saturating_mul(square);
        self.is_dense = slots <= MOST_DENSE_SLOTS && budget.has_room_for(16 * slots);
        self.positions = positions;
        self.offsets.clear();
        let mut next = 0;
        for callee in &program.callees {
            let has_slots = self.is_dense && callee.width == 2;
            self.offsets.push(has_slots.then_some(next as u32));
            next += if has_slots { square } else { 0 };
        }
        if self.dense.len() < next {
            self.dense = vec![0; next.next_power_of_two()];
        }
        self.position_bits = positions.ilog2() + 1;
        self.callee_bits = program.callees.len().ilog2() + 1;
    }

    pub fn bytes(&self) -> usize {
        let slots = self.offsets.iter().flatten().count() * self.positions * self.positions;
        // A hash table is between half full and full, and two of them are alive while it grows.
        4 * slots + 3 * self.hashed.len() * size_of::<(u64, ItemId)>()
    }

    #[inline]
    fn slot(&self, offset: u32, from: Position, to: Position) -> usize {
        offset as usize + from as usize * self.positions + to as usize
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
        let Some(offset) = self.offsets[callee as usize] else {
            return self.sparse_unary(chart, callee, [from, to]);
        };
        let slot = self.slot(offset, from, to);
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
    fn sparse_unary(
        &mut self,
        chart: &mut Chart,
        callee: CalleeId,
        range: [Position; 2],
    ) -> (ItemId, bool) {
        self.wide(chart, callee, &range)
    }

    /// The same for any number of boundaries.
    #[inline(always)]
    pub fn any(
        &mut self,
        chart: &mut Chart,
        callee: CalleeId,
        boundaries: &[Position],
    ) -> (ItemId, bool) {
        match *boundaries {
            [from, to] => self.unary(chart, callee, from, to),
            _ => self.wide(chart, callee, boundaries),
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
