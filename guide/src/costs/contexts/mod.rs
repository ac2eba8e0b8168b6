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
use rangeguide_runtime::engines::best::Cost;

use super::WeightedGuide;
use super::project::Node;
use super::triangles::Triangles;

/// The least costs of the regions of each predicate, on one input.
#[derive(Clone, Copy)]
pub struct Contexts<'a> {
    pub grammar: &'a ContextGrammar,
    pub guide: &'a WeightedGuide,
}

impl Contexts<'_> {
    /// What it costs at least to complete an item with several arguments, in the guide's unit.
    #[inline(always)]
    pub fn cost(&self, predicate: PredicateId, boundaries: &[Position]) -> Cost {
        self.sum(&self.grammar.regions[predicate.index()], boundaries, |_| &self.guide.contexts)
    }

    /// The same for the item as one call of a rule, and no longer in that unit.
    #[inline(always)]
    pub fn cost_in_rule(&self, rule: u32, call: usize, boundaries: &[Position], unit: u32) -> Cost {
        let (Self { grammar, guide }, of_rule) = (self, &self.grammar.calls[rule as usize]);
        let Some(in_rule) = of_rule[call] else { return 0 };
        let costs =
            |node| if node < grammar.first_region { &guide.inside } else { &guide.contexts };
        let regions = &grammar.regions_in_rules[in_rule.regions as usize];
        in_rule.cost + (self.sum(regions, boundaries, costs) << unit)
    }

    #[inline(always)]
    fn sum<'a>(
        &self,
        regions: &[Node],
        boundaries: &[Position],
        costs: impl Fn(Node) -> &'a Triangles,
    ) -> Cost {
        let rows = &self.guide.rows.starts;
        let (mut start, mut end, mut sum) = (boundaries[0], boundaries[boundaries.len() - 1], 0);
        for (gap, &node) in regions.iter().enumerate() {
            if gap > 0 {
                (start, end) = (boundaries[2 * gap - 1], boundaries[2 * gap]);
            }
            sum += Cost::from(costs(node).cost(node, rows[(end - start) as usize] + start));
        }
        sum
    }
}
