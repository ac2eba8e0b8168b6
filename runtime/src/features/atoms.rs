//! Atomic values, and disjunctions of them.

use rustc_hash::FxHashMap;

use crate::base::jagged::Jagged;

/// Sets of atoms, each stored once, so that equal sets have equal numbers.
#[derive(Clone, Default)]
pub struct AtomSets {
    sets: Jagged<u32>,
    numbers: FxHashMap<Vec<u32>, u32>,
    intersections: FxHashMap<(u32, u32), Option<u32>>,
}

impl AtomSets {
    pub fn from_sets(sets: &Jagged<u32>) -> Self {
        let numbers = sets.iter().map(<[u32]>::to_vec).zip(0..).collect();
        Self { sets: sets.clone(), numbers, intersections: FxHashMap::default() }
    }

    pub fn into_sets(self) -> Jagged<u32> {
        self.sets
    }

    pub fn number(&mut self, mut atoms: Vec<u32>) -> u32 {
        atoms.sort_unstable();
        atoms.dedup();
        *self.numbers.entry(atoms).or_insert_with_key(|atoms| {
            self.sets.push(atoms.iter().copied());
            self.sets.len() as u32 - 1
        })
    }

    #[inline]
    pub fn atoms(&self, set: u32) -> &[u32] {
        &self.sets[set as usize]
    }

    /// `None` if they have no atom in common.
    #[inline]
    pub fn intersection(&mut self, one: u32, other: u32) -> Option<u32> {
        match (self.atoms(one), self.atoms(other)) {
            _ if one == other => return Some(one),
            ([atom], many) => return many.contains(atom).then_some(one),
            (many, [atom]) => return many.contains(atom).then_some(other),
            _ => {}
        }
        if let Some(&known) = self.intersections.get(&(one, other)) {
            return known;
        }
        let common: Vec<u32> = self
            .atoms(one)
            .iter()
            .copied()
            .filter(|atom| self.atoms(other).contains(atom))
            .collect();
        let common = (!common.is_empty()).then(|| self.number(common));
        self.intersections.insert((one, other), common);
        common
    }
}
