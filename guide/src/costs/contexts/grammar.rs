//! The clauses from which the costs of contexts are worked out.
//!
//! A rule tells how each region around one of its calls is made of the head's regions and of the
//! other call's arguments:
//!
//! ```text
//! P(X Y, Z W) --> A(X, Z) B(Y, W) .      gap(A)     --> B.1 gap(P)
//!                                        outside(A) --> outside(P), with B.2 on the right
//! ```

use rangeguide_runtime::base::jagged::Jagged;
use rangeguide_runtime::engines::best::{BinaryGrammar, Cost, Gap, Rule};
use rustc_hash::FxHashMap;

use crate::costs::grammar::WeightedGrammar;
use crate::costs::project::{Clause, Node};
use crate::costs::split;

/// The nodes of regions and of their helpers are numbered after those of the guiding grammar.
pub struct ContextGrammar {
    pub(super) node_count: usize,
    /// For each predicate, the node of its outside and then those of its gaps.
    pub(super) regions: Jagged<Node>,
    /// A helper's clause comes before those that call it.
    pub(super) clauses: Vec<(Kind, Clause)>,
    /// For each rule, what is left of its cost under every way in which it has been split.
    pub(in crate::costs) excesses: Vec<Cost>,
    /// For each rule, its two calls.
    pub(super) calls: Vec<[Option<InRule>; 2]>,
    /// The nodes of the regions of those calls.
    pub(super) regions_in_rules: Jagged<Node>,
    pub(super) first_region: Node,
    pub(super) first_helper: Node,
}

/// The context of a call with gaps, once its rule is known. Where the rule makes a region of just
/// one node, that node stands for it.
#[derive(Clone, Copy)]
pub(super) struct InRule {
    /// A place in [`ContextGrammar::regions_in_rules`].
    pub regions: u32,
    /// What the other regions have not counted of the rule's cost.
    pub cost: Cost,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    /// The nodes of the clause lie side by side in a gap.
    Gap,
    /// The first node is a wider outside. The second, if any, lies left of the head's range.
    OutsideLeft,
    OutsideRight,
}

#[derive(Default)]
struct Builder {
    node_count: Node,
    kinds: Vec<Kind>,
    clauses: Vec<Clause>,
    /// The place of each clause. That of a helper is listed without its head.
    places: FxHashMap<(Kind, Option<Node>, Node, Option<Node>), u32>,
}

impl ContextGrammar {
    /// `None` unless there are gaps, each of which has a token, and no argument can be empty.
    pub fn new(grammar: &BinaryGrammar, guiding: &WeightedGrammar) -> Option<Self> {
        let mut gaps = grammar.predicates.iter().flat_map(|predicate| &predicate.gaps).peekable();
        gaps.peek().filter(|_| grammar.empty.is_none())?;
        gaps.all(|&gap| gap == Gap::Filled).then_some(())?;

        let (mut nodes, mut regions) = (guiding.node_count() as Node.., Jagged::default());
        for predicate in &grammar.predicates {
            regions.push(nodes.by_ref().take(predicate.arity()));
        }
        let mut builder = Builder { node_count: nodes.start, ..Builder::default() };
        let (mut rules, mut parts) = (Vec::new(), Jagged::default());
        for (id, rule) in grammar.rules.iter().enumerate() {
            for (call, callee) in rule.calls.iter().enumerate() {
                let ([outside, gaps @ ..], head) =
                    (&regions[callee.index()], &regions[rule.head.index()])
                else {
                    continue;
                };
                if gaps.is_empty() {
                    continue;
                }
                let stretches = around(rule, call, (grammar, guiding), &head[1..]);
                let (left, right) = (&stretches[0], &stretches[gaps.len() + 1]);
                let mut clauses = Vec::from_iter(builder.outside(*outside, head[0], left, right));
                for (&gap, stretch) in gaps.iter().zip(&stretches[1..]) {
                    let (last, before) = stretch.split_last()?;
                    clauses.extend(match builder.joined(before) {
                        Some(before) => builder.add(Kind::Gap, gap, before, Some(*last)),
                        None => builder.add(Kind::Gap, gap, *last, None),
                    });
                }
                rules.push((id, call));
                parts.push(clauses);
            }
        }
        let costs = rules.iter().map(|&(rule, _)| grammar.rules[rule].cost);
        let left_over = split::split(costs, &parts, &mut builder.clauses);
        let mut excesses = guiding.excesses.clone();
        let (mut calls, mut regions_in_rules) =
            (vec![[None; 2]; excesses.len()], Jagged::default());
        for ((&(rule, call), left_over), parts) in rules.iter().zip(left_over).zip(parts.iter()) {
            excesses[rule] = excesses[rule].min(left_over);
            let clauses = parts.iter().map(|&part| builder.clauses[part as usize]);
            let links = clauses.filter(|clause| clause.right.is_none());
            let cost = left_over + links.clone().map(|link| link.cost).sum::<Cost>();
            calls[rule][call] = Some(InRule { regions: regions_in_rules.len() as u32, cost });
            let node = |&region: &Node| {
                links.clone().find(|link| link.head == region).map_or(region, |link| link.left)
            };
            regions_in_rules
                .push(regions[grammar.rules[rule].calls[call].index()].iter().map(node));
        }
        Some(Self {
            node_count: builder.node_count as usize,
            regions,
            clauses: builder.kinds.into_iter().zip(builder.clauses).collect(),
            excesses,
            calls,
            regions_in_rules,
            first_region: guiding.node_count() as Node,
            first_helper: nodes.start,
        })
    }
}

