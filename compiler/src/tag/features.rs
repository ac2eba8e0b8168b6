//! Builds feature structures from what a reader finds.

use rangeguide_runtime::base::ids::FeatureId;
use rangeguide_runtime::features::atoms::AtomSets;
use rangeguide_runtime::features::frozen::Freezer;
use rangeguide_runtime::features::graph::{Cell, Graph, Value};
use rangeguide_runtime::model::features::{Constraint, Features, Target};
use rangeguide_text::diagnostics::Diagnostic;
use rustc_hash::FxHashMap;

use super::interner::Interner;
use super::mentions::Mentions;

/// Building a structure takes the square of its features in memory.
const MOST_NAMES: u32 = 2000;

/// Works on one group of structures at a time, within which variables are shared.
pub struct FeatureBuilder {
    /// A reader adds each name where it finds it.
    pub written_features: Mentions,
    pub written_values: Mentions,
    names: Interner<String>,
    atoms: Interner<String>,
    sets: AtomSets,
    constraints: Interner<Constraint>,
    inflections: Interner<Vec<u32>>,
    graph: Graph,
    variables: FxHashMap<String, Cell>,
    /// The first thing that went wrong in this group.
    fault: Option<String>,
}

impl Default for FeatureBuilder {
    fn default() -> Self {
        let mut builder = Self {
            written_features: Mentions::default(),
            written_values: Mentions::default(),
            names: Interner::default(),
            atoms: Interner::default(),
            sets: AtomSets::default(),
            constraints: Interner::default(),
            inflections: Interner::default(),
            graph: Graph::default(),
            variables: FxHashMap::default(),
            fault: None,
        };
        // Number 0 of each says nothing.
        let nothing = builder.finish(&[]).unwrap_or_default();
        builder.inflection(&nothing);
        builder.constraint(Vec::new(), nothing, String::new());
        builder
    }
}

impl FeatureBuilder {
    pub fn structure(&mut self) -> Cell {
        self.graph.add_structure()
    }

    pub fn free(&mut self) -> Cell {
        self.graph.add(Value::Free)
    }

    pub fn variable(&mut self, name: &str) -> Cell {
        *self.variables.entry(name.into()).or_insert_with(|| self.graph.add(Value::Free))
    }

    /// `None` if this group has not used it.
    pub fn known_variable(&self, name: &str) -> Option<Cell> {
        self.variables.get(name).copied()
    }

    /// Any one of these atoms.
    pub fn one_of<'a>(&mut self, atoms: impl IntoIterator<Item = &'a str>) -> Cell {
        let atoms = atoms.into_iter().map(|atom| self.atoms.number(atom)).collect();
        self.graph.add(Value::Atoms(self.sets.number(atoms)))
    }

    /// The value of a feature, which is added if it is missing.
    pub fn feature(&mut self, cell: Cell, name: &str) -> Cell {
        let feature = FeatureId(self.names.number(name));
        if feature.0 >= MOST_NAMES {
            let fault = || format!("they have more than {MOST_NAMES} names, which is the limit");
            self.fault.get_or_insert_with(fault);
            return self.free();
        }
        if let Some(&(_, known)) = self.graph.features(cell).iter().find(|(id, _)| *id == feature) {
            return known;
        }
        let value = self.graph.add(Value::Free);
        if self.graph.set(cell, feature, value, &mut self.sets).is_err() {
            self.fault.get_or_insert_with(|| format!("an atom cannot have the feature `{name}`"));
        }
        value
    }

    pub fn unify(&mut self, one: Cell, other: Cell) {
        if self.fault.is_none()
            && let Err(clash) = self.graph.unify(one, other, &mut self.sets)
        {
            let atoms: Vec<String> = self.atoms.values.iter().cloned().collect();
            let [one, other] = clash.values.map(|value| value.spelled(&atoms, &self.sets));
            self.fault = Some(format!("one value would have to be both {one} and {other}"));
        }
    }

    /// Adds a copy of structures that were finished before.
    pub fn copy(&mut self, frozen: &[u32]) -> Vec<Cell> {
        let mut roots = Vec::new();
        self.graph.thaw(frozen, &mut roots);
        roots
    }

    /// Adds a copy of an inflection. That of one whose flags clash says nothing.
    pub fn copy_of_inflection(&mut self, inflection: u32) -> Cell {
        let frozen = self.inflections.values[inflection as usize].clone();
        let root = (!frozen.is_empty()).then(|| self.copy(&frozen).pop()).flatten();
        root.unwrap_or_else(|| self.structure())
    }

    /// Ends the group. The error says why its equations have no solution.
    pub fn finish(&mut self, roots: &[Cell]) -> Result<Vec<u32>, String> {
        let frozen = match self.fault.take() {
            Some(fault) => Err(fault),
            None => Freezer::default()
                .freeze(&self.graph, roots, &[], &self.sets)
                .map(<[u32]>::to_vec)
                .map_err(|error| error.to_string()),
        };
        self.abandon();
        frozen
    }

    /// Drops the group, as after an error in its text.
    pub fn abandon(&mut self) {
        self.graph.clear();
        self.variables.clear();
        self.fault = None;
    }

    pub fn inflection(&mut self, frozen: &[u32]) -> u32 {
        self.inflections.number(frozen)
    }

    pub fn constraint(
        &mut self,
        targets: Vec<Target>,
        structures: Vec<u32>,
        semantics: String,
    ) -> u32 {
        self.constraints.number(&Constraint { targets, structures, semantics })
    }

    /// Of the features and the values that stand only once.
    pub fn warnings(&self) -> impl Iterator<Item = Diagnostic> {
        let features = self.written_features.warning("feature");
        features.into_iter().chain(self.written_values.warning("value"))
    }

    /// All but the trees and the start.
    pub fn into_tables(self) -> Features {
        Features {
            names: self.names.into_vec(),
            atoms: self.atoms.into_vec(),
            atom_sets: self.sets.into_sets(),
            constraints: self.constraints.into_vec(),
            inflections: self.inflections.values.into_iter().collect(),
            ..Features::default()
        }
    }
}
