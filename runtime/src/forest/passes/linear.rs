//! Solves `x = b + A x`, where all numbers are from 0 up and are kept as logarithms.

use std::collections::BTreeMap;

use super::Failure;
use crate::base::budget::Budget;

/// A cycle whose weight is closer to 1 than this cannot be told from one that diverges.
const LEAST_DISTANCE_FROM_ONE: f64 = 1e-12;
const BYTES_PER_COEFFICIENT: usize = 32;

/// The right side of one equation.
#[derive(Clone)]
pub(super) struct Row {
    pub constant: f64,
    coefficients: BTreeMap<usize, f64>,
}

/// The logarithm of the sum of two numbers that are given as logarithms.
pub(super) fn log_sum(one: f64, other: f64) -> f64 {
    let (low, high) = (one.min(other), one.max(other));
    if low == f64::NEG_INFINITY { high } else { high + (low - high).exp().ln_1p() }
}

impl Row {
    pub fn new(constant: f64) -> Self {
        Self { constant, coefficients: BTreeMap::new() }
    }

    pub fn add(&mut self, unknown: usize, coefficient: f64) {
        if coefficient > f64::NEG_INFINITY {
            let sum = self.coefficients.entry(unknown).or_insert(f64::NEG_INFINITY);
            *sum = log_sum(*sum, coefficient);
        }
    }

    /// Takes the unknown that the row defines off its right side: `x = a x + r` is `x = r / (1 - a)`.
    fn isolate(&mut self, unknown: usize) -> Result<(), Failure> {
        let Some(cycle) = self.coefficients.remove(&unknown) else { return Ok(()) };
        if self.constant == f64::NEG_INFINITY && self.coefficients.is_empty() {
            return Ok(());
        }
        if cycle > -LEAST_DISTANCE_FROM_ONE {
            return Err(Failure::Diverges);
        }
        let factor = -(-cycle.exp_m1()).ln();
        self.constant += factor;
        self.coefficients.values_mut().for_each(|coefficient| *coefficient += factor);
        Ok(())
    }
}

/// The least solution, by Gaussian elimination. It never subtracts, and so loses no digits.
pub(super) fn solve(mut rows: Vec<Row>, budget: &Budget) -> Result<Vec<f64>, Failure> {
    let mut size = 0;
    for unknown in 0..rows.len() {
        let (earlier, rest) = rows.split_at_mut(unknown);
        let row = &mut rest[0];
        while let Some(first) = row.coefficients.first_entry().filter(|it| *it.key() < unknown) {
            let (replaced, factor) = first.remove_entry();
            row.constant = log_sum(row.constant, factor + earlier[replaced].constant);
            for (&later, coefficient) in &earlier[replaced].coefficients {
                row.add(later, factor + coefficient);
            }
        }
        row.isolate(unknown)?;
        size += row.coefficients.len();
        if unknown % 16 == 15 {
            budget.check(BYTES_PER_COEFFICIENT * size)?;
        }
    }
    let mut values = vec![0.0; rows.len()];
    for (unknown, row) in rows.iter().enumerate().rev() {
        let terms =
            row.coefficients.iter().map(|(&later, coefficient)| coefficient + values[later]);
        values[unknown] = terms.fold(row.constant, log_sum);
    }
    Ok(values)
}
