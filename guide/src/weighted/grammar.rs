//! The weighted guiding grammar, laid out for its two passes.

use std::ops::Range;

use rangeguide_runtime::best::BinaryGrammar;
use rangeguide_runtime::jagged::Jagged;

use super::order::{self, CYCLIC};
use super::project::{self, Clause, Node};
use super::{factor, split};

pub struct WeightedGrammar {
    /// For each predicate, the nodes of its arguments.
    pub(super) arguments: Jagged<Node>,
    pub(super) start: Node,
    pub(super) empty: Option<Node>,
    /// By head. Within a range, costs flow from lower nodes to higher ones, but for cycles.
    pub(super) clauses: Jagged<Clause>,
    /// For each node, whether it holds on tokens only.
    pub(super) is_token: Vec<bool>,
    /// The clauses with two nodes, by whether the left or else the right one is a token.
    pub(super) after_token: Vec<Product>,
    pub(super) before_token: Vec<Product>,
    pub(super) products: Vec<Product>,
    /// In an order in which one pass settles all but the `cyclic` ones.
    pub(super) links: Vec<Link>,
    pub(super) cyclic: Range<usize>,
    /// Whether no clause costs anything.
    pub(super) is_free: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Product {
    pub head: Node,
    pub left: Node,
    pub right: Node,
    pub clause: u32,
}

/// A clause that gives its head the range of one node.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub head: Node,
    pub call: Node,
    pub clause: u32,
    /// The other node of the clause, if it has one.
    pub empty: Option<Node>,
}

impl WeightedGrammar {
    pub fn new(grammar: &BinaryGrammar) -> Self {
        let mut projection = project::project(grammar);
        split::split(grammar, &mut projection);
        let empty = grammar.empty.map(|empty| projection.arguments[empty.index()][0]);
        let mut is_token = token_nodes(projection.node_count, &projection.clauses, empty);
        let mut clauses = factor::factor(projection.clauses, &mut is_token);

        let node_count = is_token.len();
        let flows: Vec<_> =
            links(node_count, &clauses, empty).iter().map(|link| (link.call, link.head)).collect();
        let mut levels = order::levels(node_count, &flows);
        let mut sorted: Vec<usize> = (0..node_count).collect();
        sorted.sort_by_key(|&node| levels[node]);
        levels.sort_unstable();
        let mut numbers = vec![0; node_count];
        sorted.iter().zip(0..).for_each(|(&node, number)| numbers[node] = number);
        let number = |node: Node| numbers[node as usize];
        for Clause { head, left, right, .. } in &mut clauses {
            (*head, *left, *right) = (number(*head), number(*left), right.map(number));
        }
        let is_token: Vec<bool> = sorted.iter().map(|&node| is_token[node]).collect();
        let by_head: Vec<_> = clauses.iter().map(|&clause| (clause.head, clause)).collect();
        let clauses = Jagged::grouped(node_count, &by_head);

        let empty = empty.map(number);
        let mut links = links(node_count, clauses.items(), empty);
        // Neighbours that write to one row would have to wait for each other.
        let level = |link: &Link| levels[link.head as usize];
        links.sort_by_key(|link| (level(link), link.call));
        let cyclic = links.partition_point(|link| level(link) < CYCLIC)
            ..links.partition_point(|link| level(link) <= CYCLIC);
        let [after_token, before_token, products] = products(clauses.items(), &is_token);
        let renumbered = |nodes: &[Node]| nodes.iter().copied().map(number).collect::<Vec<_>>();
        let arguments: Jagged<Node> = projection.arguments.iter().map(renumbered).collect();
        Self {
            start: arguments[grammar.start.index()][0],
            is_free: grammar.rules.iter().all(|rule| rule.cost == 0),
            arguments,
            empty,
            clauses,
            is_token,
            after_token,
            before_token,
            products,
            links,
            cyclic,
        }
    }

    pub(super) fn node_count(&self) -> usize {
        self.is_token.len()
    }
}

/// The nodes that follow from `seeds`, if a clause needs all its nodes or else any of them.
fn closure(node_count: usize, clauses: &[Clause], mut seeds: Vec<Node>, all: bool) -> Vec<bool> {
    let uses = clauses.iter().flat_map(|clause| clause.calls().map(move |call| (call, clause)));
    let uses = Jagged::grouped(node_count, &uses.collect::<Vec<_>>());
    let mut holds = vec![false; node_count];
    while let Some(node) = seeds.pop() {
        if !std::mem::replace(&mut holds[node as usize], true) {
            let fires = |clause: &&&Clause| !all || clause.calls().all(|call| holds[call as usize]);
            seeds.extend(uses[node as usize].iter().filter(fires).map(|clause| clause.head));
        }
    }
    holds
}

fn token_nodes(node_count: usize, clauses: &[Clause], empty: Option<Node>) -> Vec<bool> {
    let binary = clauses.iter().filter(|clause| clause.right.is_some());
    let seeds = binary.map(|clause| clause.head).chain(empty).collect();
    closure(node_count, clauses, seeds, false).into_iter().map(|is_other| !is_other).collect()
}

fn links(node_count: usize, clauses: &[Clause], empty: Option<Node>) -> Vec<Link> {
    let is_nullable = closure(node_count, clauses, Vec::from_iter(empty), true);
    let mut links = Vec::new();
    for (&Clause { head, left, right, .. }, clause) in clauses.iter().zip(0..) {
        let ways = [Some((left, right)), right.map(|right| (right, Some(left)))];
        for (call, empty) in ways.into_iter().flatten() {
            if call != head && empty.is_none_or(|other| is_nullable[other as usize]) {
                links.push(Link { head, call, clause, empty });
            }
        }
    }
    links
}

fn products(clauses: &[Clause], is_token: &[bool]) -> [Vec<Product>; 3] {
    let mut kinds: [Vec<Product>; 3] = Default::default();
    for (&Clause { head, left, right, .. }, clause) in clauses.iter().zip(0..) {
        let Some(right) = right else { continue };
        let kind = [left, right].iter().position(|&node| is_token[node as usize]).unwrap_or(2);
        kinds[kind].push(Product { head, left, right, clause });
    }
    kinds
}
