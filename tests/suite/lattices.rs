//! Token DAGs that are too large for a sum over their paths, and malformed ones.

use rangeguide::{Edge, Options, Sentence, Status};

use crate::support::{assert_mentions, count_at_every_level, grammar};

/// Every word over `a` and `b` of this length.
fn every_word(length: usize) -> Sentence {
    Sentence::from_lattice(&"( a | b ) ".repeat(length)).unwrap()
}

#[test]
fn a_simple_grammar_takes_any_number_of_paths() {
    let palindromes = grammar("S(a X a) --> S(X) .  S(b X b) --> S(X) .  S() --> .");
    assert_eq!(count_at_every_level(&palindromes, &every_word(140)), (1u128 << 70).to_string());
}

#[test]
fn another_grammar_is_refused_beyond_a_hundred_thousand_paths() {
    let squares = grammar("S(X Y) --> &StrEq(X, Y) .");
    assert_eq!(count_at_every_level(&squares, &every_word(8)), "16");
    let parse = squares.parser(Options::new()).parse(&every_word(17));
    assert_eq!(parse.status(), Status::Error);
    assert_mentions(&parse.message().unwrap(), &["more than 100000 paths"]);
}

#[test]
fn a_derivation_never_mixes_two_paths() {
    let both = grammar("S(X) --> A(X) B(X) .  A(a) --> .  B(b) --> .");
    assert_eq!(count_at_every_level(&both, &every_word(1)), "0");
}

#[test]
fn nodes_may_have_any_numbers() {
    let edges = [Edge::new(7, 3, "b"), Edge::new(90, 7, "a"), Edge::new(90, 3, "c")];
    let sentence = Sentence::from_edges(edges).unwrap();
    assert_eq!(count_at_every_level(&grammar("S(a b) --> .  S(c) --> ."), &sentence), "2");
}

#[test]
fn a_malformed_dag_is_refused_with_its_cause() {
    let refusal = |notation| Sentence::from_lattice(notation).unwrap_err().to_string();
    assert_mentions(&refusal("a ( b | c"), &["column 3", "never closed"]);
    assert_mentions(&refusal("a b ) c"), &["column 5", "closes nothing"]);
    let cycle = Sentence::from_edges([Edge::new(0, 1, "a"), Edge::new(1, 0, "b")]);
    assert_mentions(&cycle.unwrap_err().to_string(), &["cycle"]);
}

#[test]
fn an_empty_token_is_an_error() {
    let mut parser = rangeguide::Grammar::load("english").unwrap().parser(Options::new());
    let parse = parser.parse(&Sentence::from_tokens(["the", "", "sleeps"]));
    assert_eq!(parse.status(), Status::Error);
    assert_mentions(&parse.message().unwrap(), &["token 2 is empty"]);
}

#[test]
fn a_dag_whose_words_are_all_optional_has_the_empty_path_too() {
    let optional = Sentence::from_lattice("(a|) (b|) (c|)").unwrap();
    for (text, count) in [
        ("S(a b c) --> .", "1"),
        ("S() --> .", "1"),
        ("S(a b c) --> .  S(b) --> .  S() --> .", "3"),
        ("S(X) --> !T(X) .  T(a ...) --> .", "4"),
    ] {
        assert_eq!(count_at_every_level(&grammar(text), &optional), count, "{text}");
    }
    let weighted = grammar("S(a) --> [0.25] .  S() --> [0.75] .");
    let parse = weighted.parser(Options::new()).parse(&optional);
    let trees: Vec<_> = parse.trees().map(|tree| tree.unwrap().picture().to_string()).collect();
    assert_eq!(trees, ["(S)", "(S a)"]);
}
