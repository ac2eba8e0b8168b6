//! Counts the clauses of binarized trees (Maier and Søgaard's extraction).

use std::cmp::Reverse;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::Predicate;
use crate::{Shape, Tree};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Clause {
    pub head: usize,
    /// In the order of their first words. Only a lexicalized clause has more than two.
    pub calls: SmallVec<[usize; 2]>,
    /// For each argument of the head, the calls whose next arguments make it up.
    pub arguments: SmallVec<[SmallVec<[u8; 8]>; 2]>,
}

#[derive(Default)]
pub struct Counts {
    predicates: Vec<Predicate>,
    by_name: FxHashMap<String, usize>,
    clauses: FxHashMap<Clause, usize>,
}

impl Counts {
    fn count(&mut self, name: &str, fan_out: usize) -> usize {
        let id = self.by_name.get(name).copied().unwrap_or_else(|| {
            self.by_name.insert(name.into(), self.predicates.len());
            self.predicates.push(Predicate { name: name.into(), fan_out, count: 0 });
            self.predicates.len() - 1
        });
        self.predicates[id].count += 1;
        id
    }

    /// Returns the predicate of each node. `start` is one above the root.
    pub fn add(&mut self, tree: &Tree, start: Option<String>) -> Vec<usize> {
        let shape = Shape::of(tree);
        let start = start.map(|name| self.count(&name, 1));
        let mut ids = vec![0; tree.nodes.len()];
        for &node in &shape.top_down {
            ids[node] = self.count(&tree.nodes[node].label, shape.fan_out(node));
        }
        let of_start = start.map(|head| Clause {
            head,
            calls: smallvec![ids[tree.root()]],
            arguments: smallvec![smallvec![0]],
        });
        let of_phrase = |phrase: usize| {
            let children = &shape.children[phrase];
            let starts = |(&child, call): (&usize, u8)| {
                shape.ranges[child].iter().map(move |range| (range.start, call))
            };
            let mut parts: Vec<(u32, u8)> = children.iter().zip(0..).flat_map(starts).collect();
            parts.sort_unstable();
            let arguments = shape.ranges[phrase].iter().map(|range| {
                parts
                    .iter()
                    .filter(|(start, _)| range.contains(start))
                    .map(|&(_, call)| call)
                    .collect()
            });
            Clause {
                head: ids[phrase],
                calls: children.iter().map(|&child| ids[child]).collect(),
                arguments: arguments.collect(),
            }
        };
        for clause in (tree.root()..tree.nodes.len()).map(of_phrase).chain(of_start) {
            *self.clauses.entry(clause).or_default() += 1;
        }
        ids
    }

    /// The clauses of the start come first, and then the others by the names of their heads. Those of
    /// one head begin with the most frequent.
    pub fn finish(self) -> (Vec<Predicate>, Vec<(Clause, usize)>) {
        let mut clauses: Vec<(Clause, usize)> = self.clauses.into_iter().collect();
        clauses.sort_by_cached_key(|(clause, count)| {
            (clause.head != 0, &self.predicates[clause.head].name, Reverse(*count), clause.clone())
        });
        (self.predicates, clauses)
    }
}
