//! The quick check of Kiefer, Krieger, Carroll and Malouf (1999) for the states of a TAG.
//!
//! A mask has a lane of four bits for each of 32 paths, and a bit in it for each atom that the path
//! may have. Two structures clash if some lane of the AND of their masks is empty. Atoms share bits,
//! so that the check lets some clashes through, but never refuses what unifies.

use rustc_hash::FxHashMap;

use super::atoms::AtomSets;
use super::graph::{Cell, Graph, Value};
use crate::base::ids::FeatureId;

const LANE_BITS: u32 = 4;
const LANES: usize = (u128::BITS / LANE_BITS) as usize;
const FULL_LANE: u8 = (1 << LANE_BITS) - 1;
/// The lowest bit of each lane.
const LOWEST: u128 = u128::MAX / FULL_LANE as u128;
const ANYTHING: u128 = u128::MAX;

/// The masks of the structures of a state that can take part in its next meeting.
#[derive(Clone, Copy)]
pub struct Masks {
    first: [u128; 2],
    last: [u128; 2],
    roots: usize,
}

impl Masks {
    pub fn unknown(roots: usize) -> Self {
        Self { first: [ANYTHING; 2], last: [ANYTHING; 2], roots }
    }

    /// Those of a state that may be either.
    pub fn or(self, other: Self) -> Self {
        let or = |one: [u128; 2], other: [u128; 2]| [one[0] | other[0], one[1] | other[1]];
        match self.roots == other.roots {
            true => {
                Self { first: or(self.first, other.first), last: or(self.last, other.last), ..self }
            }
            false => Self::unknown(self.roots),
        }
    }

    /// Whether its structures, or with `wraps` its first two, may unify with the last ones of `open`.
    #[inline]
    pub fn may_meet(&self, open: &Self, wraps: bool) -> bool {
        let agree = |one: u128, other: u128| {
            let both = one & other;
            both.wrapping_sub(LOWEST) & !both & (LOWEST << (LANE_BITS - 1)) == 0
        };
        match if wraps { 2 } else { self.roots } {
            1 => agree(self.first[0], open.last[1]),
            2 => agree(self.first[0], open.last[0]) && agree(self.first[1], open.last[1]),
            _ => true,
        }
    }
}

/// Gives lanes to paths, and bits to atoms, in the order in which they are met.
#[derive(Default)]
pub struct Lanes {
    /// For a feature, or a feature of the value of another.
    of_paths: FxHashMap<(Option<FeatureId>, FeatureId), usize>,
    /// The atoms of each lane so far.
    atoms: Vec<Vec<u32>>,
    /// What a path with a set of atoms leaves of a mask.
    known: FxHashMap<(Option<FeatureId>, FeatureId, u32), u128>,
}

impl Lanes {
    pub fn masks(&mut self, graph: &Graph, roots: &[Cell], sets: &AtomSets) -> Masks {
        let mut mask_at = |place: Option<usize>| {
            let root = place.and_then(|place| roots.get(place));
            root.map_or(ANYTHING, |&root| self.mask(graph, None, root, sets))
        };
        let first = [mask_at(Some(0)), mask_at(Some(1))];
        let last = [2, 1].map(|back| match roots.len().checked_sub(back) {
            Some(place @ (0 | 1)) => first[place],
            place => mask_at(place),
        });
        Masks { first, last, roots: roots.len() }
    }

    fn mask(
        &mut self,
        graph: &Graph,
        outer: Option<FeatureId>,
        cell: Cell,
        sets: &AtomSets,
    ) -> u128 {
        let mut mask = ANYTHING;
        for &(feature, value) in graph.features(cell) {
            mask &= match graph.value(value) {
                Value::Atoms(set) => match self.known.get(&(outer, feature, set)) {
                    Some(&known) => known,
                    None => self.add(outer, feature, set, sets),
                },
                Value::Features { .. } if outer.is_none() => {
                    self.mask(graph, Some(feature), value, sets)
                }
                Value::Features { .. } | Value::Free => ANYTHING,
            };
        }
        mask
    }

    #[cold]
    fn add(
        &mut self,
        outer: Option<FeatureId>,
        feature: FeatureId,
        set: u32,
        sets: &AtomSets,
    ) -> u128 {
        let fresh = self.of_paths.len();
        let lane = *self.of_paths.entry((outer, feature)).or_insert(fresh);
        let mut ruled_out = 0;
        if lane < LANES {
            self.atoms.resize(self.atoms.len().max(lane + 1), Vec::new());
            let seen = &mut self.atoms[lane];
            let mut bit = |atom: &u32| {
                let place = seen.iter().position(|known| known == atom).unwrap_or(seen.len());
                seen.extend((place == seen.len()).then_some(*atom));
                1 << (place as u32 % LANE_BITS)
            };
            let allowed = sets.atoms(set).iter().fold(0u8, |bits, atom| bits | bit(atom));
            ruled_out = u128::from(FULL_LANE & !allowed) << (lane as u32 * LANE_BITS);
        }
        self.known.insert((outer, feature, set), !ruled_out);
        !ruled_out
    }
}
