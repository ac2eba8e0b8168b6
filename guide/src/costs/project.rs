//! The guiding grammar of a weighted grammar: each argument of a predicate becomes a node, and
//! each argument of a rule a clause with one or two nodes.

use rangeguide_runtime::base::jagged::Jagged;
use rangeguide_runtime::engines::best::{BinaryGrammar, Cost, Rule, Variable};
use rustc_hash::FxHashMap;

pub type Node = u32;

#[derive(Clone, Copy, Debug)]
pub struct Clause {
    pub head: Node,
    pub left: Node,
    pub right: Option<Node>,
    pub cost: Cost,
}

pub struct Projection {
    pub node_count: usize,
    /// For each predicate, the nodes of its arguments.
    pub arguments: Jagged<Node>,
    /// Free, until the costs of the rules are split over them.
    pub clauses: Vec<Clause>,
    /// For each rule, the clauses of its arguments. One that only repeats its node is left out.
    pub parts: Jagged<u32>,
}

impl Clause {
    pub fn calls(&self) -> impl Iterator<Item = Node> + use<> {
        std::iter::once(self.left).chain(self.right)
    }
}

/// A rule that is not kept gets no clauses.
pub fn project(grammar: &BinaryGrammar, keeps: impl Fn(&Rule) -> bool) -> Projection {
    let mut nodes: std::ops::RangeFrom<Node> = 0..;
    let mut arguments = Jagged::default();
    for predicate in &grammar.predicates {
        arguments.push(nodes.by_ref().take(predicate.arity()));
    }
    let mut node_count = nodes.start;
    let (mut clauses, mut parts) = (Vec::new(), Jagged::default());
    let mut pairs: FxHashMap<(Node, Node), Node> = FxHashMap::default();
    let mut ids: FxHashMap<(Node, Node, Option<Node>), u32> = FxHashMap::default();
    for rule in &grammar.rules {
        if !keeps(rule) {
            parts.push([]);
            continue;
        }
        let node =
            |variable: &Variable| arguments[rule.calls[variable.call].index()][variable.argument];
        let heads = arguments[rule.head.index()].iter();
        parts.push(heads.zip(grammar.shape(rule)).filter_map(|(&head, variables)| {
            let (mut left, mut right) = (node(&variables[0]), None);
            for next in variables[1..].iter().map(node) {
                if let Some(before) = right.replace(next) {
                    left = *pairs.entry((left, before)).or_insert_with(|| {
                        clauses.push(Clause {
                            head: node_count,
                            left,
                            right: Some(before),
                            cost: 0,
                        });
                        node_count += 1;
                        node_count - 1
                    });
                }
            }
            (right.is_some() || left != head).then(|| {
                *ids.entry((head, left, right)).or_insert_with(|| {
                    clauses.push(Clause { head, left, right, cost: 0 });
                    clauses.len() as u32 - 1
                })
            })
        }));
    }
    Projection { node_count: node_count as usize, arguments, clauses, parts }
}
