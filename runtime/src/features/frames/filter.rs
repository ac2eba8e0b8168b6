//! Keeps the derivations of a forest whose frames unify.

use super::evaluate;
use crate::base::budget::Budget;
use crate::base::ids::{NodeId, Position};
use crate::base::jagged::Jagged;
use crate::features::{Failure, Refined};
use crate::forest::passes::StepPlace;
use crate::forest::{Forest, Odometer, Source};
use crate::input::lattice::Lattice;
use crate::model::derived::TagDerivation;
use crate::model::tag::Tag;
use crate::tables::Tables;
use crate::tables::plan::Part;

/// The features of all derivations in the forest unify. Those that are kept share no nodes.
pub fn keep_unifying(
    (tables, tag): (&Tables, &Tag),
    lattice: &Lattice,
    forest: Forest,
    stops_at_first: bool,
    budget: &Budget,
) -> Result<Refined, Failure> {
    if forest.is_cyclic {
        return Err(Failure::EndlessDerivations);
    }
    let budget = budget.beside(forest.bytes());
    let (mut kept, mut first_refused) = (Copies::of(&forest), Copies::of(&forest));
    let mut odometer = Odometer::default();
    while let Some((root, steps)) = odometer.next(&forest, &budget)? {
        // The copies are held again when they become a forest.
        budget.check(4 * (size_of_val(kept.steps.items()) + size_of_val(&kept.origins[..])))?;
        let root = forest.roots[root];
        let derivation = forest.derivation(Some(&tables.derived.plan), root, steps, &budget)?;
        let view = TagDerivation { tag, derivation: &derivation };
        if evaluate(&tables.model, view, lattice, &budget)?.is_ok() {
            kept.add(root, steps);
            if stops_at_first {
                break;
            }
        } else if first_refused.roots.is_empty() {
            first_refused.add(root, steps);
        }
    }
    Ok(match (kept.roots.is_empty(), first_refused.roots.is_empty()) {
        (true, _) => Refined::Clashes(first_refused.into_forest(&budget)?),
        (false, true) if !stops_at_first => Refined::Unifies(forest),
        (false, _) => Refined::Unifies(kept.into_forest(&budget)?),
    })
}

/// Single derivations of a forest, each with nodes of its own.
struct Copies<'a> {
    forest: &'a Forest,
    origins: Vec<NodeId>,
    steps: Jagged<u32>,
    roots: Vec<u32>,
}

impl<'a> Copies<'a> {
    fn of(forest: &'a Forest) -> Self {
        Self { forest, origins: Vec::new(), steps: Jagged::default(), roots: Vec::new() }
    }

    /// The steps are in preorder.
    fn add(&mut self, root: NodeId, steps: &[StepPlace]) {
        let (mut open, mut preorder) = (vec![root], Vec::new());
        for step in steps.iter().map(|&place| self.forest.step_at(place)) {
            preorder.extend(open.pop().map(|node| (node, step)));
            open.extend(step.children.iter().rev().map(|&child| NodeId(child)));
        }
        let mut finished: Vec<u32> = Vec::new();
        for (node, step) in preorder.iter().rev() {
            let children = finished.drain(finished.len() - step.children.len()..).rev();
            self.steps.push([step.source, step.children.len() as u32].into_iter().chain(children));
            finished.push(self.origins.len() as u32);
            self.origins.push(*node);
        }
        self.roots.extend(finished);
    }

    fn into_forest(self, budget: &Budget) -> Result<Forest, Failure> {
        let mut forest = Forest::extract(&self, &self.roots, budget)?;
        forest.is_refined = true;
        Ok(forest)
    }
}

impl Source for Copies<'_> {
    fn node_count(&self) -> usize {
        self.origins.len()
    }

    fn steps(&self, copy: u32) -> &[u32] {
        &self.steps[copy as usize]
    }

    fn describe(&self, copy: u32) -> (Part, &[Position], usize) {
        self.forest.describe(self.origins[copy as usize].0)
    }
}
