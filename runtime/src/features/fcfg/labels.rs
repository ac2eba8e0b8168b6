//! The features of the nodes of one tree, with all that parsing has left out.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::store::{Bindings, Store};
use crate::base::budget::Budget;
use crate::base::ids::PredicateId;
use crate::features::Failure;
use crate::features::graph::Cell;
use crate::model::derivation::Derivation;
use crate::model::fcfg::logic::{Fuel, Incomputable};
use crate::model::fcfg::production::{Fcfg, NameSet, Names, SLASH};
use crate::model::fcfg::value::Value;

/// When the features of a node are looked at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Moment {
    /// When all below it has been unified. These are the labels of NLTK's trees.
    Built,
    /// When the whole tree has been.
    Final,
}

pub struct Labels {
    pub names: Names,
    /// A structure for each step of the derivation, without the name of its category.
    pub of_steps: Vec<Value>,
}

/// `None` if the derivation does not unify, as may be after a parse without features.
pub fn labels(
    fcfg: &Fcfg,
    start: PredicateId,
    derivation: &Derivation,
    moment: Moment,
    budget: &Budget,
) -> Result<Option<Labels>, Failure> {
    let mut reader = Reader { store: Store::new(true), ..Reader::default() };
    let (mut heads, mut of_steps) = (Vec::<Cell>::new(), Vec::new());
    for step in &derivation.steps {
        budget.check(reader.bytes())?;
        let (mut bindings, mut cells) = (Bindings::new(), Vec::new());
        for category in &fcfg.productions[step.clause.index()] {
            cells.push(reader.store.add_structure(category.features.iter(), &mut bindings)?);
        }
        let name = |&(variable, cell): &(u32, Cell)| {
            (cell, fcfg.names.variables[variable as usize].clone())
        };
        reader.written.extend(bindings.iter().map(name));
        let Store { graph, sets, .. } = &mut reader.store;
        let mut calls = cells[1..].iter().zip(&step.children);
        if calls.any(|(&call, &child)| graph.unify(call, heads[child as usize], sets).is_err()) {
            return Ok(None);
        }
        reader.store.compute(&cells[..1])?;
        heads.push(cells[0]);
        if moment == Moment::Built {
            reader.taken.clear();
            reader.variables.clear();
            of_steps.push(reader.label(cells[0])?);
        }
    }
    if moment == Moment::Final {
        if let Some((_, category)) = fcfg.start.as_ref().filter(|it| it.0 == start) {
            let asked =
                reader.store.add_structure(category.features.iter(), &mut Bindings::new())?;
            let Store { graph, sets, .. } = &mut reader.store;
            if graph.unify(heads[derivation.root()], asked, sets).is_err() {
                return Ok(None);
            }
        }
        // From the root on, which so keeps the plain names of its variables.
        for &head in heads.iter().rev() {
            budget.check(reader.bytes())?;
            of_steps.push(reader.label(head)?);
        }
        of_steps.reverse();
    }
    let names = Names { features: fcfg.names.features.clone(), variables: reader.names };
    Ok(Some(Labels { names, of_steps }))
}

#[derive(Default)]
struct Reader {
    store: Store,
    /// The name that each variable has in its production.
    written: FxHashMap<Cell, Arc<str>>,
    names: NameSet,
    /// The number among `names` of each free cell so far, and the names that those have.
    variables: FxHashMap<Cell, u32>,
    taken: NameSet,
    /// For the structures of one label, how often each is met, and the tags of those met again.
    uses: FxHashMap<Cell, u32>,
    tags: FxHashMap<Cell, u32>,
    values_read: usize,
}

impl Reader {
    fn bytes(&self) -> usize {
        self.store.bytes() + size_of::<Value>() * self.values_read
    }

    fn label(&mut self, head: Cell) -> Result<Value, Incomputable> {
        self.uses.clear();
        self.tags.clear();
        let mut open = vec![head];
        while let Some(cell) = open.pop() {
            let (cell, _) = self.store.graph.resolve(cell);
            let uses = self.uses.entry(cell).or_default();
            *uses += 1;
            if *uses == 1 {
                open.extend(self.store.graph.features(cell).iter().map(|arc| arc.1));
            }
        }
        let mut fuel = Fuel::default();
        let label = self.value(head, &mut fuel);
        self.values_read += fuel.spent();
        label
    }

    fn value(&mut self, cell: Cell, fuel: &mut Fuel) -> Result<Value, Incomputable> {
        self.store.read(cell, fuel)?.filled(fuel, &mut |part, fuel| match *part {
            Value::Variable(cell) => Ok(Value::Variable(self.variable(cell))),
            Value::Reference(cell) => self.structure(cell, fuel),
            _ => Ok(part.clone()),
        })
    }

    fn structure(&mut self, cell: Cell, fuel: &mut Fuel) -> Result<Value, Incomputable> {
        if let Some(&tag) = self.tags.get(&cell) {
            return Ok(Value::Reference(tag));
        }
        let tag = (self.uses.get(&cell) > Some(&1)).then(|| self.tags.len() as u32 + 1);
        self.tags.extend(tag.map(|tag| (cell, tag)));
        let mut arcs = Vec::new();
        for (feature, value) in self.store.graph.features(cell).to_vec() {
            let arc = (feature, self.value(value, fuel)?);
            arcs.extend((arc != (SLASH, Value::Truth(false))).then_some(arc));
        }
        let structure = Value::Structure(arcs);
        Ok(match tag {
            Some(tag) => Value::Tagged(tag, structure.into()),
            None => structure,
        })
    }

    /// Variables of one name are told apart by a number, as in NLTK.
    fn variable(&mut self, cell: Cell) -> u32 {
        *self.variables.entry(cell).or_insert_with(|| {
            let written = self.written.get(&cell).map_or("?x", |name| name);
            let stem = written.trim_end_matches(|c: char| c.is_ascii_digit());
            let (mut name, mut number) = (Arc::from(written), 1);
            while !self.taken.insert(Arc::clone(&name)) {
                number += 1;
                name = format!("{stem}{number}").into();
            }
            self.names.insert_full(name).0 as u32
        })
    }
}