/// The nodes that a rule has before, between and after the arguments of one call.
fn around(
    rule: &Rule,
    call: usize,
    (grammar, guiding): (&BinaryGrammar, &WeightedGrammar),
    gaps_of_head: &[Node],
) -> Vec<Vec<Node>> {
    let (mut stretches, mut stretch) = (Vec::new(), Vec::new());
    for (argument, variables) in grammar.shape(rule).iter().enumerate() {
        for variable in variables {
            if variable.call == call {
                stretches.push(std::mem::take(&mut stretch));
            } else {
                let other = rule.calls[variable.call];
                stretch.push(guiding.arguments[other.index()][variable.argument]);
            }
        }
        stretch.extend(gaps_of_head.get(argument));
    }
    stretches.push(stretch);
    stretches
}

impl Builder {
    fn outside(&mut self, head: Node, wider: Node, left: &[Node], right: &[Node]) -> Option<u32> {
        match (self.joined(left), self.joined(right)) {
            (Some(left), Some(right)) => {
                let wider = self.helper(Kind::OutsideLeft, wider, left);
                self.add(Kind::OutsideRight, head, wider, Some(right))
            }
            (None, Some(right)) => self.add(Kind::OutsideRight, head, wider, Some(right)),
            (left, None) => self.add(Kind::OutsideLeft, head, wider, left),
        }
    }

    /// One node for these side by side. `None` if there are none.
    fn joined(&mut self, nodes: &[Node]) -> Option<Node> {
        nodes.iter().copied().reduce(|left, right| self.helper(Kind::Gap, left, right))
    }

    fn helper(&mut self, kind: Kind, left: Node, right: Node) -> Node {
        let place = self.place(kind, None, left, Some(right));
        self.clauses[place as usize].head
    }

    /// The place of the clause. One that only repeats its node is left out.
    fn add(&mut self, kind: Kind, head: Node, left: Node, right: Option<Node>) -> Option<u32> {
        (right.is_some() || left != head).then(|| self.place(kind, Some(head), left, right))
    }

    fn place(&mut self, kind: Kind, head: Option<Node>, left: Node, right: Option<Node>) -> u32 {
        *self.places.entry((kind, head, left, right)).or_insert_with(|| {
            let fresh = self.node_count;
            self.node_count += Node::from(head.is_none());
            self.kinds.push(kind);
            self.clauses.push(Clause { head: head.unwrap_or(fresh), left, right, cost: 0 });
            self.clauses.len() as u32 - 1
        })
    }
}
