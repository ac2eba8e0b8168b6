//! The values of productions as cells of a graph, and back.
//!
//! An atom of the graph stands for any value without variables, such as a whole expression. An
//! expression or a collection that has variables is a **term**: a structure whose slash is the atom
//! of its template, and whose other features are the cells in the holes of that. Since each other
//! structure then has a slash too, no term unifies with one.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::SmallVec;

use crate::base::ids::FeatureId;
use crate::features::atoms::AtomSets;
use crate::features::graph::{self, Cell, Graph};
use crate::model::fcfg::logic::{Fuel, Incomputable};
use crate::model::fcfg::production::SLASH;
use crate::model::fcfg::value::Value;

/// The cell of each variable of one production.
pub type Bindings = SmallVec<[(u32, Cell); 16]>;

#[derive(Default)]
pub struct Store {
    pub graph: Graph,
    /// Each atom is the only one in the set of its own number.
    pub sets: AtomSets,
    atoms: IndexSet<Value, FxBuildHasher>,
    atom_bytes: usize,
    /// Whether a structure without a slash says so, which it need not if no other has one.
    marks_no_slash: bool,
}

impl Store {
    pub fn new(marks_no_slash: bool) -> Self {
        Self { marks_no_slash, ..Self::default() }
    }

    pub fn bytes(&self) -> usize {
        self.atom_bytes
    }

    pub fn atom(&self, number: u32) -> &Value {
        &self.atoms[number as usize]
    }

    fn add_atom(&mut self, value: &Value) -> Cell {
        let number = self.atoms.get_index_of(value).unwrap_or_else(|| {
            self.atom_bytes += 128;
            value.walk(&mut |part| {
                self.atom_bytes += size_of::<Value>();
                if let Value::Logic(logic) = part {
                    logic.walk(&mut |_| self.atom_bytes += size_of::<Value>());
                }
            });
            self.sets.number(vec![self.atoms.len() as u32]);
            self.atoms.insert_full(value.clone()).0
        });
        self.graph.add(graph::Value::Atoms(number as u32))
    }

    /// The arcs come in the order of their features.
    pub fn add_structure<'a>(
        &mut self,
        arcs: impl Iterator<Item = &'a (FeatureId, Value)>,
        bindings: &mut Bindings,
    ) -> Result<Cell, Incomputable> {
        let mut cells = SmallVec::<[(FeatureId, Cell); 32]>::new();
        for (feature, value) in arcs {
            cells.push((*feature, self.add(value, bindings)?));
        }
        if self.marks_no_slash
            && let Err(at) = cells.binary_search_by_key(&SLASH, |arc| arc.0)
        {
            cells.insert(at, (SLASH, self.add_atom(&Value::Truth(false))));
        }
        Ok(self.graph.add_features(&cells))
    }

    fn add(&mut self, value: &Value, bindings: &mut Bindings) -> Result<Cell, Incomputable> {
        Ok(match value {
            Value::Variable(variable) | Value::Reference(variable) => {
                self.variable(*variable, bindings)
            }
            Value::Structure(arcs) => self.add_structure(arcs.iter(), bindings)?,
            Value::Tagged(tag, inner) => {
                let (cell, structure) = (self.variable(*tag, bindings), self.add(inner, bindings)?);
                self.graph.replace(cell, structure);
                structure
            }
            Value::Logic(_) | Value::Collection(..) => {
                let term = value.filled(&mut Fuel::default(), &mut |part, _| {
                    let cell = self.add(part, bindings)?;
                    let is_variable = matches!(part, Value::Variable(_));
                    Ok(if is_variable { Value::Variable(cell) } else { Value::Reference(cell) })
                })?;
                self.add_term(&term)?
            }
            atom => self.add_atom(atom),
        })
    }

    fn variable(&mut self, variable: u32, bindings: &mut Bindings) -> Cell {
        bindings.iter().find(|known| known.0 == variable).map(|known| known.1).unwrap_or_else(
            || {
                let cell = self.graph.add(graph::Value::Free);
                bindings.push((variable, cell));
                cell
            },
        )
    }

    /// The numbers of its variables and references are cells.
    fn add_term(&mut self, term: &Value) -> Result<Cell, Incomputable> {
        if let Value::Variable(cell) = *term {
            return Ok(cell);
        }
        let mut holes = IndexSet::<Cell, FxBuildHasher>::default();
        let template = term.filled(&mut Fuel::default(), &mut |part, _| {
            let (Value::Variable(cell) | Value::Reference(cell)) = *part else {
                return Ok(part.clone());
            };
            Ok(Value::Variable(holes.insert_full(cell).0 as u32))
        })?;
        let template = self.add_atom(&template);
        if holes.is_empty() {
            return Ok(template);
        }
        // Each hole stands twice, since freezing drops a free value that stands only once.
        let twice = holes.into_iter().flat_map(|hole| [hole, hole]);
        let arcs = (SLASH.0..).map(FeatureId).zip([template].into_iter().chain(twice));
        Ok(self.graph.add_features(&Vec::from_iter(arcs)))
    }

    /// The template of a cell that is a term.
    fn template(&self, cell: Cell) -> Option<&Value> {
        let &(SLASH, slash) = self.graph.features(cell).first()? else { return None };
        let graph::Value::Atoms(atom) = self.graph.value(slash) else { return None };
        Some(self.atom(atom)).filter(|it| matches!(it, Value::Logic(_) | Value::Collection(..)))
    }

    /// What a cell is by now. A free one is a variable and a structure is a reference, each with the
    /// number of its cell.
    pub fn read(&self, cell: Cell, fuel: &mut Fuel) -> Result<Value, Incomputable> {
        let (cell, value) = self.graph.resolve(cell);
        match (value, self.template(cell)) {
            (graph::Value::Free, _) => Ok(Value::Variable(cell)),
            // The copy is paid for, since a value can double with each word.
            (graph::Value::Atoms(atom), _) => {
                self.atom(atom).filled(fuel, &mut |part, _| Ok(part.clone()))
            }
            (_, None) => Ok(Value::Reference(cell)),
            (_, Some(template)) => template.filled(fuel, &mut |hole, fuel| match *hole {
                Value::Variable(hole) => {
                    self.read(self.graph.features(cell)[1 + 2 * hole as usize].1, fuel)
                }
                _ => Ok(hole.clone()),
            }),
        }
    }

    /// Computes all terms under some cells, as far as their variables are bound.
    pub fn compute(&mut self, roots: &[Cell]) -> Result<(), Incomputable> {
        let (mut open, mut seen) = (roots.to_vec(), FxHashSet::default());
        while let Some(cell) = open.pop() {
            let (mut cell, _) = self.graph.resolve(cell);
            if self.graph.features(cell).is_empty() || !seen.insert(cell) {
                continue;
            }
            if self.template(cell).is_some() {
                let computed = self.add_term(&self.read(cell, &mut Fuel::default())?)?;
                self.graph.replace(cell, computed);
                cell = computed;
                seen.insert(cell);
            }
            open.extend(self.graph.features(cell).iter().map(|arc| arc.1));
        }
        Ok(())
    }
}
