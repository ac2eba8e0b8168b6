//! Counts and languages that a formula or a paper gives.

use num_bigint::BigUint;
use rangeguide::{Grammar, Options, Sentence};

use crate::support::{
    CATALAN, assert_counts, assert_language, assert_sentences, grammar, is_anbncn, is_power, parse,
    words,
};

fn binomial(n: usize, k: usize) -> BigUint {
    (0..k).fold(BigUint::from(1u8), |product, i| product * (n - i) / (i + 1))
}

#[test]
fn bracketings_are_counted_by_catalan_numbers() {
    let catalan = |n: usize| binomial(2 * n, n) / (n + 1);
    for tokens in [1, 2, 5, 63, 64, 65, 100, 127, 128, 130] {
        assert_counts(&grammar(CATALAN), &[(&"a".repeat(tokens), catalan(tokens - 1))]);
    }
}

#[test]
fn left_and_right_adjunctions_interleave_in_any_order() {
    let tag = grammar(
        "S(L c R) --> P(L, R) .  P(,) --> .  A(a) --> .  B(b) --> .
         P(L X, R) --> P(L, R) A(X) .  P(L, X R) --> P(L, R) B(X) .",
    );
    for (left, right) in [(0, 0), (2, 3), (40, 30), (60, 75)] {
        let input = format!("{}c{}", "a".repeat(left), "b".repeat(right));
        assert_counts(&tag, &[(&input, binomial(left + right, left))]);
    }
}

#[test]
fn unused_variables_and_terminals_add_no_derivations() {
    assert_counts(&grammar("S(X a Y) --> ."), &[("aaa", 1), ("bbb", 0)]);
}

#[test]
fn left_recursion_ends() {
    let hidden = grammar("S(E X a) --> Empty(E) S(X) .  S(b) --> .  Empty() --> .");
    assert_counts(&hidden, &[("b", 1), ("baaaa", 1), ("ab", 0), ("", 0)]);
}

#[test]
fn empty_ranges_are_counted() {
    let optional = grammar("S(X Y Z) --> A(X) A(Y) A(Z) .  A(a) --> .  A() --> .");
    assert_counts(&optional, &[("", 1), ("a", 3), ("aa", 3), ("aaa", 1), ("aaaa", 0)]);
}

#[test]
fn an_empty_argument_of_a_call_is_any_empty_range() {
    assert_counts(&grammar("S(X) --> A() .  A() --> ."), &[("", 1), ("aaa", 4)]);
}

#[test]
fn only_a_cycle_that_a_derivation_uses_makes_the_count_infinite() {
    let looping = grammar("S(a) --> .  S(X b) --> A(X) .  A(X) --> A(X) .  A(a) --> .");
    assert_counts(&looping, &[("a", "1"), ("ab", "infinite"), ("bb", "0")]);
}

/// Parmentier and Maier (2008), section 2.
#[test]
fn instantiations_are_those_of_the_paper() {
    let instantiations = |argument, input| {
        let clause = grammar(&format!("A({argument}) --> ."));
        let found = clause.instantiations(1, &Sentence::from_chars(input), Options::new()).unwrap();
        let ranges = |bindings: Vec<(_, _)>| bindings.into_iter().map(|(_, range)| range).collect();
        found.into_iter().map(ranges).collect::<Vec<Vec<_>>>()
    };
    assert_eq!(instantiations("X Y Z", "abcdef").len(), 28);
    assert_eq!(
        instantiations("a X Y d Z", "abcdef"),
        [[1..1, 1..3, 4..6], [1..2, 2..3, 4..6], [1..3, 3..3, 4..6]]
    );
    // Any two of the four `a`.
    assert_eq!(instantiations("X a Y a Z", "aaaad").len(), 6);
}

#[test]
fn a_tree_shows_clauses_ranges_and_words() {
    let parse = parse(&Grammar::load("anbncn").unwrap(), "abc");
    assert_eq!(
        parse.trees().map(|tree| tree.unwrap().to_string()).collect::<Vec<_>>(),
        ["(S#1[0..3] (A#2[0..1,1..2,2..3] a (A#3[1..1,2..2,3..3]) b c))"]
    );
}

#[test]
fn the_built_in_formal_languages_are_as_named() {
    assert_language(&Grammar::load("anbncn").unwrap(), &words("abc", 6), is_anbncn);
    assert_language(&Grammar::load("copy").unwrap(), &words("ab", 9), |word| is_power(word, 3));
}

/// Shieber (1985).
#[test]
fn swiss_german_objects_match_their_verbs_crosswise() {
    let swiss = Grammar::load("swiss-german").unwrap();
    assert_sentences(
        &swiss,
        &[
            ("Jan säit das mer em Hans es huus hälfed aastriiche", 1),
            ("Jan säit das mer d'chind em Hans es huus lönd hälfe aastriiche", 1),
            ("Jan säit das mer d'chind de Hans es huus lönd hälfe aastriiche", 0),
            ("Jan säit das mer em Hans d'chind es huus lönd hälfe aastriiche", 0),
            ("Jan säit das mer d'chind es huus lönd hälfe aastriiche", 0),
        ],
    );
}
