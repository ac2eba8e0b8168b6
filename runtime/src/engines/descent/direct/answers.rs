//! What is known of each item that the direct search has finished.

use hashbrown::HashTable;

use crate::base::ids::Position;
use crate::engines::descent::memo::mix;
use crate::engines::descent::program::CalleeId;

const POSITION_BITS: u32 = 11;
pub const MOST_POSITIONS: usize = 1 << POSITION_BITS;
pub const MOST_CALLEES: usize = 1 << (64 - 4 * POSITION_BITS);

/// A node of the forest, or [`FAILS`].
pub type Answer = u32;
pub const FAILS: Answer = u32::MAX - 1;
const UNMET: Answer = u32::MAX;

/// A callee with two or four boundaries, in one word.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Item(u64);

impl Item {
    #[inline(always)]
    pub fn unary(callee: CalleeId, from: Position, to: Position) -> Self {
        Self::binary(callee, [from, to, 0, 0])
    }

    #[inline(always)]
    pub fn binary(callee: CalleeId, [a, b, c, d]: [Position; 4]) -> Self {
        let range = |from: Position, to: Position| u64::from(from | to << POSITION_BITS);
        let ranges = range(a, b) | range(c, d) << (2 * POSITION_BITS);
        Self(ranges | u64::from(callee) << (4 * POSITION_BITS))
    }

    #[inline(always)]
    pub fn callee(self) -> CalleeId {
        (self.0 >> (4 * POSITION_BITS)) as CalleeId
    }

    #[inline(always)]
    pub fn boundaries(self) -> [Position; 4] {
        let at = |place: u32| (self.0 >> (place * POSITION_BITS)) as u32 % MOST_POSITIONS as u32;
        [at(0), at(1), at(2), at(3)]
    }
}

#[derive(Default)]
pub struct Answers {
    positions: usize,
    /// For each unary callee and start, where its row of slots begins. Few get one of their own.
    /// The others share the first, which stays unmet, so that a look needs no test.
    rows: Vec<u32>,
    /// One for each end.
    slots: Vec<Answer>,
    unary_count: usize,
    binary: HashTable<(Item, Answer)>,
}

impl Answers {
    pub fn reset(&mut self, callees: usize, positions: usize) {
        (self.positions, self.unary_count) = (positions, 0);
        self.rows.clear();
        self.rows.resize(callees * positions, 0);
        self.slots.clear();
        self.slots.resize(positions, UNMET);
        // Clearing takes time for the whole capacity, which one long input may have blown up.
        if self.binary.capacity() > 8 * self.binary.len().max(1 << 12) {
            self.binary = HashTable::new();
        }
        self.binary.clear();
    }

    pub fn len(&self) -> usize {
        self.unary_count + self.binary.len()
    }

    pub fn bytes(&self) -> usize {
        // A hash table is between half full and full, and two of them are alive while it grows.
        4 * (self.rows.len() + self.slots.len())
            + 3 * self.binary.len() * size_of::<(Item, Answer)>()
    }

    #[inline(always)]
    pub fn unary(&self, callee: CalleeId, from: Position, to: Position) -> Option<Answer> {
        let row = self.rows[callee as usize * self.positions + from as usize];
        Some(self.slots[(row + to) as usize]).filter(|&answer| answer != UNMET)
    }

    #[inline(always)]
    pub fn binary(&self, item: Item) -> Option<Answer> {
        self.binary.find(mix(item.0), |&(other, _)| other == item).map(|&(_, answer)| answer)
    }

    #[inline(always)]
    pub fn set_unary(&mut self, item: Item, answer: Answer) {
        let [from, to, ..] = item.boundaries();
        let row = &mut self.rows[item.callee() as usize * self.positions + from as usize];
        if *row == 0 {
            *row = self.slots.len() as u32;
            self.slots.resize(self.slots.len() + self.positions, UNMET);
        }
        self.slots[(*row + to) as usize] = answer;
        self.unary_count += 1;
    }

    #[inline(always)]
    pub fn set_binary(&mut self, item: Item, answer: Answer) {
        self.binary.insert_unique(mix(item.0), (item, answer), |&(item, _)| mix(item.0));
    }

    pub fn items(&self) -> impl Iterator<Item = Item> {
        let positions = self.positions as u32;
        let own_rows = (0..).zip(&self.rows).filter(|&(_, &row)| row != 0);
        let unary = own_rows.flat_map(move |(index, &row): (u32, _)| {
            let ends = (0..positions).filter(move |to| self.slots[(row + to) as usize] != UNMET);
            ends.map(move |to| Item::unary(index / positions, index % positions, to))
        });
        unary.chain(self.binary.iter().map(|&(item, _)| item))
    }
}
