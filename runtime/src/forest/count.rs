//! Counts derivations exactly.

use std::fmt;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::{Forest, NODES_PER_CHECK, Step, steps_in};
use crate::budget::{Budget, Limit};

/// A number of derivations.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Count {
    /// So many, however many digits that takes.
    Finite(BigUint),
    /// Some item takes part in its own derivation.
    Infinite,
}

impl fmt::Display for Count {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(count) => count.fmt(out),
            Self::Infinite => out.pad("infinite"),
        }
    }
}

/// Stands for a count that does not fit. Any product or sum with it overflows, or is it again.
const LARGE: u128 = u128::MAX;

/// Counts stay in machine words until they overflow.
struct Counts {
    small: Vec<u128>,
    large: FxHashMap<u32, BigUint>,
    bytes: usize,
}

impl Forest {
    pub fn count(&self, budget: &Budget) -> Result<Count, Limit> {
        if self.is_cyclic {
            return Ok(Count::Infinite);
        }
        let bytes = self.bytes() + 16 * self.node_count();
        let mut counts = Counts {
            small: Vec::with_capacity(self.node_count()),
            large: FxHashMap::default(),
            bytes,
        };
        for (node, steps) in self.steps.iter().enumerate() {
            let small = counts.small_sum(steps).unwrap_or(LARGE);
            counts.small.push(small);
            if node % NODES_PER_CHECK == NODES_PER_CHECK - 1 {
                budget.check(counts.bytes)?;
            }
            if small == LARGE {
                let large = counts.large_sum(steps, budget)?;
                counts.bytes += large.bits() as usize / 8 + 64;
                counts.large.insert(node as u32, large);
            }
        }
        Ok(Count::Finite(self.roots.iter().map(|root| counts.product(&[root.0])).sum()))
    }
}

impl Counts {
    #[inline(always)]
    fn small_product(&self, step: Step<'_>) -> Option<u128> {
        let small = |node: u32| self.small[node as usize];
        let Some([first, last]) = step.ends() else {
            return step
                .children
                .iter()
                .try_fold(1, |all: u128, &node| all.checked_mul(small(node)));
        };
        let is_pair = step.children.len() == 2;
        let (one, other) = (small(first), std::hint::select_unpredictable(is_pair, small(last), 1));
        if (one | other) >> 64 == 0 {
            Some(u128::from(one as u64) * u128::from(other as u64))
        } else {
            one.checked_mul(other)
        }
    }

    #[inline]
    fn small_sum(&self, steps: &[u32]) -> Option<u128> {
        let mut sum = 0u128;
        for step in steps_in(steps) {
            sum = sum.checked_add(self.small_product(step)?)?;
        }
        Some(sum)
    }

    fn product(&self, nodes: &[u32]) -> BigUint {
        let is_large = |node: &&u32| self.small[**node as usize] == LARGE;
        let mut large = nodes.iter().filter(is_large).map(|node| &self.large[node]);
        let mut product = match (large.next(), large.next()) {
            (Some(first), Some(second)) => {
                large.fold(first * second, |product, next| product * next)
            }
            (Some(only), None) => only.clone(),
            _ => BigUint::from(1u8),
        };
        for node in nodes.iter().filter(|node| !is_large(node)) {
            product *= self.small[*node as usize];
        }
        product
    }

    fn large_sum(&self, steps: &[u32], budget: &Budget) -> Result<BigUint, Limit> {
        let mut sum = BigUint::ZERO;
        for step in steps_in(steps) {
            sum += self.product(step.children);
        }
        // A non-linear clause can double the digits at each step, and a product needs room to work.
        budget.check(self.bytes + 4 * sum.bits() as usize)?;
        Ok(sum)
    }
}
