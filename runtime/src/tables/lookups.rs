//! Indexes that make each sentence cheaper. They are made on first use, and are not stored.

use std::hash::BuildHasher;
use std::sync::OnceLock;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::plan::{Plan, Rule};
use crate::base::ids::{PredicateId, TerminalId};

/// The terminals by their names. In a large lexicon, each probe of a binary search misses the cache.
#[derive(Clone, Debug, Default)]
pub struct TerminalIndex(OnceLock<HashTable<TerminalId>>);

impl TerminalIndex {
    /// `names` is the same in each call.
    pub fn find(&self, names: &[String], name: &str) -> Option<TerminalId> {
        let hash_of = |id: &TerminalId| FxBuildHasher.hash_one(names[id.index()].as_str());
        let table = self.0.get_or_init(|| {
            let mut table = HashTable::with_capacity(names.len());
            for id in (0..names.len()).map(TerminalId::new) {
                table.insert_unique(hash_of(&id), id, hash_of);
            }
            table
        });
        table.find(FxBuildHasher.hash_one(name), |id| names[id.index()] == name).copied()
    }
}

/// What the word filter needs of most rules. It takes an eighth of the memory of a [`Rule`].
#[derive(Clone, Copy, Debug)]
pub struct Outline {
    pub head: PredicateId,
    /// The [lists](Plan::part_index) of its first two parts, or else [`Plan::no_part`].
    pub parts: [u32; 2],
    pub head_boundaries: u16,
    /// Whether it has no other parts, no conditions, and no terminals that must come in order.
    pub is_plain: bool,
}

impl Outline {
    pub(super) fn of(plan: &Plan, rule: &Rule) -> Self {
        let part = |at| rule.parts.get(at).map_or(plan.no_part(), |&part| plan.part_index(part));
        let is_unordered =
            rule.clause().is_none_or(|clause| plan.terminal_order[clause.index()].is_empty());
        Self {
            head: rule.head,
            parts: [0, 1].map(|at| part(at) as u32),
            head_boundaries: plan.shape(rule).head_boundaries,
            is_plain: rule.parts.len() <= 2 && rule.conditions.is_empty() && is_unordered,
        }
    }
}
