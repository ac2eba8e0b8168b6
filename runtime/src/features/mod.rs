//! Feature-based TAG (Vijay-Shanker and Joshi 1988).
//!
//! The sentence is parsed without features first. Unification then runs over that forest, and
//! splits each node by the structures that it can have.

mod anchoring;
pub mod atoms;
pub mod fcfg;
mod first;
pub mod frames;
pub mod frozen;
pub mod graph;
mod interner;
mod masks;
mod nearest;
mod refine;
mod replay;
pub mod spelling;
mod states;
mod variants;

pub use anchoring::{Choice, choices};
pub(crate) use refine::refine_grammar;
pub use refine::{Refined, Unifier};
pub use replay::{Conflict, Opponent, Solution, Unsolved, solve};

use crate::base::budget::Limit;
use crate::model::fcfg::logic::Incomputable;
use frozen::Unfreezable;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Limit(#[from] Limit),
    #[error(transparent)]
    Structure(#[from] Unfreezable),
    #[error(transparent)]
    Value(#[from] Incomputable),
    #[error(
        "feature structures keep growing: trees without words make new ones on the same range without end"
    )]
    Endless,
    #[error(
        "more than {} trees adjoin to each other in one tree, which is the limit with features",
        refine::MOST_NESTING
    )]
    Nested,
    #[error("a frame keeps growing: the constraints on its types add attributes without end")]
    EndlessFrame,
    #[error("there are infinitely many derivations, whose frames cannot all be unified")]
    EndlessDerivations,
}
