//! Small weighted grammars whose scores follow from a formula.

use rangeguide::{Edge, Engine, Grammar, Options, Sentence, Status};

use super::{ESTIMATES, are_close, assert_probabilities, logprobs};
use crate::support::{CATALAN, assert_mentions, assert_refused, count, grammar, parse};

const ATTACHMENT: &str = r#"
    S(X Y) --> NP(X) VP(Y) .
    VP(saw X) --> NP(X) [0.7] .
    VP(X Y) --> VP(X) PP(Y) [0.3] .
    NP(X Y) --> NP(X) PP(Y) [1/5] .
    NP(we) --> [0.4] .  NP(stars) --> [0.3] .  NP(lenses) --> [1e-1] .
    PP(with X) --> NP(X) .
"#;
const ANBNCN: &str = "S(X Y Z) --> A(X, Y, Z) .
    A(a X, b Y, c Z) --> A(X, Y, Z) [0.25] .  A(a, b, c) --> [0.75] .";

#[test]
fn the_likelier_attachment_comes_first() {
    let (grammar, shared) = (grammar(ATTACHMENT), 0.4 * 0.7 * 0.3 * 0.1);
    for estimate in ESTIMATES {
        let mut parser = grammar.parser(Options::new().estimate(estimate));
        let parse = parser.parse(&Sentence::new("we saw stars with lenses"));
        assert_probabilities(&parse, &[shared * 0.3, shared * 0.2]);
        assert_eq!(count(&parse), "2");
    }
}

#[test]
fn a_sentence_may_be_longer_than_any_machine_word() {
    let input = ["a", "b", "c"].map(|letter| letter.repeat(50)).concat();
    assert_probabilities(&parse(&grammar(ANBNCN), &input), &[0.25_f64.powi(49) * 0.75]);
    assert_eq!(parse(&grammar(ANBNCN), &input[1..]).status(), Status::Rejected);
}

#[test]
fn a_probability_may_be_too_small_for_a_float() {
    let grammar = grammar("S(a X) --> S(X) [1e-300] .  S(a) --> [0.5] .");
    let expected = 99.0 * 1e-300_f64.ln() + 0.5_f64.ln();
    assert!(are_close(&logprobs(&parse(&grammar, &"a".repeat(100)), 2), &[expected]));
}

#[test]
fn a_cycle_gives_ever_less_likely_trees() {
    let parse = parse(&grammar("S(X) --> S(X) [0.5] .  S(a) --> [0.5] ."), "a");
    let expected: Vec<f64> = (1..=300).map(|steps| f64::from(steps) * 0.5_f64.ln()).collect();
    assert!(are_close(&logprobs(&parse, 300), &expected));
    assert_eq!(count(&parse), "infinite");
}

#[test]
fn a_weight_of_zero_comes_last() {
    let grammar = grammar("S(X) --> A(X) [0] .  S(X) --> A(X) [1e-200] .  A(a) --> .");
    assert_probabilities(&parse(&grammar, "a"), &[1e-200, 0.0]);
}

#[test]
fn the_best_of_very_many_trees_come_without_the_rest() {
    let grammar = grammar("S(X Y) --> S(X) S(Y) [0.5] .  S(a) --> [0.5] .");
    let found = logprobs(&parse(&grammar, &"a".repeat(30)), 100);
    assert!(are_close(&found, &[59.0 * 0.5_f64.ln(); 100]));
}

#[test]
fn weights_on_edges_rank_the_paths_of_a_grammar_without_weights() {
    let edges =
        [(0, 1, "Mary", 0.6), (0, 1, "the", 0.9), (0, 1, "John", 0.3), (1, 2, "sleeps", 0.5)];
    let edges = edges.map(|(from, to, word, weight)| Edge::new(from, to, word).weighted(weight));
    let mut parser = Grammar::load("english").unwrap().parser(Options::new());
    let parse = parser.parse(&Sentence::from_edges(edges).unwrap());
    assert_probabilities(&parse, &[0.3, 0.15]);
    assert_mentions(&parse.trees().next().unwrap().unwrap().to_string(), &["Mary"]);
}

#[test]
fn the_engine_takes_a_simple_grammar_without_weights_and_no_other() {
    let best = |grammar: Grammar| {
        grammar.parser(Options::new().engine(Engine::Best)).parse(&Sentence::from_chars("aaaa"))
    };
    assert_probabilities(&best(grammar(CATALAN)), &[1.0; 5]);
    let copying = best(grammar("S(X) --> A(X) A(X) [0.5] .  A(a a a a) --> ."));
    assert_eq!(copying.status(), Status::Error);
    assert_mentions(&copying.message().unwrap(), &["S(X) --> A(X) A(X)", "not simple"]);
}

#[test]
fn a_weight_has_to_be_a_probability() {
    for weight in ["1.5", "-0.5", "1/0", "nan", "inf", "often", ""] {
        let loaded = Grammar::from_text(&format!("S(a) --> .\nS(b) --> [{weight}] ."));
        assert_refused(loaded, &["from 0 to 1", ":2:"]);
    }
}

#[test]
fn weights_survive_in_tables() {
    let bytes = grammar(ANBNCN).to_bytes();
    let loaded = rangeguide::Loader::new().load_bytes(&bytes).unwrap();
    assert_probabilities(&parse(&loaded, "aabbcc"), &[0.25 * 0.75]);
}
