//! The sum over all derivations of each node.

use super::Failure;
use super::graph::Graph;
use super::linear::{self, Row};
use super::semiring::{Pass, Semiring, bottom_up, product};
use crate::base::budget::Budget;
use crate::forest::Step;

/// Newton's method gains at least one bit with each round.
const MOST_ROUNDS: usize = 200;
/// A cycle is settled once its equations hold to this share of each logarithm, which is little more
/// than the rounding of a float.
const TOLERANCE: f64 = 4e-15;

/// Numbers as their natural logarithms.
impl Semiring for f64 {
    const ZERO: Self = Self::NEG_INFINITY;

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        self + other
    }

    /// The terms are added up in units of the highest so far, so that none overflows.
    #[inline(always)]
    fn sum(mut terms: impl Iterator<Item = Self>) -> Self {
        let Some(mut highest) = terms.find(|&term| term > Self::ZERO) else { return Self::ZERO };
        let mut multiple = 1.0;
        for term in terms {
            if term > highest {
                (multiple, highest) = (multiple * (highest - term).exp() + 1.0, term);
            } else {
                multiple += (term - highest).exp();
            }
        }
        if multiple == 1.0 { highest } else { highest + multiple.ln() }
    }

    /// Newton's method from zero (Etessami and Yannakakis 2009). Going round the cycle until nothing
    /// changes would take for ever if its weight were near 1, and could not prove divergence.
    fn settle(pass: &mut Pass<'_, Self>, cycle: &[u32]) -> Result<(), Failure> {
        for _ in 0..MOST_ROUNDS {
            let rows: Vec<Row> = cycle.iter().map(|&node| linearized(pass, cycle, node)).collect();
            if rows.iter().all(|row| row.constant == Self::ZERO) {
                return Ok(());
            }
            for (&node, increase) in cycle.iter().zip(linear::solve(rows, &pass.budget)?) {
                pass.values[node as usize] = linear::log_sum(pass.values[node as usize], increase);
            }
        }
        Err(Failure::Diverges)
    }
}

/// The equation for what a node's value still lacks, in terms of what those of the cycle lack.
fn linearized(pass: &Pass<'_, f64>, cycle: &[u32], node: u32) -> Row {
    let (now, next) = (pass.values[node as usize], pass.evaluate(node));
    let is_short = next - now > TOLERANCE * next.abs().max(1.0);
    let mut row = Row::new(if is_short { next + (-(now - next).exp_m1()).ln() } else { f64::ZERO });
    for step in pass.graph.steps(node) {
        for (at, child) in step.children.iter().enumerate() {
            if let Ok(unknown) = cycle.binary_search(child) {
                let siblings = step.children[..at].iter().chain(&step.children[at + 1..]);
                let siblings: f64 = siblings.map(|&sibling| pass.values[sibling as usize]).sum();
                row.add(unknown, pass.weights[step.source as usize] + siblings);
            }
        }
    }
    row
}

/// For each node, the logarithm of the sum over its derivations.
#[derive(Debug)]
pub struct Inside {
    /// For each label.
    pub(super) scores: Vec<f64>,
    pub(super) sums: Vec<f64>,
}

impl Inside {
    pub fn new(graph: &Graph, scores: Vec<f64>, budget: &Budget) -> Result<Self, Failure> {
        Ok(Self { sums: bottom_up(graph, &scores, budget)?, scores })
    }

    /// That of the whole forest.
    pub fn total(&self) -> f64 {
        self.sums[self.sums.len() - 1]
    }

    pub fn bytes(&self) -> usize {
        size_of::<f64>() * (self.scores.len() + self.sums.len())
    }

    /// The logarithm of the share of a node's sum that comes through one of its steps.
    #[inline(always)]
    pub(super) fn share(&self, node: u32, step: Step<'_>) -> f64 {
        match self.sums[node as usize] {
            f64::NEG_INFINITY => f64::NEG_INFINITY,
            sum => product(step, &self.scores, &self.sums) - sum,
        }
    }

    /// Probabilities are shares of the total, which therefore must not be 0.
    pub(super) fn ensure_possible(&self) -> Result<(), Failure> {
        if self.total() > f64::NEG_INFINITY { Ok(()) } else { Err(Failure::Impossible) }
    }
}
