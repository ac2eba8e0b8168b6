//! The feature structures of each clause of a context-free grammar.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::value::Arcs;
use crate::base::ids::{FeatureId, PredicateId};

/// The feature that holds the name of a nested category, as the `NP` of `[GAP=NP[-WH]]`.
pub const TYPE: FeatureId = FeatureId(0);
/// The feature that holds what follows a slash. A structure without it has no gap.
pub const SLASH: FeatureId = FeatureId(1);

pub type NameSet = IndexSet<Arc<str>, FxBuildHasher>;

#[derive(Clone, Debug)]
pub struct Names {
    pub features: NameSet,
    /// Each with its `?` or `@`. The tags of reentrancy and the free variables of logic are among them.
    pub variables: NameSet,
}

impl Default for Names {
    fn default() -> Self {
        let features = ["*type*", "*slash*"].into_iter().map(Arc::from).collect();
        Self { features, variables: NameSet::default() }
    }
}

/// A symbol of a production that is no word.
#[derive(Clone, Debug)]
pub struct Category {
    pub name: Arc<str>,
    /// Without [`TYPE`].
    pub features: Arcs,
    /// As it was written, which is what a file of tables stores.
    pub text: Box<str>,
}

#[derive(Clone, Debug, Default)]
pub struct Fcfg {
    pub names: Names,
    /// For each clause its head, and then its calls.
    pub productions: Vec<Vec<Category>>,
    /// What the root must unify with, when parsing starts from this predicate.
    pub start: Option<(PredicateId, Category)>,
}
