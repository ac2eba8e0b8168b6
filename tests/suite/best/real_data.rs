//! disco-dop's grammar of the Alpino treebank, against the scores of two other parsers.

use rangeguide::{Estimate, Grammar, Options, Sentence};

use super::{are_close, logprobs};
use crate::support::{data, recorded};

/// Those of up to so many tags.
fn sentences(longest: usize) -> Vec<(Sentence, Option<f64>)> {
    let case = |row: serde_json::Value| {
        (Sentence::new(row["sentence"].as_str().unwrap()), row["logprob"].as_f64())
    };
    let all = recorded("alpino/best.jsonl", 127).into_iter().map(case);
    all.filter(|(sentence, _)| sentence.tokens().count() <= longest).collect()
}

fn alpino() -> Grammar {
    Grammar::load(data("alpino/tags.rules")).unwrap()
}

fn assert_recorded(estimate: Estimate, longest: usize) {
    let mut parser = alpino().parser(Options::new().estimate(estimate).max_memory(2000));
    for (sentence, expected) in sentences(longest) {
        let parse = parser.parse(&sentence);
        let is_right = (parse.logprob().unwrap() - expected.unwrap()).abs() < 1e-4;
        assert!(is_right, "{:?} is not {expected:?} for {sentence:?}", parse.logprob());
    }
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn the_guide_gives_the_recorded_scores() {
    assert_recorded(Estimate::Guide, 40);
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn the_other_estimates_give_the_recorded_scores() {
    for estimate in [Estimate::None, Estimate::SxLr, Estimate::SxSimple, Estimate::Sx] {
        assert_recorded(estimate, 20);
    }
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn the_guide_changes_none_of_the_hundred_best_scores() {
    let mut parsers = [Estimate::Guide, Estimate::None]
        .map(|estimate| alpino().parser(Options::new().estimate(estimate)));
    for (sentence, _) in sentences(10) {
        let [guided, plain] =
            parsers.each_mut().map(|parser| logprobs(&parser.parse(&sentence), 100));
        assert!(are_close(&guided, &plain), "{guided:?} is not {plain:?} for {sentence:?}");
    }
}
