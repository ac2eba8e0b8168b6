//! The feature structures of a TAG. All are [frozen](crate::features::frozen).

use crate::base::ids::PredicateId;
use crate::base::jagged::Jagged;

#[derive(Clone, Debug, Default)]
pub struct Features {
    pub names: Vec<String>,
    pub atoms: Vec<String>,
    pub atom_sets: Jagged<u32>,
    /// For each tree the top and the bottom of each node, then its interface to the lexicon.
    /// The list is empty if the tree's own equations clash.
    pub trees: Jagged<u32>,
    /// What entries ask of trees. The first asks nothing.
    pub constraints: Vec<Constraint>,
    /// What the form of a word adds to the bottom of its anchor. The first adds nothing.
    pub inflections: Jagged<u32>,
    /// What the top of the root must unify with, when parsing starts from this predicate.
    pub start: Option<(PredicateId, Vec<u32>)>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Constraint {
    /// Where each of its structures goes. A tree that lacks the place is not constrained there.
    pub targets: Vec<Target>,
    /// Empty if the entry's own equations clash.
    pub structures: Vec<u32>,
    /// The entry's semantics, as its file has them.
    pub semantics: String,
}

/// Nodes are named by their index in [`Tag::labels`](super::tag::Tag::labels).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Top(u32),
    Bottom(u32),
    Interface,
}

impl Features {
    pub fn start_condition(&self, start: PredicateId) -> Option<&[u32]> {
        self.start
            .as_ref()
            .filter(|(predicate, _)| *predicate == start)
            .map(|(_, structure)| &structure[..])
    }

    /// Whether any structure could clash.
    pub fn can_clash(&self) -> bool {
        !self.names.is_empty()
    }
}
