//! The fresh categories that a root reaches, as numbered nodes with steps.

use super::chart::{Chart, NONE, Ref};
use super::machine::Machine;
use crate::base::budget::{Budget, Limit};
use crate::base::ids::Position;
use crate::base::jagged::Jagged;
use crate::forest::{Forest, Source, push_step};
use crate::model::pmcfg::syntax::Concrete;
use crate::tables::plan::Part;

/// Node 0 is the root.
pub struct Packed {
    /// [`Ref::ORIGINAL`] is a node too: an erased argument, which has no steps.
    pub categories: Vec<Ref>,
    /// Encoded as in a forest, with productions of the syntax for rules. In place of children, a
    /// literal has the number of its text.
    pub steps: Jagged<u32>,
}

impl Packed {
    pub fn of(
        (chart, root): (&Chart, Ref),
        (machine, concrete): (&Machine, &Concrete),
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let mut offsets = vec![1];
        for column in &chart.columns {
            offsets.push(offsets[offsets.len() - 1] + column.categories.len());
        }
        let slot = |category: Ref| match category {
            Ref::ORIGINAL => 0,
            fresh => offsets[fresh.column as usize] + fresh.index as usize,
        };
        let mut numbers = vec![NONE; offsets[chart.columns.len()]];
        numbers[slot(root)] = 0;
        let (mut categories, mut all_steps) = (vec![root], Jagged::default());
        let (mut steps, mut children) = (Vec::new(), Vec::new());
        while let Some(&category) = categories.get(all_steps.len()) {
            if category != Ref::ORIGINAL {
                let constituent = chart.goal_of(category).1.constituent;
                let first = machine.production(concrete, constituent, 0);
                for found in chart.column(category).productions_of(category.index) {
                    let arity = concrete.production(first + found.production).arguments.len();
                    children.extend(found.arguments.as_literal());
                    for child in chart.arguments(found.arguments, arity) {
                        let number = &mut numbers[slot(child)];
                        if *number == NONE {
                            *number = categories.len() as u32;
                            categories.push(child);
                        }
                        children.push(*number);
                    }
                    push_step(&mut steps, first + found.production, &children);
                    children.clear();
                }
            }
            all_steps.push(steps.drain(..));
            if all_steps.len() % 1024 == 0 {
                budget.check(chart.bytes() + 8 * all_steps.items().len())?;
            }
        }
        Ok(Self { categories, steps: all_steps })
    }
}

/// The makings of a forest.
#[derive(Default)]
pub struct Nodes {
    /// Each with the tuple of anchors that it is pinned to.
    pub parts: Vec<(Part, usize)>,
    pub boundaries: Jagged<Position>,
    pub steps: Jagged<u32>,
}

impl Nodes {
    pub fn forest(&self, roots: &[u32], budget: &Budget) -> Result<Forest, Limit> {
        Forest::extract(self, roots, budget)
    }
}

impl Source for Nodes {
    fn node_count(&self) -> usize {
        self.parts.len()
    }

    fn steps(&self, node: u32) -> &[u32] {
        &self.steps[node as usize]
    }

    fn describe(&self, node: u32) -> (Part, &[Position], usize) {
        let (part, tuple) = self.parts[node as usize];
        (part, &self.boundaries[node as usize], tuple)
    }
}
