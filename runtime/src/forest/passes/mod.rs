//! Passes over a packed forest whose steps have scores: the best derivation and the next best ones,
//! sums over all derivations, expected counts, and samples.
//!
//! They all work on a [`Graph`], and know nothing of grammars. A score is a natural logarithm of any
//! sign, and stays a logarithm, so that no product of weights is ever too small for a float.

mod best;
mod expected;
mod graph;
mod inside;
mod linear;
mod ranking;
mod sample;
mod semiring;

pub use best::{Best, Rank};
pub use expected::Expected;
pub use graph::{Graph, Label, StepPlace};
pub use inside::Inside;
pub use ranking::Ranking;

use crate::base::budget::Limit;

/// Why a pass has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Limit(#[from] Limit),
    #[error("no derivation is the best: a cycle of the forest raises the score each time round")]
    NoBest,
    #[error("the sum over all derivations diverges: the cycles of the forest weigh too much")]
    Diverges,
    #[error("every derivation has the probability 0")]
    Impossible,
}
