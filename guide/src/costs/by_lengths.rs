//! The context summaries of Kallmeyer and Maier (2010, sections 4.2 and 4.3): the least outside
//! cost of a predicate by the lengths in and around it, whatever the words are.

use std::ops::Range;

use rangeguide_runtime::base::budget::{Budget, Limit};
use rangeguide_runtime::base::ids::{Position, PredicateId};
use rangeguide_runtime::engines::best::{
    BinaryGrammar, Cost, Estimate, Gap, NAT, Outside, Rule, Variable,
};
use rustc_hash::FxHashMap;

/// The unit of a table's costs, as a power of two: 1/1024 nat. They are rounded down.
const UNIT: u32 = NAT.ilog2() - 10;
pub(super) const NEVER: u32 = u32::MAX;

pub(super) fn rounded(cost: Cost) -> u32 {
    (cost >> UNIT).min(1 << 16) as u32
}

pub(super) fn estimate(outside: u32) -> Option<Estimate> {
    (outside != NEVER).then(|| Estimate { through: Cost::from(outside) << UNIT, inside: 0 })
}

/// Returns whether the cost got lower.
pub(super) fn lower(cost: &mut u32, to: u32) -> bool {
    to < std::mem::replace(cost, to.min(*cost))
}

/// What is told apart of the tokens before an item's first range and after its last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Context {
    LeftAndRight,
    Sum,
}

/// How the tokens on one side of a call compare with those of its head.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Growth {
    Same,
    AtLeast(usize),
}

impl Context {
    /// Contexts are numbered by their sum, and then by their left side.
    fn first_of_sum(self, sum: usize) -> usize {
        match self {
            Self::LeftAndRight => sum * (sum + 1) / 2,
            Self::Sum => sum,
        }
    }

    /// For each context of a call, the least of the costs of the head's contexts that allow it.
    fn widen(self, costs: &mut [u32], sums: usize, [left, right]: [Growth; 2]) {
        let mut spread = |growth, step_back: &dyn Fn(usize, usize) -> Option<usize>| {
            let Growth::AtLeast(least) = growth else { return };
            let width = |sum| self.first_of_sum(sum + 1) - self.first_of_sum(sum);
            let contexts =
                || (0..sums).flat_map(|sum| (0..width(sum)).map(move |left| (sum, left)));
            let places = |(sum, left)| {
                let before = step_back(sum, left).map(|left| self.first_of_sum(sum - 1) + left);
                (self.first_of_sum(sum) + left, before)
            };
            for (at, before) in contexts().map(places) {
                costs[at] = costs[at].min(before.map_or(NEVER, |before| costs[before]));
            }
            for (at, before) in (0..least).flat_map(|_| contexts().rev().map(places)) {
                costs[at] = before.map_or(NEVER, |before| costs[before]);
            }
        };
        let on_the_right = |sum: usize, left: usize| (left < sum).then_some(left);
        if self == Self::LeftAndRight {
            spread(left, &|_, left| left.checked_sub(1));
        } else {
            spread(left, &on_the_right);
        }
        spread(right, &on_the_right);
    }
}

/// The table for the inputs of one length.
pub struct ByLengths {
    context: Context,
    length: usize,
    /// For each predicate and length, its contexts, and where their costs begin.
    rows: Vec<(Range<usize>, usize)>,
    costs: Vec<u32>,
}

impl ByLengths {
    /// The size of the table, and of what it is made from.
    pub fn bytes_for(grammar: &BinaryGrammar, context: Context, length: usize) -> usize {
        let (length, per_context) = (length as f64 + 2.0, 4.0);
        let contexts = |arity| match (context, arity) {
            (Context::Sum, 1) => 1.0,
            (Context::Sum, _) | (Context::LeftAndRight, 1) => length / 2.0,
            (Context::LeftAndRight, _) => length * (length + 1.0) / 6.0,
        };
        let arities = grammar.predicates.iter().map(|predicate| predicate.arity());
        arities.map(|arity| length * (28.0 + per_context * contexts(arity))).sum::<f64>() as usize
    }

    pub fn new(
        grammar: &BinaryGrammar,
        context: Context,
        length: usize,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let inside = inside_by_length(grammar, length, budget)?;
        let (mut rows, mut size) = (Vec::new(), 0);
        for predicate in &grammar.predicates {
            let gaps = predicate.gaps.iter().filter(|&&gap| gap == Gap::Filled).count();
            for rest in (0..=length).rev() {
                let least = if predicate.arity() == 1 { rest } else { 0 };
                let end = context.first_of_sum((rest + 1).saturating_sub(gaps));
                rows.push((context.first_of_sum(least)..end, size));
                size += end - context.first_of_sum(least);
            }
        }
        let mut table = Self { context, length, rows, costs: vec![NEVER; size] };
        let root = table.rows[grammar.start.index() * (length + 1) + length].1;
        table.costs[root] = 0;
        let by_head = grammar.rules_by_head();
        for covered in (0..=length).rev() {
            let mut pending = vec![true; by_head.len()];
            while pending.contains(&true) {
                for (head, rules) in by_head.iter().enumerate() {
                    if std::mem::take(&mut pending[head]) && inside[covered][head] != NEVER {
                        table.pass_down(grammar, &inside, (head, covered), rules, &mut pending);
                        budget.check(0)?;
                    }
                }
            }
        }
        Ok(table)
    }

