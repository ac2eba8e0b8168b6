//! Feature structures as flat lists of numbers, in which equal structures are equal lists.
//!
//! A list holds several structures that may share values: their number, then each in preorder.

use super::atoms::AtomSets;
use super::graph::{Cell, Graph, Value};
use crate::base::ids::FeatureId;

/// Structures that nest deeper or hold more are taken to grow for ever.
pub const MOST_DEPTH: u32 = 200;
const MOST_CELLS: usize = 100_000;

// A node is a kind in its two lowest bits, and above that its payload. A reference holds the
// number of an earlier node, among those that are no references.
const FREE: u32 = 0;
const REFERENCE: u32 = 1;
const ATOMS: u32 = 2;
const FEATURES: u32 = 3;
const KIND: u32 = 3;
const PAYLOAD: u32 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unfreezable {
    #[error("a feature structure is cyclic: it contains itself")]
    Cyclic,
    #[error(
        "a feature structure keeps growing: it is over {MOST_DEPTH} levels deep or has over {MOST_CELLS} values"
    )]
    Growing,
}

#[inline]
pub fn root_count(frozen: &[u32]) -> usize {
    frozen[0] as usize
}

/// Tells whether lists from a file are frozen structures, which can be thawed.
pub(crate) struct Inspector {
    features: usize,
    atom_sets: usize,
    /// How deep each node so far reaches, through references too. `OPEN` until its end.
    heights: Vec<u32>,
}

impl Inspector {
    const OPEN: u32 = u32::MAX;

    /// The numbers of features and of sets of atoms.
    pub fn new(features: usize, atom_sets: usize) -> Self {
        Self { features, atom_sets, heights: Vec::new() }
    }

    /// `None` if the list is malformed.
    pub fn root_count(&mut self, mut frozen: &[u32]) -> Option<usize> {
        self.heights.clear();
        let roots = *frozen.split_off_first()?;
        (0..roots).try_for_each(|_| self.height(&mut frozen, 0).map(drop))?;
        (frozen.is_empty() && self.heights.len() <= MOST_CELLS).then_some(roots as usize)
    }

    #[inline(always)]
    fn height(&mut self, rest: &mut &[u32], depth: u32) -> Option<u32> {
        let word = *rest.split_off_first()?;
        let payload = (word >> PAYLOAD) as usize;
        match word & KIND {
            REFERENCE => self.heights.get(payload).copied().filter(|&known| known != Self::OPEN),
            FEATURES => self.structure(rest, payload, depth + 1),
            kind => {
                self.heights.push(0);
                (kind == FREE || payload < self.atom_sets).then_some(0)
            }
        }
    }

    fn structure(&mut self, rest: &mut &[u32], features: usize, depth: u32) -> Option<u32> {
        let (node, mut height) = (self.heights.len(), 0);
        self.heights.push(Self::OPEN);
        for _ in 0..features {
            if depth > MOST_DEPTH || *rest.split_off_first()? as usize >= self.features {
                return None;
            }
            height = height.max(self.height(rest, depth)? + 1);
        }
        self.heights[node] = height;
        // Freezing does not measure what it has seen before, so that shared values may reach deeper.
        (height <= 5 * MOST_DEPTH).then_some(height)
    }
}

impl Graph {
    /// Adds a copy of frozen structures, and their roots to `roots`.
    pub fn thaw(&mut self, frozen: &[u32], roots: &mut Vec<Cell>) {
        let mut thawer =
            Thawer { frozen, next: 1, first_cell: self.cell_count() as Cell, graph: self };
        roots.extend((0..root_count(frozen)).map(|_| thawer.node()));
    }
}

struct Thawer<'a> {
    frozen: &'a [u32],
    next: usize,
    graph: &'a mut Graph,
    first_cell: Cell,
}

