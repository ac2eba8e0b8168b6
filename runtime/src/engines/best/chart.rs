//! The items of one search, each with its cheapest step so far.

use std::hash::{BuildHasher, Hasher};

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

use super::Cost;
use crate::base::ids::{Position, PredicateId};
use crate::base::jagged::Jagged;

pub type ItemId = u32;

/// An index into the axioms or the rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Axiom(u32),
    Unary(u32, ItemId),
    Binary(u32, [ItemId; 2]),
}

impl Source {
    #[inline]
    pub fn calls(&self) -> &[ItemId] {
        match self {
            Self::Axiom(_) => &[],
            Self::Unary(_, call) => std::slice::from_ref(call),
            Self::Binary(_, calls) => calls,
        }
    }

    fn calls_mut(&mut self) -> &mut [ItemId] {
        match self {
            Self::Axiom(_) => &mut [],
            Self::Unary(_, call) => std::slice::from_mut(call),
            Self::Binary(_, calls) => calls,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub head: ItemId,
    pub source: Source,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Item {
    pub predicate: PredicateId,
    pub is_final: bool,
    pub cost: Cost,
    /// The part of its cost that the estimate has not foreseen.
    pub excess: Cost,
    pub source: Source,
}

#[derive(Clone, Debug, Default)]
pub struct Chart {
    pub(super) items: Vec<Item>,
    boundaries: Jagged<Position>,
    /// Each with the high half of its hash, so that growing the table reads nothing else.
    ids: HashTable<(u32, ItemId)>,
}

#[inline]
fn hash(predicate: PredicateId, boundaries: &[Position]) -> u32 {
    let mut hasher = FxBuildHasher.build_hasher();
    hasher.write_u32(predicate.0);
    boundaries.iter().for_each(|&boundary| hasher.write_u32(boundary));
    hasher.finish() as u32
}

/// The table looks at both ends of a hash.
#[inline]
fn widened(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

impl Chart {
    pub fn item_count(&self) -> usize {
        self.items.len()
    }

    #[inline]
    pub fn predicate(&self, item: ItemId) -> PredicateId {
        self.items[item as usize].predicate
    }

    #[inline]
    pub fn boundaries(&self, item: ItemId) -> &[Position] {
        &self.boundaries[item as usize]
    }

    #[inline]
    pub fn cost(&self, item: ItemId) -> Cost {
        self.items[item as usize].cost
    }

    #[inline]
    pub fn find(&self, predicate: PredicateId, boundaries: &[Position]) -> Option<ItemId> {
        let wanted = hash(predicate, boundaries);
        let is_it = |&(hash, id): &(u32, ItemId)| {
            hash == wanted && self.predicate(id) == predicate && self.boundaries(id) == boundaries
        };
        self.ids.find(widened(wanted), is_it).map(|&(_, id)| id)
    }

    /// The item's id, and whether it is new or cheaper than before.
    #[inline]
    pub(super) fn offer(&mut self, item: Item, boundaries: &[Position]) -> (ItemId, bool) {
        let wanted = hash(item.predicate, boundaries);
        let is_it = |&(hash, id): &(u32, ItemId)| {
            hash == wanted
                && self.items[id as usize].predicate == item.predicate
                && self.boundaries[id as usize].iter().eq(boundaries)
        };
        match self.ids.entry(widened(wanted), is_it, |&(hash, _)| widened(hash)) {
            Entry::Occupied(entry) => {
                let id = entry.get().1;
                let known = &mut self.items[id as usize];
                let is_cheaper = item.cost < known.cost;
                if is_cheaper {
                    debug_assert!(!known.is_final, "the estimate is not consistent");
                    *known = item;
                }
                (id, is_cheaper)
            }
            Entry::Vacant(entry) => {
                let id = self.items.len() as ItemId;
                entry.insert((wanted, id));
                self.items.push(item);
                self.boundaries.push(boundaries.iter().copied());
                (id, true)
            }
        }
    }

    /// The items with one argument, each with its range.
    pub fn wholes(&self) -> impl Iterator<Item = (ItemId, [Position; 2])> {
        let all = (0..).zip(self.boundaries.iter());
        all.filter_map(|(id, boundaries)| Some((id, boundaries.try_into().ok()?)))
    }

    /// A chart of these items and their cheapest derivations, in which none is final.
    pub(super) fn reduced_to(&self, mut kept: Vec<ItemId>) -> Self {
        const DROPPED: ItemId = ItemId::MAX;
        let mut ids = vec![DROPPED; self.items.len()];
        kept.iter().zip(0..).for_each(|(&old, new)| ids[old as usize] = new);
        let mut reduced = Self { ids: HashTable::with_capacity(2 * kept.len()), ..Self::default() };
        while let Some(&old) = kept.get(reduced.items.len()) {
            let mut item = Item { is_final: false, ..self.items[old as usize] };
            for call in item.source.calls_mut() {
                if ids[*call as usize] == DROPPED {
                    ids[*call as usize] = kept.len() as ItemId;
                    kept.push(*call);
                }
                *call = ids[*call as usize];
            }
            reduced.offer(item, self.boundaries(old));
        }
        reduced
    }

    pub(super) fn clear(&mut self) {
        // Clearing takes time for the whole capacity, which one long input may have blown up.
        if self.ids.capacity() > 8 * self.items.len().max(1 << 12) {
            self.ids = HashTable::new();
        }
        self.ids.clear();
        self.items.clear();
        self.boundaries.clear();
    }

    pub fn bytes(&self) -> usize {
        self.items.len() * (size_of::<Item>() + 24) + 4 * self.boundaries.items().len()
    }
}
