//! What a parse cost.

use std::time::{Duration, Instant};

use crate::GuideLevel;

/// What a parse cost.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Statistics {
    /// Looking up the words, and selecting clauses by them.
    pub lexer: Duration,
    /// The first pass.
    pub guide: Duration,
    /// The exact pass.
    pub engine: Duration,
    /// Unifying feature structures.
    pub features: Duration,
    /// All of it, without counting or taking trees.
    pub total: Duration,
    /// The level that was run.
    pub level: GuideLevel,
    /// The items that the exact pass asked about or, with weights, took from its agenda.
    pub items_visited: usize,
    /// The items in the packed forest.
    pub items_kept: usize,
    /// The steps in the packed forest.
    pub steps: usize,
}

pub(crate) fn timed<T>(total: &mut Duration, work: impl FnOnce() -> T) -> T {
    let began = Instant::now();
    let result = work();
    *total += began.elapsed();
    result
}
