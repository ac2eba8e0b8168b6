//! Counts derivations exactly.

use std::fmt;

use num_bigint::BigUint;

use super::{Forest, NODES_PER_CHECK, steps_in};
use crate::base::budget::{Budget, Limit};
use crate::base::jagged::Jagged;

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

/// From here on, the rest of a count is its place among the large ones. No node has the count 0,
/// so that any product or sum with such a count overflows, or is as large.
const LARGE: u128 = 1 << 127;
/// Up to so many digits in the shorter factor, long multiplication is the fastest.
const MOST_DIGITS_BY_HAND: usize = 32;

/// Counts stay in machine words until they overflow.
struct Counts {
    small: Vec<u128>,
    /// Digits of 64 bits, lowest first.
    large: Jagged<u64>,
}

impl Forest {
    pub fn count(&self, budget: &Budget) -> Result<Count, Limit> {
        if self.is_cyclic {
            return Ok(Count::Infinite);
        }
        let budget = budget.beside(self.bytes() + 20 * self.node_count());
        let mut counts =
            Counts { small: Vec::with_capacity(self.node_count()), large: Jagged::default() };
        let mut sum = Vec::new();
        for node in 0..self.node_count() {
            let steps = &self.steps[node];
            let small = counts.small_sum(steps);
            counts.small.push(small.unwrap_or(LARGE + counts.large.len() as u128));
            if small.is_none() {
                counts.large_sum(steps, &mut sum);
                counts.large.push_slice(&sum);
            }
            if node % NODES_PER_CHECK == NODES_PER_CHECK - 1 || sum.len() > MOST_DIGITS_BY_HAND {
                // A non-linear clause can double the digits at each step, and a product needs room.
                budget.check(size_of_val(counts.large.items()) + 256 * sum.len())?;
            }
        }
        Ok(Count::Finite(self.roots.iter().map(|root| counts.number(root.0)).sum()))
    }
}

impl Counts {
    #[inline(always)]
    fn small_sum(&self, steps: &[u32]) -> Option<u128> {
        let small = |node: u32| self.small[node as usize];
        let (mut sum, mut overflows) = (0u128, false);
        for step in steps_in(steps) {
            let (product, is_large) = match *step.children {
                [one, other] => small(one).overflowing_mul(small(other)),
                [only] => (small(only), false),
                ref all => {
                    let mut factors = all.iter().map(|&node| small(node));
                    (factors.try_fold(1, u128::checked_mul)?, false)
                }
            };
            let carries;
            (sum, carries) = sum.overflowing_add(product);
            overflows |= is_large | carries;
        }
        (!overflows && sum < LARGE).then_some(sum)
    }

    #[inline(always)]
    fn digits<'a>(&'a self, node: u32, spare: &'a mut [u64; 2]) -> &'a [u64] {
        match self.small[node as usize] {
            large @ LARGE.. => &self.large[(large - LARGE) as usize],
            small => {
                *spare = [small as u64, (small >> 64) as u64];
                &spare[..1 + usize::from(spare[1] != 0)]
            }
        }
    }

    fn number(&self, node: u32) -> BigUint {
        let halves = |&digit: &u64| [digit as u32, (digit >> 32) as u32];
        BigUint::new(self.digits(node, &mut [0; 2]).iter().flat_map(halves).collect())
    }

    #[inline(never)]
    fn large_sum(&self, steps: &[u32], sum: &mut Vec<u64>) {
        sum.clear();
        let [one_spare, other_spare] = &mut [[0; 2]; 2];
        for step in steps_in(steps) {
            let factors = match *step.children {
                [only] => Some([&[1][..], self.digits(only, one_spare)]),
                [one, other] => {
                    let (one, other) =
                        (self.digits(one, one_spare), self.digits(other, other_spare));
                    Some(if one.len() <= other.len() { [one, other] } else { [other, one] })
                }
                _ => None,
            };
            match factors.filter(|[short, _]| short.len() <= MOST_DIGITS_BY_HAND) {
                Some([short, long]) => add_product(sum, short, long),
                None => {
                    let factors = step.children.iter().map(|&node| self.number(node));
                    add_product(sum, &[1], &factors.product::<BigUint>().to_u64_digits());
                }
            }
        }
        while sum.pop_if(|digit| *digit == 0).is_some() {}
    }
}

/// Unlike `sum += one * other` on big integers, this allocates nothing.
#[inline(always)]
fn add_product(sum: &mut Vec<u64>, one: &[u64], other: &[u64]) {
    // The spare digit takes the carries, since a node has fewer than 2^64 steps.
    if sum.len() <= one.len() + other.len() {
        sum.resize(one.len() + other.len() + 1, 0);
    }
    for (shift, &factor) in one.iter().enumerate() {
        let (low, high) = sum[shift..].split_at_mut(other.len());
        let mut carry = 0;
        for (digit, &next) in low.iter_mut().zip(other) {
            carry += u128::from(factor) * u128::from(next) + u128::from(*digit);
            (*digit, carry) = (carry as u64, carry >> 64);
        }
        for digit in high {
            carry += u128::from(*digit);
            (*digit, carry) = (carry as u64, carry >> 64);
        }
    }
}
