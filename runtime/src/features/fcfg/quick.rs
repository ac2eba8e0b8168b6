//! The quick check of Kiefer, Krieger, Carroll and Malouf (1999): most pairs of structures that do
//! not unify differ at one of a few paths.

use rustc_hash::FxHashMap;

use crate::base::ids::{FeatureId, PredicateId};
use crate::features::graph::{self, Cell, Graph};
use crate::model::fcfg::production::SLASH;
use crate::model::fcfg::value::{Arcs, Value};

const PATHS: usize = 32;
const STRUCTURE: u8 = u8::MAX;

/// A feature, or a feature of its value.
pub type Path = (FeatureId, Option<FeatureId>);

/// For each predicate, the paths that its calls mention most often.
pub fn paths<'a>(
    predicates: usize,
    calls: impl Iterator<Item = (PredicateId, &'a Arcs)>,
) -> Vec<Vec<Path>> {
    let mut mentions = FxHashMap::<(PredicateId, Path), usize>::default();
    for (predicate, arcs) in calls {
        let mut mention = |path| *mentions.entry((predicate, path)).or_default() += 1;
        for (feature, value) in arcs {
            match value {
                Value::Structure(inner) => {
                    inner.iter().for_each(|arc| mention((*feature, Some(arc.0))))
                }
                _ => mention((*feature, None)),
            }
        }
    }
    let mut mentions = Vec::from_iter(mentions);
    mentions.sort_unstable_by_key(|&(key, count)| (std::cmp::Reverse(count), key));
    let mut paths = vec![vec![(SLASH, None)]; predicates];
    for ((predicate, path), _) in mentions {
        let chosen = &mut paths[predicate.index()];
        chosen.extend((chosen.len() < PATHS).then_some(path));
    }
    paths
}

/// A byte for the value at each path, or 0 where there is none.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Sketch([u8; PATHS]);

impl Sketch {
    pub fn of(graph: &Graph, root: Cell, paths: &[Path]) -> Self {
        let follow = |cell: Cell, feature: FeatureId| {
            let arcs = graph.features(cell);
            arcs.binary_search_by_key(&feature, |arc| arc.0).ok().map(|at| arcs[at].1)
        };
        let mut sketch = Self::default();
        for (byte, &(outer, inner)) in sketch.0.iter_mut().zip(paths) {
            let cell = follow(root, outer)
                .and_then(|cell| inner.map_or(Some(cell), |inner| follow(cell, inner)));
            *byte = match cell.map(|cell| graph.value(cell)) {
                None | Some(graph::Value::Free) => 0,
                Some(graph::Value::Atoms(atom)) => 1 + (atom % u32::from(STRUCTURE - 1)) as u8,
                Some(graph::Value::Features { .. }) => STRUCTURE,
            };
        }
        sketch
    }

    /// Without a branch, so that it takes a few vector instructions.
    #[inline]
    pub fn may_unify(&self, other: &Self) -> bool {
        let clash = |(&one, &other): (&u8, &u8)| one.min(other).min(one ^ other);
        self.0.iter().zip(&other.0).map(clash).fold(0, |any, clash| any | clash) == 0
    }
}
