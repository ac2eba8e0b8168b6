//! Finds the item of a callee and its boundaries.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::chart::{Chart, ItemId, UNMET};
use super::program::{Block, CalleeId, Program};
use crate::base::ids::Position;

/// Marks a key that is a hash, so that the boundaries have to be compared.
const INEXACT: u64 = 1 << 63;

/// An item, and whether it had to be added to the chart.
pub type Found = (ItemId, bool);

#[derive(Default)]
pub struct Memo {
    /// The slots of all blocks. Between inputs they are all [`UNMET`].
    pub dense: Vec<ItemId>,
    slots_in_use: usize,
    hashed: HashTable<(u64, ItemId)>,
    position_bits: u32,
    callee_bits: u32,
}

impl Memo {
    /// Clears only the slots that were used, which is far less than all.
    pub fn forget(&mut self, chart: &Chart, program: &Program) {
        for item in chart.met() {
            if let Some(block) = program.callees[chart.items[item as usize].callee as usize].block {
                let range = chart.boundaries(item, 2);
                self.dense[block.slot(range[0], range[1])] = UNMET;
            }
        }
        // Clearing takes time for the whole capacity, which one long input may have blown up.
        let used = self.hashed.len();
        self.hashed.clear();
        if self.hashed.capacity() > 8 * used.max(1 << 14) {
            self.hashed = HashTable::new();
        }
    }

    pub fn prepare(&mut self, program: &Program, positions: usize) {
        self.slots_in_use = program.slots;
        if self.dense.len() < program.slots {
            self.dense = vec![UNMET; program.slots.next_power_of_two()];
        }
        self.position_bits = positions.ilog2() + 1;
        self.callee_bits = program.callees.len().ilog2() + 1;
    }

    pub fn bytes(&self) -> usize {
        // A hash table is between half full and full, and two of them are alive while it grows.
        4 * self.slots_in_use + 3 * self.hashed.len() * size_of::<(u64, ItemId)>()
    }

    /// For any callee.
    #[inline(never)]
    pub fn any(
        &mut self,
        chart: &mut Chart,
        program: &Program,
        callee: CalleeId,
        boundaries: &[Position],
    ) -> Found {
        match program.callees[callee as usize].block {
            Some(block) => self.in_block(chart, callee, block, [boundaries[0], boundaries[1]]),
            None => self.by_hash(chart, callee, boundaries),
        }
    }

    #[inline(always)]
    pub fn in_block(
        &mut self,
        chart: &mut Chart,
        callee: CalleeId,
        block: Block,
        range: [Position; 2],
    ) -> Found {
        let slot = &mut self.dense[block.slot(range[0], range[1])];
        let is_new = *slot == UNMET;
        if is_new {
            *slot = chart.add(callee, &range);
        }
        (*slot, is_new)
    }

    /// Where the number of boundaries is known, the key is packed and copied without a loop.
    #[inline(always)]
    pub fn by_hash(
        &mut self,
        chart: &mut Chart,
        callee: CalleeId,
        boundaries: &[Position],
    ) -> Found {
        let key_bits = self.callee_bits as usize + self.position_bits as usize * boundaries.len();
        let (key, known) = if key_bits < 64 {
            let packed =
                boundaries.iter().fold(0, |key, &at| key << self.position_bits | u64::from(at));
            let key = packed << self.callee_bits | u64::from(callee);
            (key, self.hashed.find(mix(key), |&(other, _)| other == key))
        } else {
            let key = FxBuildHasher.hash_one((callee, boundaries)) | INEXACT;
            let is_same = |&(other, item): &(u64, ItemId)| {
                other == key
                    && chart.items[item as usize].callee == callee
                    && chart.boundaries(item, boundaries.len() as u32) == boundaries
            };
            (key, self.hashed.find(mix(key), is_same))
        };
        if let Some(&(_, item)) = known {
            return (item, false);
        }
        let item = chart.add(callee, boundaries);
        self.hashed.insert_unique(mix(key), (key, item), |&(key, _)| mix(key));
        (item, true)
    }
}

#[inline]
pub fn mix(key: u64) -> u64 {
    let product = u128::from(key) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}
