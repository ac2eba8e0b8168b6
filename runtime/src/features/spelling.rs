//! Frozen structures as text, with numbered variables for what they share.

use rustc_hash::FxHashMap;

use super::atoms::AtomSets;
use super::graph::{Cell, Graph, Value};
use crate::model::features::Features;

pub struct Speller<'a> {
    features: &'a Features,
    sets: AtomSets,
    graph: Graph,
    /// How many features and roots have each value.
    uses: FxHashMap<Cell, u32>,
    variables: FxHashMap<Cell, usize>,
}

impl<'a> Speller<'a> {
    pub fn new(features: &'a Features) -> Self {
        let (graph, uses, variables) = Default::default();
        Self { features, sets: AtomSets::from_sets(&features.atom_sets), graph, uses, variables }
    }

    /// Each structure of the list, such as `[agr=?1:[num=sg], case=acc|nom]`. A variable has its
    /// value where it stands first. `None` if the list is empty, since its equations clash.
    pub fn spell(&mut self, frozen: &[u32]) -> Option<Vec<String>> {
        frozen.first()?;
        let mut roots = Vec::new();
        self.graph.clear();
        self.uses.clear();
        self.variables.clear();
        self.graph.thaw(frozen, &mut roots);
        roots.iter().for_each(|&root| self.count_uses(root));
        Some(roots.into_iter().map(|root| self.value(root)).collect())
    }

    fn count_uses(&mut self, cell: Cell) {
        let uses = self.uses.entry(cell).or_default();
        *uses += 1;
        if *uses == 1 {
            self.graph.features(cell).to_vec().iter().for_each(|&(_, it)| self.count_uses(it));
        }
    }

    fn value(&mut self, cell: Cell) -> String {
        if let Some(number) = self.variables.get(&cell) {
            return format!("?{number}");
        }
        let number = self.variables.len() + 1;
        let is_shared = self.uses[&cell] > 1;
        self.variables.extend(is_shared.then_some((cell, number)));
        let value = match self.graph.value(cell) {
            Value::Free if is_shared => return format!("?{number}"),
            atoms @ Value::Atoms(_) => atoms.spelled(&self.features.atoms, &self.sets),
            Value::Free | Value::Features { .. } => {
                let names = &self.features.names;
                let mut arcs = self.graph.features(cell).to_vec();
                arcs.sort_by_key(|(feature, _)| &names[feature.index()]);
                let pairs = arcs.into_iter().map(|(feature, value)| {
                    format!("{}={}", names[feature.index()], self.value(value))
                });
                format!("[{}]", pairs.collect::<Vec<_>>().join(", "))
            }
        };
        if is_shared { format!("?{number}:{value}") } else { value }
    }
}
