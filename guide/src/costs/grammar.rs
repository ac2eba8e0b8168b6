//! The weighted guiding grammar, laid out for its two passes.

use std::ops::Range;
use std::sync::OnceLock;

use rangeguide_runtime::base::closure;
use rangeguide_runtime::base::ids::PredicateId;
use rangeguide_runtime::base::jagged::Jagged;
use rangeguide_runtime::engines::best::{BinaryGrammar, Cost, Rule};

use super::order::{self, Rank};
use super::project::{self, Clause, Node};
use super::triangles::FAR;
use super::weights::{FINEST_UNIT, FREE, Weights, rounded};
use super::{factor, split};

pub struct WeightedGrammar {
    /// For each predicate, the nodes of its arguments.
    pub(super) arguments: Jagged<Node>,
    /// For each node, the predicate whose only argument it is. Such a node is a **whole**.
    pub(super) wholes: Vec<Option<PredicateId>>,
    pub(super) start: Node,
    pub(super) empty: Option<Node>,
    /// By head. Within a range, costs flow from lower nodes to higher ones, but for cycles.
    pub(super) clauses: Jagged<Clause>,
    /// For each node, whether it holds on tokens only.
    pub(super) is_token: Vec<bool>,
    /// For each node, the clauses that join it to another.
    pub(super) products: Jagged<Product>,
    /// For each node, those that call it.
    pub(super) links: Jagged<Link>,
    pub(super) stages: Vec<Stage>,
    /// For each rule, what its clauses leave of its cost.
    pub(super) excesses: Vec<Cost>,
    /// Whether no clause costs anything.
    pub(super) is_free: bool,
    /// For each unit.
    weights: Vec<OnceLock<Weights>>,
}

#[derive(Clone, Copy)]
pub(super) struct Product {
    pub head: Node,
    pub left: Node,
    pub right: Node,
    pub clause: u32,
    pub splits: Splits,
}

/// Where the two nodes of a clause can meet.
#[derive(Clone, Copy)]
pub(super) enum Splits {
    AfterToken,
    BeforeToken,
    Anywhere,
}

impl Splits {
    pub const COUNT: usize = 3;

    pub fn between([left, right]: [Node; 2], is_token: &[bool]) -> Self {
        match (is_token[left as usize], is_token[right as usize]) {
            (true, _) => Self::AfterToken,
            (_, true) => Self::BeforeToken,
            _ => Self::Anywhere,
        }
    }

    /// The lengths that the left node may have, by the shortest range and the longest token.
    #[inline(always)]
    pub fn of(self, length: usize, shortest: usize, longest: usize) -> Range<usize> {
        let end = length + 1 - shortest;
        match self {
            Self::AfterToken => 1..end.min(longest + 1),
            Self::BeforeToken => length.saturating_sub(longest).max(shortest)..length,
            Self::Anywhere => shortest..end,
        }
    }
}

/// A clause that gives its head the range of one node.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub head: Node,
    pub call: Node,
    pub clause: u32,
    /// The other node of the clause, if it has one.
    pub empty: Option<Node>,
    pub stage: u32,
}

/// Links that are followed in any order: once, or else until they change nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Stage {
    pub phase: Phase,
    pub is_cyclic: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Phase {
    OfTokens,
    /// The other links that some whole has to wait for.
    ToWholes,
    ToParts,
}

impl WeightedGrammar {
    pub fn new(grammar: &BinaryGrammar) -> Self {
        Self::of_rules(grammar, |_| true)
    }

    /// For a search that makes no item with several arguments. Its estimates are exact.
    pub fn without_gaps(grammar: &BinaryGrammar) -> Self {
        let is_whole = |&predicate: &PredicateId| grammar.predicate(predicate).arity() == 1;
        Self::of_rules(grammar, |rule| is_whole(&rule.head) && rule.calls.iter().all(is_whole))
    }

    fn of_rules(grammar: &BinaryGrammar, keeps: impl Fn(&Rule) -> bool) -> Self {
        let mut projection = project::project(grammar, &keeps);
        let costs = grammar.rules.iter().map(|rule| rule.cost);
        let excesses = split::split(costs, &projection.parts, &mut projection.clauses);
        let empty = grammar.empty.map(|empty| projection.arguments[empty.index()][0]);
        // The head of a rule that is left out may still be settled on a long range.
        let left_out = grammar.rules.iter().filter(|rule| !keeps(rule));
        let others = left_out.map(|rule| projection.arguments[rule.head.index()][0]).chain(empty);
        let mut is_token = token_nodes(projection.node_count, &projection.clauses, others);
        let mut clauses = factor::factor(projection.clauses, &mut is_token);

        let node_count = is_token.len();
        let flows: Vec<_> =
            links(node_count, &clauses, empty).iter().map(|link| (link.call, link.head)).collect();
        let ranks = order::ranks(node_count, &flows);
        let mut sorted: Vec<usize> = (0..node_count).collect();
        sorted.sort_by_key(|&node| ranks[node].level);
        let mut numbers = vec![0; node_count];
        sorted.iter().zip(0..).for_each(|(&node, number)| numbers[node] = number);
        let number = |node: Node| numbers[node as usize];
        for Clause { head, left, right, .. } in &mut clauses {
            (*head, *left, *right) = (number(*head), number(*left), right.map(number));
        }
        let (is_token, ranks): (Vec<_>, Vec<_>) =
            sorted.iter().map(|&node| (is_token[node], ranks[node])).unzip();
        let by_head: Vec<_> = clauses.iter().map(|&clause| (clause.head, clause)).collect();
        let clauses = Jagged::grouped(node_count, &by_head);
        let renumbered = |nodes: &[Node]| nodes.iter().copied().map(number).collect::<Vec<_>>();
        let arguments: Jagged<Node> = projection.arguments.iter().map(renumbered).collect();

        let mut wholes = vec![None; node_count];
        for (id, nodes) in arguments.iter().enumerate().filter(|(_, nodes)| nodes.len() == 1) {
            wholes[nodes[0] as usize] = Some(PredicateId::new(id));
        }
        let empty = empty.map(number);
        let mut links = links(node_count, clauses.items(), empty);
        let stages = stages(&mut links, &ranks, &is_token, &wholes);
        let links: Vec<_> = links.into_iter().map(|link| (link.call, link)).collect();
        Self {
            start: arguments[grammar.start.index()][0],
            is_free: grammar.rules.iter().all(|rule| rule.cost == 0),
            weights: (FINEST_UNIT..=FREE).map(|_| OnceLock::new()).collect(),
            products: products(clauses.items(), &is_token),
            links: Jagged::grouped(node_count, &links),
            arguments,
            wholes,
            empty,
            clauses,
            is_token,
            stages,
            excesses,
        }
    }

