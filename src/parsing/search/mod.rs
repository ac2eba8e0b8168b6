//! The best-first route: the best derivation at once, and the others in order when asked for.

mod ranked;
mod rounds;

use rangeguide_runtime::engines::best::Scored;

pub(crate) use ranked::Ranked;
use rounds::Window;
pub(crate) use rounds::{Job, Scratch};

/// What the search has found for an accepted sentence.
pub(crate) struct Found {
    pub first: Scored,
    /// Where to look for the second best.
    window: Window,
}
