//! Typed indexes into the tables, the lattice and the forest.

use serde::{Deserialize, Serialize};

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(Serialize, Deserialize)]
        pub struct $name(pub u32);

        impl $name {
            #[inline]
            pub fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// A predicate of the user's grammar or, after those, a helper of the plan.
    PredicateId,
    /// A terminal or pre-terminal.
    TerminalId,
    /// A variable, within its clause.
    VariableId,
    /// A clause of the user's grammar.
    ClauseId,
    /// A rule of the plan.
    RuleId,
    /// A way to instantiate a rule.
    ShapeId,
    /// A unary predicate of the cubic form.
    CubicId,
    /// A set of elementary trees that the lexicon always selects together.
    ClassId,
    /// An elementary tree, or a multi-component set.
    TreeId,
    /// The name of a feature.
    FeatureId,
    /// An entry of the lexicon.
    EntryId,
    /// An edge of the lattice.
    TokenId,
    /// An item or token of the forest.
    NodeId,
}

/// A place between tokens: a node of the lattice, in topological order.
pub type Position = u32;