    fn row(&self, predicate: usize, length: usize) -> (Range<usize>, Range<usize>) {
        let (contexts, start) = &self.rows[predicate * (self.length + 1) + length];
        (contexts.clone(), *start..start + contexts.len())
    }

    fn pass_down(
        &mut self,
        grammar: &BinaryGrammar,
        inside: &[Vec<u32>],
        (head, length): (usize, usize),
        rules: &[u32],
        pending: &mut [bool],
    ) {
        let (contexts, costs) = self.row(head, length);
        let mut of_head = vec![NEVER; self.context.first_of_sum(self.length + 1)];
        of_head[contexts].copy_from_slice(&self.costs[costs]);
        let mut widened: FxHashMap<[Growth; 2], Vec<u32>> = FxHashMap::default();
        for rule in rules.iter().map(|&id| &grammar.rules[id as usize]) {
            for (call, callee) in rule.calls.iter().map(|callee| callee.index()).enumerate() {
                let above = widened.entry(growth(grammar, rule, call)).or_insert_with_key(|&key| {
                    let mut above = of_head.clone();
                    self.context.widen(&mut above, self.length + 1, key);
                    above
                });
                for part in (0..=length).filter(|&part| inside[part][callee] != NEVER) {
                    let beside = match rule.calls.get(1 - call) {
                        Some(other) => inside[length - part][other.index()],
                        None if part == length => 0,
                        None => NEVER,
                    };
                    if beside == NEVER {
                        continue;
                    }
                    let (more, (contexts, costs)) =
                        (beside + rounded(rule.cost), self.row(callee, part));
                    let pairs = self.costs[costs].iter_mut().zip(&above[contexts]);
                    let is_lower = pairs.fold(false, |is_lower, (cost, above)| {
                        is_lower | lower(cost, above.saturating_add(more))
                    });
                    pending[callee] |= is_lower && part == length;
                }
            }
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.rows[..]) + size_of_val(&self.costs[..])
    }
}

/// On the left, and on the right.
fn growth(grammar: &BinaryGrammar, rule: &Rule, call: usize) -> [Growth; 2] {
    if rule.calls.len() == 2 && !grammar.predicate(rule.head).is_ordered() {
        return [Growth::AtLeast(0); 2];
    }
    let of_side = |variables: &mut dyn Iterator<Item = &Variable>| {
        let others: Vec<_> = variables.take_while(|variable| variable.call != call).collect();
        let filled = others.iter().filter(|&&&other| !grammar.is_nullable(rule, other)).count();
        if others.is_empty() { Growth::Same } else { Growth::AtLeast(filled) }
    };
    let variables = || grammar.shape(rule).iter().flatten();
    [of_side(&mut variables()), of_side(&mut variables().rev())]
}

/// For each length and predicate, the least cost of so many tokens in all its arguments.
fn inside_by_length(
    grammar: &BinaryGrammar,
    longest: usize,
    budget: &Budget,
) -> Result<Vec<Vec<u32>>, Limit> {
    let mut inside = vec![vec![NEVER; grammar.predicates.len()]; longest + 2];
    grammar.empty.into_iter().for_each(|empty| inside[0][empty.index()] = 0);
    for (cost, predicate) in inside[1].iter_mut().zip(&grammar.predicates) {
        *cost = if predicate.is_lexical { 0 } else { NEVER };
    }
    for length in 0..=longest {
        let mut is_changed = true;
        while std::mem::take(&mut is_changed) {
            for rule in &grammar.rules {
                let cost = |call: usize, part: usize| inside[part][rule.calls[call].index()];
                let both = |part: usize| cost(0, part).saturating_add(cost(1, length - part));
                let below = match rule.calls.len() {
                    1 => cost(0, length),
                    _ => (0..=length).map(both).fold(NEVER, u32::min),
                };
                let total = below.saturating_add(rounded(rule.cost));
                is_changed |= lower(&mut inside[length][rule.head.index()], total);
            }
            budget.check(0)?;
        }
    }
    Ok(inside)
}

impl Outside for ByLengths {
    fn estimate(&self, predicate: PredicateId, boundaries: &[Position]) -> Option<Estimate> {
        let length: Position = boundaries.chunks_exact(2).map(|range| range[1] - range[0]).sum();
        let left = *boundaries.iter().min()? as usize;
        let sum = left + self.length - *boundaries.iter().max()? as usize;
        let context_index =
            self.context.first_of_sum(sum) + if self.context == Context::Sum { 0 } else { left };
        let (contexts, costs) = self.row(predicate.index(), length as usize);
        estimate(*self.costs[costs].get(context_index.checked_sub(contexts.start)?)?)
    }
}
