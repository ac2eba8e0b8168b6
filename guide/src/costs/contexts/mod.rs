//! A second estimate for items with gaps, which is worked out only for a hard sentence.
//!
//! The guide judges each argument of an item on its own, so it lets through any pair of ranges that
//! are both plausible, though in different parses. But the **context** of an item falls into
//! **regions**: its outside, which is all left and right of it, and each of its gaps. They have no
//! token in common, so their costs add up. Each region has two boundaries, and so a triangle.

mod grammar;
mod pass;

pub use grammar::ContextGrammar;

use rangeguide_runtime::base::ids::{Position, PredicateId};

use super::triangles::{Rows, Triangles};

/// The least costs of the regions of each predicate, on one input.
#[derive(Clone, Copy)]
pub struct Contexts<'a> {
    pub grammar: &'a ContextGrammar,
    pub costs: &'a Triangles,
}

impl Contexts<'_> {
    /// What it costs at least to complete an item with several arguments, in the guide's unit.
    #[inline]
    pub fn cost(&self, rows: &Rows, predicate: PredicateId, boundaries: &[Position]) -> u32 {
        let regions = &self.grammar.regions[predicate.index()];
        let cost = |node, start: Position, end: Position| {
            u32::from(self.costs.of(node)[(rows.starts[(end - start) as usize] + start) as usize])
        };
        let gaps = regions[1..].iter().zip(boundaries[1..].as_chunks().0);
        cost(regions[0], boundaries[0], boundaries[boundaries.len() - 1])
            + gaps.map(|(&node, &[start, end])| cost(node, start, end)).sum::<u32>()
    }
}
