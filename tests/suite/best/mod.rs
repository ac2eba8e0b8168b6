//! Parsing with weights.

mod command;
mod discodop;
mod estimates;
mod examples;
mod gaps;
mod limits;
mod ranking;
mod real_data;
mod weighted;

use rangeguide::{Estimate, Parse};

const ESTIMATES: [Estimate; 5] =
    [Estimate::Guide, Estimate::None, Estimate::SxLr, Estimate::SxSimple, Estimate::Sx];

/// Those of the first so many trees.
fn logprobs(parse: &Parse, most: usize) -> Vec<f64> {
    parse.trees().take(most).map(|tree| tree.unwrap().logprob().unwrap()).collect()
}

fn are_close(found: &[f64], expected: &[f64]) -> bool {
    let is_close = |(a, b): (&f64, &f64)| a == b || (a - b).abs() < 1e-6;
    found.len() == expected.len() && found.iter().zip(expected).all(is_close)
}

#[track_caller]
fn assert_probabilities(parse: &Parse, expected: &[f64]) {
    let expected: Vec<f64> = expected.iter().map(|probability| probability.ln()).collect();
    let found = logprobs(parse, expected.len() + 1);
    assert!(are_close(&found, &expected), "{found:?} is not {expected:?}: {parse:?}");
    assert_eq!(parse.logprob(), found.first().copied());
}
