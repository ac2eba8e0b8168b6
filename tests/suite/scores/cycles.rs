//! Forests with infinitely many derivations, whose sums follow from a formula.

use rangeguide::{Engine, Grammar, Options, Parse, Sentence, Status};

use super::enumerated::is_close;
use crate::support::{assert_mentions, grammar, parse};

fn weighted(text: &str, weights: &str) -> Grammar {
    grammar(text).with_weights(weights.parse().unwrap()).unwrap()
}

fn expected_count(parse: &Parse, clause: &str) -> f64 {
    parse.marginals().unwrap().rules.iter().find(|(name, _)| name == clause).unwrap().1
}

#[test]
fn a_cycle_sums_to_its_geometric_series_however_slowly_that_converges() {
    for weight in [0.5, 0.999_999] {
        let text = format!("S(X) --> A(X) .  A(X) --> S(X) [{weight}] .  A(a) --> [1e-300] .");
        let parse = parse(&grammar(&text), "a");
        assert!(is_close(parse.inside().unwrap(), (1e-300_f64 / (1.0 - weight)).ln()));
        assert!(is_close(expected_count(&parse, "2") * (1.0 - weight) / weight, 1.0));
    }
}

#[test]
fn a_branching_cycle_sums_to_the_least_root_of_its_equation() {
    // On the empty input, x = p x² + q.
    for (p, q, root) in [(0.75, 0.25, 1.0 / 3.0), (0.25, 0.75, 1.0), (0.5, 0.5, 1.0)] {
        let parse = parse(&grammar(&format!("S(X Y) --> S(X) S(Y) [{p}] .  S() --> [{q}] .")), "");
        assert!(is_close(parse.inside().unwrap().exp(), root), "{p}: {:?}", parse.inside());
    }
}

#[test]
fn a_sum_that_diverges_is_reported_and_the_trees_remain() {
    let texts = [
        "S(X) --> S(X) .  S() --> .",
        "S(X Y) --> S(X) S(Y) [0.6] .  S() --> [0.5] .",
        "S(X) --> S(X) [0.5] .  S(X) --> A(X) [0.5] .  A(X) --> S(X) .  S() --> .",
    ];
    for parse in texts.map(|text| parse(&grammar(text), "")) {
        assert_mentions(&parse.inside().unwrap_err().to_string(), &["diverges"]);
        assert!(parse.marginals().is_err() && parse.samples(0).all(|tree| tree.is_err()));
        assert_eq!(parse.trees().take(4).flatten().count(), 4);
    }
}

#[test]
fn a_cycle_with_a_gain_and_a_greater_loss_has_a_best_tree() {
    let text = "S(X) --> A(X) .  A(X) --> S(X) .  A(a) --> .";
    let parse = parse(&weighted(text, "clause\t1\t2\nclause\t2\t-3"), "a");
    let scores: Vec<f64> =
        parse.trees().take(3).map(|tree| tree.unwrap().logprob().unwrap()).collect();
    assert_eq!(scores, [2.0, 1.0, 0.0]);
}

#[test]
fn a_cycle_that_gains_has_no_best_tree() {
    let parse = parse(&weighted("S(X) --> S(X) .  S(a) --> .", "clause\t1\t0.01"), "a");
    assert_eq!(parse.status(), Status::Error);
    assert_mentions(&parse.message().unwrap(), &["no derivation is the best"]);
}

#[test]
fn the_trees_of_a_cyclic_forest_come_smallest_first() {
    let text = "S(X) --> A(X) .  S(X) --> B(X) .  A(X) --> A(X) .  A(a) --> .  B(a) --> .";
    for engine in [Engine::Descent, Engine::Earley] {
        let parse = grammar(text).parser(Options::new().engine(engine)).parse(&Sentence::new("a"));
        let size = |tree: rangeguide::Tree| tree.to_string().matches('#').count();
        assert_eq!(Vec::from_iter(parse.trees().take(4).flatten().map(size)), [2, 2, 3, 4]);
    }
}

#[test]
fn samples_go_round_a_cycle_as_often_as_is_expected() {
    let parse = parse(&grammar("S(X) --> S(X) [0.75] .  S(a) --> [0.1] ."), "a");
    let rounds =
        parse.samples(1).take(2000).map(|tree| tree.unwrap().to_string().matches("#1").count());
    assert!((2.7..3.3).contains(&(rounds.sum::<usize>() as f64 / 2000.0)));
}
