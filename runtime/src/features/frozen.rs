//! Feature structures as flat lists of numbers, in which equal structures are equal lists.
//!
//! A list holds several structures that may share values: their number, then each in preorder.

use super::atoms::AtomSets;
use super::graph::{Cell, Graph, Value};
use crate::ids::FeatureId;

/// Structures that nest deeper or hold more are taken to grow for ever.
pub const MOST_DEPTH: u32 = 200;
const MOST_CELLS: usize = 100_000;

// A node is a kind in its two lowest bits, then this flag, and above that its payload.
const FREE: u32 = 0;
const REFERENCE: u32 = 1;
const ATOMS: u32 = 2;
const FEATURES: u32 = 3;
const SHARED: u32 = 4;
const PAYLOAD: u32 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unfreezable {
    #[error("a feature structure is cyclic: it contains itself")]
    Cyclic,
    #[error(
        "a feature structure keeps growing: it is over {MOST_DEPTH} levels deep or has over {MOST_CELLS} values"
    )]
    Growing,
}

pub fn root_count(frozen: &[u32]) -> usize {
    frozen[0] as usize
}

impl Graph {
    /// Adds a copy of frozen structures, and their roots to `roots`.
    pub fn thaw(&mut self, frozen: &[u32], roots: &mut Vec<Cell>) {
        let mut thawer = Thawer { rest: &frozen[1..], shared: smallvec::SmallVec::new() };
        roots.extend((0..root_count(frozen)).map(|_| thawer.node(self)));
    }
}

struct Thawer<'a> {
    rest: &'a [u32],
    shared: smallvec::SmallVec<[Cell; 64]>,
}

impl Thawer<'_> {
    #[inline]
    fn next(&mut self) -> u32 {
        let word = self.rest[0];
        self.rest = &self.rest[1..];
        word
    }

    fn node(&mut self, graph: &mut Graph) -> Cell {
        let word = self.next();
        let (payload, start) = (word >> PAYLOAD, graph.arcs.len());
        let cell = graph.add(match word & 3 {
            REFERENCE => return self.shared[payload as usize],
            FREE => Value::Free,
            ATOMS => Value::Atoms(payload),
            _ => Value::Features { start: start as u32, end: start as u32 + payload },
        });
        if word & SHARED != 0 {
            self.shared.push(cell);
        }
        if word & 3 == FEATURES {
            graph.arcs.resize(start + payload as usize, (FeatureId(0), 0));
            for arc in start..start + payload as usize {
                graph.arcs[arc] = (FeatureId(self.next()), self.node(graph));
            }
        }
        cell
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Unseen,
    Entered,
    Once,
    Shared,
    Numbered(u32),
}

/// Scratch memory for freezing.
#[derive(Default)]
pub struct Freezer {
    marks: Vec<Mark>,
    shared: u32,
    frozen: Vec<u32>,
}

impl Freezer {
    /// Leaves out what says nothing: a feature whose value is free and stands nowhere else.
    pub fn freeze(
        &mut self,
        graph: &Graph,
        roots: &[Cell],
        sets: &AtomSets,
    ) -> Result<&[u32], Unfreezable> {
        self.check(graph, roots)?;
        self.shared = 0;
        self.frozen.clear();
        self.frozen.push(roots.len() as u32);
        roots.iter().for_each(|&root| self.write(graph, root, sets));
        Ok(&self.frozen)
    }

    /// Whether the structures could be frozen.
    pub fn check(&mut self, graph: &Graph, roots: &[Cell]) -> Result<(), Unfreezable> {
        if graph.cell_count() > MOST_CELLS * roots.len().max(1) {
            return Err(Unfreezable::Growing);
        }
        self.marks.clear();
        self.marks.resize(graph.cell_count(), Mark::Unseen);
        roots.iter().try_for_each(|&root| self.mark(graph, root, 0))
    }

    #[inline]
    fn mark(&mut self, graph: &Graph, cell: Cell, depth: u32) -> Result<(), Unfreezable> {
        let cell = graph.find(cell);
        self.marks[cell as usize] = match (self.marks[cell as usize], graph.features(cell)) {
            (Mark::Entered, _) => return Err(Unfreezable::Cyclic),
            (Mark::Unseen, []) => Mark::Once,
            (Mark::Unseen, _) if depth == MOST_DEPTH => return Err(Unfreezable::Growing),
            (Mark::Unseen, features) => {
                self.marks[cell as usize] = Mark::Entered;
                features.iter().try_for_each(|&(_, value)| self.mark(graph, value, depth + 1))?;
                Mark::Once
            }
            _ => Mark::Shared,
        };
        Ok(())
    }

    fn write(&mut self, graph: &Graph, cell: Cell, sets: &AtomSets) {
        let cell = graph.find(cell);
        let value = graph.value(cell);
        let shared = match (self.marks[cell as usize], value) {
            // One atom can never change, so it does not matter who shares it.
            (_, Value::Atoms(set)) if sets.atoms(set).len() == 1 => 0,
            (Mark::Numbered(number), _) => return self.frozen.push(number << PAYLOAD | REFERENCE),
            (Mark::Shared, _) => {
                self.marks[cell as usize] = Mark::Numbered(self.shared);
                self.shared += 1;
                SHARED
            }
            _ => 0,
        };
        let header = self.frozen.len();
        self.frozen.push(
            shared
                | match value {
                    Value::Free => FREE,
                    Value::Atoms(set) => set << PAYLOAD | ATOMS,
                    Value::Features { .. } => FEATURES,
                },
        );
        for &(feature, value) in graph.features(cell) {
            let value = graph.find(value);
            if self.marks[value as usize] != Mark::Once || graph.value(value) != Value::Free {
                self.frozen[header] += 1 << PAYLOAD;
                self.frozen.push(feature.0);
                self.write(graph, value, sets);
            }
        }
    }
}
