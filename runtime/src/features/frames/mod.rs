//! Unifies the frames of a derivation.
//!
//! Frames grow with their derivation and may be cyclic, so they do not pack as features do. Each
//! derivation whose features unify is therefore taken on its own.

mod filter;
mod meaning;
mod typed;

use rustc_hash::FxHashMap;

use super::graph::{Cell, Value};
use super::replay::{Solution, solve_where};
use super::{Failure, Unsolved};
use crate::base::budget::Budget;
use crate::input::lattice::Lattice;
use crate::model::Model;
use crate::model::derived::TagDerivation;
use crate::model::frames::Frame;
pub(super) use filter::keep_unifying;
pub use meaning::{Meaning, MeaningNode};
use typed::{Fault, Node, TypedGraph};

/// The meaning under the first choice of entries with which features and frames both unify. The
/// inner error says what clashes under the first whose features do.
pub fn evaluate(
    model: &Model,
    view: TagDerivation<'_>,
    lattice: &Lattice,
    budget: &Budget,
) -> Result<Result<Meaning, String>, Failure> {
    let mut outcome = None;
    let solved = solve_where(model, view, lattice, budget, |solution| {
        let found = unify(view, solution);
        let is_final = !matches!(found, Err(Fault::Clash(_)));
        if is_final || outcome.is_none() {
            outcome = Some(found);
        }
        is_final
    });
    match (solved, outcome) {
        (Err(Unsolved::Limit(limit)), _) => Err(limit.into()),
        (_, Some(Ok(meaning))) => Ok(Ok(meaning)),
        (_, Some(Err(Fault::Clash(cause)))) => Ok(Err(cause)),
        (_, Some(Err(Fault::Endless))) => Err(Failure::EndlessFrame),
        (_, None) => Ok(Err("the features do not unify".into())),
    }
}

fn unify<'a>(view: TagDerivation<'a>, solution: &Solution<'a>) -> Result<Meaning, Fault> {
    let frames = &view.tag.frames;
    let mut joiner =
        Joiner { solution, graph: TypedGraph::default(), imported: FxHashMap::default() };
    let (mut roots, mut literals) = (Vec::new(), Vec::new());
    // From the root of the derivation down, so that the frame of the main verb comes first.
    for (step, taken) in view.derivation.steps.iter().enumerate().rev() {
        let Some((clause, (interface, constraint))) =
            view.tag.clause(taken.clause).zip(solution.interface(step))
        else {
            continue;
        };
        let of_tree = frames.trees.get(clause.tree.index());
        for frame in of_tree.into_iter().chain(frames.entries.get(constraint as usize)) {
            let first = joiner.add(frame, interface)?;
            roots.extend(frame.roots.iter().map(|root| first + root));
            literals.extend(frame.literals.iter().map(|it| it.map(|variable| first + variable)));
        }
    }
    joiner.graph.close(frames)?;
    Ok(Meaning::of(&joiner.graph, &roots, &literals, frames))
}

/// Joins frames wherever the features of their trees have been unified.
struct Joiner<'a, 'b> {
    solution: &'b Solution<'a>,
    graph: TypedGraph<'a>,
    /// The node of each value of the features that a frame has been tied to.
    imported: FxHashMap<Cell, Node>,
}

impl<'a> Joiner<'a, '_> {
    /// Returns the node of its variable 0. The others follow it.
    fn add(&mut self, frame: &'a Frame, interface: Cell) -> Result<Node, Fault> {
        let first = self.graph.add_nodes(frame.variables);
        for (variable, name) in &frame.types {
            self.graph.add_type(first + variable, name)?;
        }
        for (variable, atom) in &frame.atoms {
            self.graph.set_atom(first + variable, atom.split('|').collect())?;
        }
        for attribute in &frame.attributes {
            let value = self.graph.follow_or_add(first + attribute.from, &attribute.name)?;
            self.graph.merge(value, first + attribute.to)?;
        }
        let Solution { features, graph, .. } = self.solution;
        for &(feature, cell) in graph.features(interface) {
            let name = &features.names[feature.index()];
            if let Some((_, variable)) = frame.links.iter().find(|(link, _)| link == name) {
                let node = self.import(cell)?;
                self.graph.merge(node, first + variable)?;
            }
        }
        Ok(first)
    }

    fn import(&mut self, cell: Cell) -> Result<Node, Fault> {
        let Solution { features, graph, sets, .. } = self.solution;
        let (cell, value) = graph.resolve(cell);
        if let Some(&known) = self.imported.get(&cell) {
            return Ok(known);
        }
        let node = self.graph.add_nodes(1);
        self.imported.insert(cell, node);
        if let Value::Atoms(set) = value {
            let atoms = sets.atoms(set).iter().map(|&atom| features.atoms[atom as usize].as_str());
            self.graph.set_atom(node, atoms.collect())?;
        }
        for &(feature, below) in graph.arcs_of(value) {
            let slot = self.graph.follow_or_add(node, &features.names[feature.index()])?;
            let below = self.import(below)?;
            self.graph.merge(slot, below)?;
        }
        Ok(node)
    }
}
