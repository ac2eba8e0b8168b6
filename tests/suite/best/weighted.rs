//! Random grammars with weights, and their best scores by definition.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::OnceLock;

use rangeguide::Grammar;

use crate::definition::{Forest, Item, Step};
use crate::generated::{self, Case, Dice, Kind};
use crate::support::grammar;

/// With ties, free cycles, and costs too large for the guide's finest unit.
const WEIGHTS: [f64; 10] = [1.0, 1.0, 0.9, 0.5, 0.5, 0.25, 0.13, 0.02, 1e-7, 1e-150];

pub struct Weighted {
    pub case: &'static Case,
    pub text: String,
    pub compiled: Grammar,
    pub weights: Vec<f64>,
}

pub fn cases(kind: Kind) -> &'static [Weighted] {
    static CASES: [OnceLock<Vec<Weighted>>; Kind::ALL.len()] = [const { OnceLock::new() }; _];
    CASES[kind as usize].get_or_init(|| generated::cases(kind).iter().map(Weighted::new).collect())
}

/// The greatest so many, in order.
pub fn greatest(mut logprobs: Vec<f64>, most: usize) -> Vec<f64> {
    logprobs.sort_by(|a, b| b.total_cmp(a));
    logprobs.truncate(most);
    logprobs
}

impl Weighted {
    fn new(case: &'static Case) -> Self {
        let (mut dice, plain) = (Dice::new(case.seed), case.written.to_string());
        let choices = &WEIGHTS[..WEIGHTS.len() - dice.below(3)];
        let weights: Vec<f64> = plain.lines().map(|_| dice.pick(choices)).collect();
        let weigh = |(clause, weight): (&str, &f64)| {
            format!("{}[{weight:e}] .\n", clause.strip_suffix('.').unwrap())
        };
        let text: String = plain.lines().zip(&weights).map(weigh).collect();
        Self { case, compiled: grammar(&text), text, weights }
    }

    /// The scores of the best so many derivations. Each round admits trees one level higher.
    pub fn best_scores(&self, forest: &Forest, length: usize, most: usize) -> Vec<f64> {
        let mut known: BTreeMap<&Item, Vec<f64>> =
            forest.steps.keys().map(|item| (item, Vec::new())).collect();
        loop {
            let of_step = |step: &Step| {
                step.calls.iter().fold(vec![self.weights[step.clause - 1].ln()], |sums, call| {
                    let with_call = |sum| known[call].iter().map(move |below| sum + below);
                    greatest(sums.iter().flat_map(with_call).collect(), most)
                })
            };
            let of_item =
                |item| greatest(forest.steps[item].iter().flat_map(of_step).collect(), most);
            let next: BTreeMap<_, _> = known.keys().map(|&item| (item, of_item(item))).collect();
            if next == known {
                let root = Item { predicate: 'S', ranges: vec![(0, length)] };
                return known.remove(&root).unwrap_or_default();
            }
            known = next;
        }
    }
}

impl fmt::Display for Weighted {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "the grammar of seed {}:\n{}", self.case.seed, self.text)
    }
}
