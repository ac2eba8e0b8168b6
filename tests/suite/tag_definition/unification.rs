//! Unification of structures without cycles.

use std::collections::{BTreeMap, BTreeSet};

use super::grammar::{Structure, Value, joined};

/// A structure as written, and a number for the scope of its variables.
pub type Scoped<'a> = (usize, &'a Structure);

#[derive(Clone)]
enum Cell {
    Unknown,
    SameAs(usize),
    OneOf(BTreeSet<char>),
    Features(BTreeMap<char, usize>),
}

#[derive(Default)]
pub struct Cells {
    cells: Vec<Cell>,
    variables: BTreeMap<(usize, char), usize>,
}

impl Cells {
    /// `None` if they clash.
    pub fn unify_all(&mut self, structures: &[Scoped<'_>]) -> Option<usize> {
        let whole = self.add(Cell::Unknown);
        for &(scope, structure) in structures {
            let part = self.structure(scope, structure);
            self.unify(whole, part)?;
        }
        Some(whole)
    }

    /// Such as `[f=x|y,n=[g=z]]`. What has no value is left out.
    pub fn spell(&self, cell: usize) -> Option<String> {
        match &self.cells[cell] {
            Cell::Unknown => None,
            Cell::SameAs(other) => self.spell(*other),
            Cell::OneOf(atoms) => Some(joined(atoms, "|")),
            Cell::Features(features) => {
                let pair = |(name, &value)| Some(format!("{name}={}", self.spell(value)?));
                let pairs = joined(features.iter().filter_map(pair), ",");
                (!pairs.is_empty()).then(|| format!("[{pairs}]"))
            }
        }
    }

    fn add(&mut self, cell: Cell) -> usize {
        self.cells.push(cell);
        self.cells.len() - 1
    }

    fn structure(&mut self, scope: usize, structure: &Structure) -> usize {
        let features = structure.iter().map(|(name, v)| (*name, self.value(scope, v))).collect();
        self.add(Cell::Features(features))
    }

    fn value(&mut self, scope: usize, value: &Value) -> usize {
        match value {
            Value::OneOf(atoms) => self.add(Cell::OneOf(atoms.iter().copied().collect())),
            Value::Nested(inner) => self.structure(scope, inner),
            Value::Variable(name) => {
                let fresh = self.add(Cell::Unknown);
                *self.variables.entry((scope, *name)).or_insert(fresh)
            }
        }
    }

    fn find(&self, cell: usize) -> usize {
        if let Cell::SameAs(other) = self.cells[cell] { self.find(other) } else { cell }
    }

    fn unify(&mut self, one: usize, other: usize) -> Option<()> {
        let (one, other) = (self.find(one), self.find(other));
        if one == other {
            return Some(());
        }
        let absorbed = std::mem::replace(&mut self.cells[other], Cell::SameAs(one));
        self.cells[one] = match (self.cells[one].clone(), absorbed) {
            (Cell::Unknown, known) | (known, Cell::Unknown) => known,
            (Cell::OneOf(left), Cell::OneOf(right)) if !left.is_disjoint(&right) => {
                Cell::OneOf(&left & &right)
            }
            (Cell::Features(mut left), Cell::Features(right)) => {
                for (name, value) in right {
                    self.unify(*left.entry(name).or_insert(value), value)?;
                }
                Cell::Features(left)
            }
            _ => return None,
        };
        Some(())
    }
}
