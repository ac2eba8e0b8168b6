//! The unified frames of a derivation, with their nodes numbered afresh.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::typed::{Content, Node, TypedGraph};
use crate::model::frames::{Condition, Frames, Literal};

#[derive(Clone, Debug, Default)]
pub struct Meaning {
    /// In the order in which they are met, from the roots down and then in the literals.
    pub nodes: Vec<MeaningNode>,
    /// None of them can be reached from another.
    pub roots: Vec<u32>,
    pub literals: Vec<Literal>,
}

#[derive(Clone, Debug)]
pub struct MeaningNode {
    pub types: Vec<String>,
    /// Those of its types that no other one implies.
    pub specific_types: Vec<String>,
    pub atom: Option<String>,
    pub attributes: Vec<(String, u32)>,
}

impl Meaning {
    pub(super) fn of(
        graph: &TypedGraph<'_>,
        roots: &[Node],
        literals: &[Literal],
        frames: &Frames,
    ) -> Self {
        let roots = outermost(graph, roots);
        let mut numbering = Numbering::default();
        let in_literals = literals.iter().flat_map(Literal::variables);
        roots.iter().copied().chain(in_literals).for_each(|start| numbering.reach(graph, start));
        let number = |node: Node| numbering.numbers[&graph.find(node)];
        let describe = |&node: &Node| {
            let Content { types, atoms, attributes } = graph.content(node);
            let is_implied = |name: &str| {
                types
                    .iter()
                    .any(|other| implies(frames, other, name) && !implies(frames, name, other))
            };
            MeaningNode {
                types: types.iter().map(|&name| name.into()).collect(),
                specific_types: types
                    .iter()
                    .filter(|name| !is_implied(name))
                    .map(|&it| it.into())
                    .collect(),
                atom: (!atoms.is_empty()).then(|| Vec::from_iter(atoms.iter().copied()).join("|")),
                attributes: attributes
                    .iter()
                    .map(|(&name, &it)| (name.into(), number(it)))
                    .collect(),
            }
        };
        let mut distinct = Vec::new();
        for literal in literals.iter().map(|literal| literal.map(number)) {
            if !distinct.contains(&literal) {
                distinct.push(literal);
            }
        }
        Self {
            nodes: numbering.order.iter().map(describe).collect(),
            roots: roots.into_iter().map(number).collect(),
            literals: distinct,
        }
    }
}

#[derive(Default)]
struct Numbering {
    order: Vec<Node>,
    numbers: FxHashMap<Node, u32>,
}

impl Numbering {
    /// Numbers what is new from a node down, depth first.
    fn reach(&mut self, graph: &TypedGraph<'_>, start: Node) {
        let mut open = vec![start];
        while let Some(node) = open.pop().map(|node| graph.find(node)) {
            if let Entry::Vacant(slot) = self.numbers.entry(node) {
                slot.insert(self.order.len() as u32);
                self.order.push(node);
                open.extend(graph.content(node).attributes.values().rev());
            }
        }
    }
}

/// The roots that say something and lie within no other. Of those on one cycle it is the first.
fn outermost(graph: &TypedGraph<'_>, roots: &[Node]) -> Vec<Node> {
    let mut kept: Vec<(Node, Numbering)> = Vec::new();
    for root in roots.iter().map(|&root| graph.find(root)) {
        let Content { types, atoms, attributes } = graph.content(root);
        let is_blank = types.is_empty() && atoms.is_empty() && attributes.is_empty();
        if !is_blank && kept.iter().all(|(_, below)| !below.numbers.contains_key(&root)) {
            let mut below = Numbering::default();
            below.reach(graph, root);
            kept.retain(|(earlier, _)| !below.numbers.contains_key(earlier));
            kept.push((root, below));
        }
    }
    kept.into_iter().map(|(root, _)| root).collect()
}

/// Whether a node with the one type directly has the other.
fn implies(frames: &Frames, one: &str, other: &str) -> bool {
    let is_type = |condition: &Condition, wanted: &str| matches!(condition, Condition::Type { path, name } if path.is_empty() && name == wanted);
    let has = |types: &[String], wanted: &str| types.iter().any(|name| name == wanted);
    let smallest = frames.combinations.iter().find(|types| has(types, one));
    smallest.is_some_and(|types| has(types, other))
        || frames.rules.iter().any(|rule| {
            matches!(&rule.conditions[..], [only] if is_type(only, one))
                && rule.consequences.iter().any(|it| is_type(it, other))
        })
}