impl Thawer<'_> {
    #[inline(always)]
    fn word(&mut self) -> u32 {
        self.next += 1;
        self.frozen[self.next - 1]
    }

    #[inline(always)]
    fn node(&mut self) -> Cell {
        let word = self.word();
        match word & KIND {
            REFERENCE => self.first_cell + (word >> PAYLOAD),
            FREE => self.graph.add(Value::Free),
            ATOMS => self.graph.add(Value::Atoms(word >> PAYLOAD)),
            _ => self.structure((word >> PAYLOAD) as usize),
        }
    }

    fn structure(&mut self, features: usize) -> Cell {
        let start = self.graph.arcs.len();
        let cell =
            self.graph.add(Value::Features { start: start as u32, end: (start + features) as u32 });
        self.graph.arcs.resize(start + features, (FeatureId(0), 0));
        for arc in start..start + features {
            self.graph.arcs[arc] = (FeatureId(self.word()), self.node());
        }
        cell
    }
}

// What is known of a cell. From `WRITTEN` on, the rest is the number of its node.
const UNSEEN: u32 = 0;
const ENTERED: u32 = 1;
const ONCE: u32 = 2;
const SHARED: u32 = 3;
const WRITTEN: u32 = 4;

/// Scratch memory for freezing.
#[derive(Default)]
pub struct Freezer {
    marks: Vec<u32>,
    nodes: u32,
    frozen: Vec<u32>,
}

impl Freezer {
    /// Leaves out what says nothing: a feature whose value is free and stands nowhere else.
    /// The structures that are `dropped` are only searched for cycles.
    pub fn freeze(
        &mut self,
        graph: &Graph,
        roots: &[Cell],
        dropped: &[Cell],
        sets: &AtomSets,
    ) -> Result<&[u32], Unfreezable> {
        if graph.cell_count() > MOST_CELLS {
            return Err(Unfreezable::Growing);
        }
        self.marks.clear();
        self.marks.resize(graph.cell_count(), UNSEEN);
        roots.iter().try_for_each(|&root| self.mark(graph, root, 0))?;
        self.nodes = 0;
        self.frozen.clear();
        self.frozen.push(roots.len() as u32);
        roots.iter().for_each(|&root| self.write(graph, graph.resolve(root), sets));
        dropped.iter().try_for_each(|&root| self.mark(graph, root, 0))?;
        Ok(&self.frozen)
    }

    #[inline(always)]
    fn mark(&mut self, graph: &Graph, cell: Cell, depth: u32) -> Result<(), Unfreezable> {
        let (cell, value) = graph.resolve(cell);
        self.marks[cell as usize] = match (self.marks[cell as usize], value) {
            (UNSEEN, Value::Features { .. }) => {
                self.marks[cell as usize] = ENTERED;
                self.mark_features(graph, value, depth + 1)?;
                ONCE
            }
            (UNSEEN, _) => ONCE,
            (ENTERED, _) => return Err(Unfreezable::Cyclic),
            _ => SHARED,
        };
        Ok(())
    }

    fn mark_features(
        &mut self,
        graph: &Graph,
        structure: Value,
        depth: u32,
    ) -> Result<(), Unfreezable> {
        if depth > MOST_DEPTH {
            return Err(Unfreezable::Growing);
        }
        for &(_, value) in graph.arcs_of(structure) {
            self.mark(graph, value, depth)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn write(&mut self, graph: &Graph, (cell, value): (Cell, Value), sets: &AtomSets) {
        let mark = std::mem::replace(&mut self.marks[cell as usize], WRITTEN + self.nodes);
        // One atom can never change, so it does not matter who shares it.
        if mark >= WRITTEN && !matches!(value, Value::Atoms(set) if sets.atoms(set).len() == 1) {
            self.marks[cell as usize] = mark;
            return self.frozen.push((mark - WRITTEN) << PAYLOAD | REFERENCE);
        }
        self.nodes += 1;
        match value {
            Value::Free => self.frozen.push(FREE),
            Value::Atoms(set) => self.frozen.push(set << PAYLOAD | ATOMS),
            Value::Features { .. } => self.write_features(graph, value, sets),
        }
    }

    fn write_features(&mut self, graph: &Graph, structure: Value, sets: &AtomSets) {
        let (header, mut count) = (self.frozen.len(), 0);
        self.frozen.push(FEATURES);
        for &(feature, value) in graph.arcs_of(structure) {
            let (cell, value) = graph.resolve(value);
            if !matches!((self.marks[cell as usize], value), (ONCE, Value::Free)) {
                count += 1;
                self.frozen.push(feature.0);
                self.write(graph, (cell, value), sets);
            }
        }
        self.frozen[header] |= count << PAYLOAD;
    }
}
