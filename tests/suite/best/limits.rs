//! Each phase of a weighted parse gives up at a limit, and the parser goes on.

use std::time::Duration;

use rangeguide::{Estimate, Options, Sentence, Status};

use super::{ESTIMATES, assert_probabilities};
use crate::support::{assert_mentions, grammar};

/// It has n⁴ items and n⁶ steps on `aⁿ`, and no guide can tell them apart.
const DENSE: &str = "S(X Y Z) --> A(X, Z) B(Y) .  B(a) --> .
    A(X Y, Z W) --> A(X, W) A(Y, Z) [0.5] .  A(a X, Y) --> A(X, Y) [0.25] .  A(a, a) --> [0.25] .";

fn assert_limit(options: Options, length: usize, parts: &[&str]) {
    let mut parser = grammar(DENSE).parser(options.clone());
    let parse = parser.parse(&Sentence::from_chars(&"a".repeat(length)));
    assert_eq!(parse.status(), Status::Limit, "{length} tokens under {options:?}");
    assert_mentions(&parse.message().unwrap(), parts);
    assert_probabilities(&parser.parse(&Sentence::from_chars("aaa")), &[0.25]);
}

#[test]
fn every_estimate_keeps_to_the_memory_limit() {
    for estimate in ESTIMATES {
        for length in [400, 20_000] {
            let options = Options::new().estimate(estimate).max_memory(16);
            assert_limit(options, length, &["memory limit of 16 MB"]);
        }
    }
}

#[test]
fn every_estimate_keeps_to_the_time_limit() {
    let lengths = [(Estimate::Guide, 6000), (Estimate::None, 6000), (Estimate::SxLr, 6000)];
    let others = [(Estimate::Guide, 400), (Estimate::SxSimple, 600), (Estimate::Sx, 50)];
    for (estimate, length) in lengths.into_iter().chain(others) {
        let options = Options::new().estimate(estimate).timeout(Duration::from_millis(250));
        assert_limit(options, length, &["time limit"]);
    }
}

#[test]
fn a_table_that_cannot_fit_is_refused_with_its_size() {
    assert_limit(Options::new().estimate(Estimate::Sx), 500, &["`sx`", "500 tokens", "would take"]);
}

#[test]
fn further_trees_end_at_the_limit() {
    let grammar = grammar("S(X Y) --> S(X) S(Y) [0.5] .  S(a) --> [0.5] .");
    let mut parser = grammar.parser(Options::new().max_memory(2));
    let parse = parser.parse(&Sentence::from_chars(&"a".repeat(20)));
    let error = parse.trees().find_map(Result::err).unwrap();
    assert_eq!((parse.status(), error.status()), (Status::Accepted, Status::Limit));
}