    /// Whether some predicate has several arguments.
    pub fn has_gaps(&self) -> bool {
        self.arguments.items().len() > self.arguments.len()
    }

    pub(super) fn node_count(&self) -> usize {
        self.is_token.len()
    }

    pub(super) fn weights(&self, unit: u32) -> &Weights {
        self.weights[(unit - FINEST_UNIT) as usize].get_or_init(|| self.in_unit(unit))
    }

    fn in_unit(&self, unit: u32) -> Weights {
        let clauses = self.clauses.items().iter();
        let of_clauses: Vec<u16> = clauses.map(|clause| rounded(clause.cost, unit)).collect();
        let of_empty = self.empty.map_or(Vec::new(), |empty| self.empty_costs(empty, &of_clauses));
        let of_link = |link: &Link| {
            let beside = link.empty.map_or(0, |node| of_empty[node as usize]);
            of_clauses[link.clause as usize].saturating_add(beside)
        };
        Weights { of_links: self.links.items().iter().map(of_link).collect(), of_clauses, of_empty }
    }

    fn empty_costs(&self, empty: Node, weights: &[u16]) -> Vec<u16> {
        let rules =
            self.clauses.items().iter().zip(weights).map(|(clause, &weight)| {
                (clause.head, weight.into(), Vec::from_iter(clause.calls()))
            });
        let proofs = closure::cheapest(self.node_count(), rules.chain([(empty, 0, Vec::new())]));
        proofs.iter().map(|proof| proof.map_or(FAR, |it| it.cost.min(FAR.into()) as u16)).collect()
    }
}

/// Gives each link its stage.
fn stages(
    links: &mut [Link],
    ranks: &[Rank],
    is_token: &[bool],
    wholes: &[Option<PredicateId>],
) -> Vec<Stage> {
    let backwards = |link: &Link| Clause { head: link.call, left: link.head, right: None, cost: 0 };
    let backwards: Vec<Clause> = links.iter().map(backwards).collect();
    let seeds = (0..).zip(wholes).filter_map(|(node, whole)| whole.and(Some(node))).collect();
    let is_awaited = closure(ranks.len(), &backwards, seeds, false);
    let order = |link: &Link| {
        let (from, to) = (ranks[link.call as usize], ranks[link.head as usize]);
        let phase = match (is_token[link.call as usize], is_awaited[link.head as usize]) {
            (true, _) => Phase::OfTokens,
            (_, true) => Phase::ToWholes,
            _ => Phase::ToParts,
        };
        (phase, from.level, from.component != to.component)
    };
    links.sort_by_key(order);
    let stage = |(run, id): (&mut [Link], u32)| {
        run.iter_mut().for_each(|link| link.stage = id);
        let (phase, _, leads_up) = order(&run[0]);
        Stage { phase, is_cyclic: !leads_up }
    };
    links.chunk_by_mut(|a, b| order(a) == order(b)).zip(0..).map(stage).collect()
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

fn token_nodes(
    node_count: usize,
    clauses: &[Clause],
    others: impl Iterator<Item = Node>,
) -> Vec<bool> {
    let binary = clauses.iter().filter(|clause| clause.right.is_some());
    let seeds = binary.map(|clause| clause.head).chain(others).collect();
    closure(node_count, clauses, seeds, false).into_iter().map(|is_other| !is_other).collect()
}

fn links(node_count: usize, clauses: &[Clause], empty: Option<Node>) -> Vec<Link> {
    let is_nullable = closure(node_count, clauses, Vec::from_iter(empty), true);
    let mut links = Vec::new();
    for (&Clause { head, left, right, .. }, clause) in clauses.iter().zip(0..) {
        let ways = [Some((left, right)), right.map(|right| (right, Some(left)))];
        for (call, empty) in ways.into_iter().flatten() {
            if call != head && empty.is_none_or(|other| is_nullable[other as usize]) {
                links.push(Link { head, call, clause, empty, stage: 0 });
            }
        }
    }
    links
}

fn products(clauses: &[Clause], is_token: &[bool]) -> Jagged<Product> {
    let mut uses = Vec::new();
    for (&Clause { head, left, right, .. }, clause) in clauses.iter().zip(0..) {
        let Some(right) = right else { continue };
        let splits = Splits::between([left, right], is_token);
        let product = Product { head, left, right, clause, splits };
        uses.push((left, product));
        uses.extend((right != left).then_some((right, product)));
    }
    Jagged::grouped(is_token.len(), &uses)
}
