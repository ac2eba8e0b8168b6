//! The nodes of a forest, split by their states, with the steps between the variants.

use rustc_hash::{FxHashMap, FxHashSet};

use smallvec::SmallVec;

use super::Failure;
use super::states::State;
use crate::base::ids::{NodeId, Position};
use crate::base::jagged::Jagged;
use crate::forest::{Forest, Source, Step, steps_in};
use crate::tables::plan::Part;

/// On a cycle, a node with more variants than this is taken to get new ones for ever.
const MOST_VARIANTS_IN_A_CYCLE: usize = 500;
/// So many variants of a slot are found by looking at each, and later ones by their hash.
const MOST_SCANNED: usize = 8;

#[derive(Clone, Copy)]
pub struct Variant {
    pub state: State,
    pub id: u32,
}

/// A node of the forest or, after those, a side under one state of its clause.
pub type Slot = usize;

#[derive(Default)]
pub struct Variants {
    is_cyclic: bool,
    /// Whether a variant gets only its first step.
    keeps_first: bool,
    /// The node and the variants of each slot. A terminal has a variant for each token, with the
    /// token for its state.
    slots: Vec<(NodeId, SmallVec<[Variant; 2]>)>,
    /// The node of each variant.
    origins: Vec<NodeId>,
    /// The steps of each variant that has been sealed, encoded as in a forest.
    sealed: Jagged<u32>,
    /// The later steps in the order of their finding, and the variant of each.
    loose: Vec<u32>,
    heads: Vec<u32>,
    sorted: Vec<u32>,
    ends: Vec<usize>,
    /// The variants that have not been sealed, but for the first few of each slot.
    by_state: FxHashMap<(u32, State), u32>,
    /// Only for a cyclic forest, whose steps are met again.
    found: FxHashSet<Vec<u32>>,
}

impl Variants {
    /// Keeps the memory of the last forest.
    pub fn reset(&mut self, forest: &Forest, keeps_first: bool) {
        (self.is_cyclic, self.keeps_first) = (forest.is_cyclic, keeps_first);
        self.slots.clear();
        self.slots
            .extend((0..forest.node_count()).map(|node| (NodeId::new(node), SmallVec::new())));
        self.by_state.clear();
        self.origins.clear();
        self.sealed.clear();
        self.loose.clear();
        self.heads.clear();
        self.found = FxHashSet::default();
    }

    pub fn bytes(&self) -> usize {
        4 * self.sealed.items().len()
            + 10 * self.loose.len()
            + 32 * self.origins.len()
            + 64 * self.slots.len()
            + 64 * self.found.len()
    }

    #[inline]
    pub fn of(&self, slot: Slot) -> &[Variant] {
        &self.slots[slot].1
    }

    pub fn add_slot(&mut self, node: NodeId) -> Slot {
        self.slots.push((node, SmallVec::new()));
        self.slots.len() - 1
    }

    /// How many steps wait to be sealed.
    pub fn loose_steps(&self) -> usize {
        self.heads.len()
    }

    #[inline]
    pub fn add_step(
        &mut self,
        slot: Slot,
        state: State,
        source: u32,
        children: &[u32],
    ) -> Result<(), Failure> {
        let (node, variants) = &mut self.slots[slot];
        let fresh = self.origins.len() as u32;
        let head = match variants.iter().take(MOST_SCANNED).find(|known| known.state == state) {
            Some(known) => known.id,
            None if variants.len() < MOST_SCANNED => fresh,
            None => *self.by_state.entry((slot as u32, state)).or_insert(fresh),
        };
        if head == fresh {
            variants.push(Variant { state, id: fresh });
            self.origins.push(*node);
        } else if self.keeps_first {
            return Ok(());
        }
        if self.is_cyclic && variants.len() > MOST_VARIANTS_IN_A_CYCLE {
            return Err(Failure::Endless);
        }
        if !self.is_cyclic || self.found.insert([&[head, source], children].concat()) {
            self.heads.push(head);
            crate::forest::push_step(&mut self.loose, source, children);
        }
        Ok(())
    }

    /// Sorts the loose steps by their variants, which can then get no more. Done after each node,
    /// this stays within the cache.
    pub fn seal(&mut self) {
        let Self { sealed, loose, heads, sorted, ends, .. } = self;
        let first = sealed.len();
        ends.clear();
        ends.resize(self.origins.len() - first + 1, 0);
        for (&head, step) in heads.iter().zip(steps_in(loose)) {
            ends[head as usize - first + 1] += step.encoded_length();
        }
        (1..ends.len()).for_each(|variant| ends[variant] += ends[variant - 1]);
        sorted.resize(loose.len().max(sorted.len()), 0);
        for (&head, step) in heads.iter().zip(steps_in(loose)) {
            let end = &mut ends[head as usize - first];
            let slots = &mut sorted[*end..][..step.encoded_length()];
            (slots[0], slots[1]) = (step.source, step.children.len() as u32);
            slots[2..].iter_mut().zip(step.children).for_each(|(slot, &child)| *slot = child);
            *end += step.encoded_length();
        }
        let mut start = 0;
        for &end in &ends[..ends.len() - 1] {
            sealed.push(sorted[std::mem::replace(&mut start, end)..end].iter().copied());
        }
        loose.clear();
        heads.clear();
        // Clearing takes time for the whole capacity, and most nodes have few variants.
        if self.by_state.capacity() > 256 {
            self.by_state = FxHashMap::default()
        } else {
            self.by_state.clear()
        }
    }

    /// Adds a variant with one step, once all others are sealed.
    pub fn add_sealed(&mut self, node: NodeId, source: u32, children: &[u32]) -> u32 {
        self.sealed.push([source, children.len() as u32].iter().chain(children).copied());
        self.origins.push(node);
        self.origins.len() as u32 - 1
    }

    /// Adds the derivation with the fewest nodes at which nothing unifies, and returns its root.
    pub fn add_nearest_miss(&mut self, forest: &Forest) -> u32 {
        let unifying = |node: usize| self.of(node).first().map(|first| (0, first.id));
        let mut best: Vec<Option<(u64, u32)>> = (0..forest.node_count()).map(unifying).collect();
        loop {
            if let Some((_, root)) = best[forest.roots[0].index()] {
                return root;
            }
            for node in (0..best.len()).map(NodeId::new) {
                let cost = |step: &Step<'_>| {
                    step.children.iter().try_fold(1u64, |sum, &child| {
                        Some(sum.saturating_add(best[child as usize]?.0))
                    })
                };
                let steps = forest.steps(node).filter(|_| best[node.index()].is_none());
                if let Some((cost, step)) = steps
                    .filter_map(|step| Some((cost(&step)?, step)))
                    .min_by_key(|(cost, _)| *cost)
                {
                    let variant = |&child: &u32| Some(best[child as usize]?.1);
                    let children: Vec<u32> = step.children.iter().filter_map(variant).collect();
                    best[node.index()] =
                        Some((cost, self.add_sealed(node, step.source, &children)));
                }
            }
        }
    }
}

impl Source for (&Variants, &Forest) {
    fn node_count(&self) -> usize {
        self.0.origins.len()
    }

    fn steps(&self, variant: u32) -> &[u32] {
        &self.0.sealed[variant as usize]
    }

    fn describe(&self, variant: u32) -> (Part, &[Position], usize) {
        let (variants, forest) = self;
        let origin = variants.origins[variant as usize];
        (forest.part(origin), forest.boundaries(origin), 0)
    }
}
