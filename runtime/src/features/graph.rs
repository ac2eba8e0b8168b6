//! Feature structures as a graph that can be unified in place.

use super::atoms::AtomSets;
use crate::base::ids::FeatureId;

/// A node of the graph.
pub type Cell = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    Free,
    /// One of a set of atoms.
    Atoms(u32),
    /// A stretch of the arcs of the graph, sorted by feature.
    Features {
        start: u32,
        end: u32,
    },
}

impl Value {
    /// For a message: its atoms, as in `acc|nom`.
    pub fn spelled(self, atoms: &[String], sets: &AtomSets) -> String {
        let Self::Atoms(set) = self else { return "a structure".into() };
        let mut names: Vec<&str> =
            sets.atoms(set).iter().map(|&atom| atoms[atom as usize].as_str()).collect();
        names.sort_unstable();
        names.join("|")
    }
}

/// Two values that do not unify.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clash {
    /// The features that lead to them, innermost first.
    pub path: smallvec::SmallVec<[FeatureId; 4]>,
    pub values: [Value; 2],
}

#[derive(Clone, Default)]
pub struct Graph {
    /// Each cell's way to the one that it has been merged with, and its value if that is itself.
    cells: Vec<(Cell, Value)>,
    pub(super) arcs: Vec<(FeatureId, Cell)>,
}

impl Graph {
    pub fn clear(&mut self) {
        self.cells.clear();
        self.arcs.clear();
    }

    pub(super) fn cell_count(&self) -> usize {
        self.cells.len()
    }

    #[inline]
    pub fn add(&mut self, value: Value) -> Cell {
        let cell = self.cells.len() as Cell;
        self.cells.push((cell, value));
        cell
    }

    /// A structure with no features yet. Unlike a free cell, it clashes with an atom.
    pub fn add_structure(&mut self) -> Cell {
        self.add(Value::Features { start: 0, end: 0 })
    }

    /// The arcs are sorted by feature.
    pub(super) fn add_features(&mut self, arcs: &[(FeatureId, Cell)]) -> Cell {
        let start = self.arcs.len() as u32;
        self.arcs.extend_from_slice(arcs);
        self.add(Value::Features { start, end: self.arcs.len() as u32 })
    }

    /// Whatever has one cell for its value gets the other instead.
    pub(super) fn replace(&mut self, cell: Cell, by: Cell) {
        let (cell, by) = (self.resolve(cell).0, self.resolve(by).0);
        self.cells[cell as usize].0 = by;
    }

    #[inline]
    pub fn value(&self, cell: Cell) -> Value {
        self.resolve(cell).1
    }

    /// The cell that stands for all that this one has been merged with, and its value.
    #[inline]
    pub(super) fn resolve(&self, mut cell: Cell) -> (Cell, Value) {
        loop {
            match self.cells[cell as usize] {
                found if found.0 == cell => return found,
                (parent, _) => cell = parent,
            }
        }
    }

    /// The features of a structure, in order.
    #[inline]
    pub fn features(&self, cell: Cell) -> &[(FeatureId, Cell)] {
        self.arcs_of(self.value(cell))
    }

    #[inline]
    pub(super) fn arcs_of(&self, value: Value) -> &[(FeatureId, Cell)] {
        match value {
            Value::Features { start, end } => &self.arcs[start as usize..end as usize],
            Value::Free | Value::Atoms(_) => &[],
        }
    }

    /// Gives a cell one feature with this value, by unification.
    pub fn set(
        &mut self,
        cell: Cell,
        feature: FeatureId,
        value: Cell,
        sets: &mut AtomSets,
    ) -> Result<(), Clash> {
        let start = self.arcs.len() as u32;
        self.arcs.push((feature, value));
        let single = self.add(Value::Features { start, end: start + 1 });
        self.unify(cell, single, sets)
    }

    /// A clash leaves the structures half merged. The recursion is no deeper than the structures.
    pub fn unify(&mut self, one: Cell, other: Cell, sets: &mut AtomSets) -> Result<(), Clash> {
        let ((one, one_value), (other, other_value)) = (self.resolve(one), self.resolve(other));
        if one == other {
            return Ok(());
        }
        let values = [one_value, other_value];
        let clash = || Clash { path: smallvec::SmallVec::new(), values };
        self.cells[other as usize].0 = one;
        self.cells[one as usize].1 = match values {
            [Value::Free, value] | [value, Value::Free] => value,
            [Value::Atoms(a), Value::Atoms(b)] => {
                Value::Atoms(sets.intersection(a, b).ok_or_else(clash)?)
            }
            [
                Value::Features { start: a, end: a_end },
                Value::Features { start: b, end: b_end },
            ] => {
                return self.merge(
                    one,
                    a as usize..a_end as usize,
                    b as usize..b_end as usize,
                    sets,
                );
            }
            _ => return Err(clash()),
        };
        Ok(())
    }

    /// Unifies all that can be, and counts the features of the two structures that clash. Those
    /// keep their values from `one`.
    pub fn force(&mut self, one: Cell, other: Cell, sets: &mut AtomSets) -> u32 {
        let in_both = |&(feature, value): &(FeatureId, Cell)| {
            let (_, other) = self.features(other).iter().find(|(name, _)| *name == feature)?;
            Some((value, *other))
        };
        let mut pairs: Vec<(Cell, Cell)> = self.features(one).iter().filter_map(in_both).collect();
        pairs.push((one, other));
        pairs.into_iter().map(|(one, other)| u32::from(self.unify(one, other, sets).is_err())).sum()
    }

    fn merge(
        &mut self,
        cell: Cell,
        one: std::ops::Range<usize>,
        other: std::ops::Range<usize>,
        sets: &mut AtomSets,
    ) -> Result<(), Clash> {
        // The union of the arcs is in place before any value is unified, since that may lead back here.
        let start = self.arcs.len() as u32;
        let mut common = smallvec::SmallVec::<[(FeatureId, Cell, Cell); 16]>::new();
        let (mut a, mut b) = (one.start, other.start);
        while a < one.end && b < other.end {
            let (first, second) = (self.arcs[a], self.arcs[b]);
            self.arcs.push(if first.0 <= second.0 { first } else { second });
            if first.0 == second.0 {
                common.push((first.0, first.1, second.1));
            }
            a += usize::from(first.0 <= second.0);
            b += usize::from(second.0 <= first.0);
        }
        self.arcs.extend_from_within(a..one.end);
        self.arcs.extend_from_within(b..other.end);
        self.cells[cell as usize].1 = Value::Features { start, end: self.arcs.len() as u32 };
        for (feature, one, other) in common {
            self.unify(one, other, sets).map_err(|mut clash| {
                clash.path.push(feature);
                clash
            })?;
        }
        Ok(())
    }
}
