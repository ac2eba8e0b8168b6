//! The best derivation of each node.

use super::Failure;
use super::graph::{Graph, StepPlace};
use super::semiring::{Pass, Semiring, bottom_up, product};
use crate::base::budget::Budget;
use crate::base::cost::signed_cost;
use crate::forest::Step;

/// What derivations are ordered by: the lower comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank {
    /// The negative score in fixed point. Sums are exact, so that equal scores are seen to be equal.
    pub cost: i64,
    /// Decides between equal costs. Each cycle has to add to it, or it would have no first tree.
    pub complexity: u64,
}

/// Sums stop here, which only a tree too large to be written reaches.
const MOST_COST: i64 = 1 << 61;

impl Rank {
    pub fn new(score: f64, complexity: u64) -> Self {
        Self { cost: signed_cost(score), complexity }
    }
}

impl Semiring for Rank {
    const ZERO: Self = Self { cost: i64::MAX, complexity: u64::MAX };

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        let cost = match self.cost.max(other.cost) {
            i64::MAX => return Self::ZERO,
            _ => (self.cost + other.cost).clamp(-MOST_COST, MOST_COST),
        };
        Self { cost, complexity: self.complexity.saturating_add(other.complexity) }
    }

    #[inline(always)]
    fn sum(terms: impl Iterator<Item = Self>) -> Self {
        terms.min().unwrap_or(Self::ZERO)
    }

    /// Costs may be negative, so this is Bellman and Ford's method and not Dijkstra's. A best
    /// derivation has no node below itself, and so is found within one round for each node.
    fn settle(pass: &mut Pass<'_, Self>, cycle: &[u32]) -> Result<(), Failure> {
        for round in 0..=cycle.len() {
            let mut has_improved = false;
            for &node in cycle {
                let rank = pass.evaluate(node);
                has_improved |= rank < pass.values[node as usize];
                pass.values[node as usize] = rank;
            }
            if !has_improved {
                let has_run_away = |&node: &u32| pass.values[node as usize].cost == -MOST_COST;
                return if cycle.iter().any(has_run_away) { Err(Failure::NoBest) } else { Ok(()) };
            }
            if round > 1 {
                pass.budget.check(0)?;
            }
        }
        Err(Failure::NoBest)
    }
}

/// The rank of the best derivation of each node.
#[derive(Debug)]
pub struct Best {
    /// For each label.
    pub(super) weights: Vec<Rank>,
    pub(super) ranks: Vec<Rank>,
}

impl Best {
    pub fn new(graph: &Graph, weights: Vec<Rank>, budget: &Budget) -> Result<Self, Failure> {
        Ok(Self { ranks: bottom_up(graph, &weights, budget)?, weights })
    }

    pub fn bytes(&self) -> usize {
        size_of::<Rank>() * (self.weights.len() + self.ranks.len())
    }

    /// The rank of the best derivation that begins with this step. `None` if there is none.
    pub(super) fn through(&self, step: Step<'_>) -> Option<Rank> {
        Some(product(step, &self.weights, &self.ranks)).filter(|&rank| rank != Rank::ZERO)
    }

    /// The first of the node's steps that give it its rank. Finding it again for the few nodes of a
    /// tree costs less than noting it for all nodes.
    pub(super) fn step_of(&self, graph: &Graph, node: u32) -> Option<StepPlace> {
        let is_best = |step| self.through(step) == Some(self.ranks[node as usize]);
        graph.placed_steps(node).find(|&(_, step)| is_best(step)).map(|(place, _)| place)
    }
}
