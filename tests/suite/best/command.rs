//! Weights on the command line.

use super::are_close;
use crate::support::{Folder, list, rcg, rcg_with_input};

const GRAMMAR: &str = "S(X) --> A(X) [0.6] .  S(X) --> B(X) [0.4] .
    A(a) --> [0.1] .  A(b) --> [0.9] .  B(a) --> .";

fn scores(arguments: &[&str], input: &str) -> Vec<f64> {
    let folder = Folder::new();
    let command = ["parse", &folder.write("own.rcg", GRAMMAR), "--format", "json", "--trees", "5"];
    let answer = rcg_with_input(&[&command, arguments].concat(), input).objects().remove(0);
    assert_eq!(answer["logprob"], answer["logprobs"][0]);
    assert_eq!(list(&answer["trees"]).len(), list(&answer["logprobs"]).len());
    list(&answer["logprobs"]).iter().map(|score| score.as_f64().unwrap().exp()).collect()
}

#[test]
fn each_tree_comes_with_its_score() {
    for estimate in ["none", "sx-simple", "sx-lr", "sx", "guide"] {
        let found = scores(&["--engine", "best", "--estimate", estimate], "a\n");
        assert!(are_close(&found, &[0.4, 0.06]), "{found:?} under {estimate}");
    }
}

#[test]
fn the_weights_of_edges_count() {
    let edges = r#"{"edges": [[0, 1, "a", 0.5], [0, 1, "b", 0.25]]}"#;
    let found = scores(&["--input", "jsonl"], edges);
    assert!(are_close(&found, &[0.2, 0.135, 0.03]), "{found:?}");
}

#[test]
fn a_beam_drops_what_scores_far_below_the_best() {
    assert!(are_close(&scores(&["--beam", "1"], "a\n"), &[0.4]));
    assert!(are_close(&scores(&["--beam", "2"], "a\n"), &[0.4, 0.06]));
}

#[test]
fn a_beam_has_to_be_positive() {
    rcg(&["parse", "anbncn", "--beam", "0", "-s", "a"]).assert_failed(&["--beam"]);
}
