//! What a parse cost.

use std::time::{Duration, Instant};

use crate::{Engine, GuideLevel};

/// What a parse cost.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Statistics {
    /// Looking up the words, and selecting clauses by them.
    pub lexer: Duration,
    /// The first pass.
    pub guide: Duration,
    /// The exact pass and, with weights, finding the best derivation.
    pub engine: Duration,
    /// Unifying feature structures.
    pub features: Duration,
    /// All of it, without counting or taking trees.
    pub total: Duration,
    /// The engine that ran. It is `Auto` only if the input was refused before one was chosen.
    pub route: Engine,
    /// Why it was that one.
    pub reason: &'static str,
    /// The level that was run.
    pub level: GuideLevel,
    /// The items that the exact pass asked about or, for the engine `best`, took from its agenda.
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
