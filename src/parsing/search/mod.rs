//! The best-first route: the best derivation at once, and the others in order when asked for.

mod first;
mod ranked;
mod rounds;
mod unguided;

use rangeguide_runtime::engines::best::Scored;

use crate::Error;

pub(crate) use ranked::Ranked;
use rounds::Window;
pub(crate) use rounds::{Job, Scratch};

/// What the search has found for an accepted sentence.
pub(crate) struct Found {
    pub first: Scored,
    /// Whether no derivation is better, which a beam or a limit may leave open.
    pub is_proven: bool,
    /// The limit that has ended the search before that.
    pub limit: Option<Error>,
    /// Where to look for the second best.
    window: Window,
}
