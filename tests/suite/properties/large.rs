//! Inputs that are too long for the by-definition parser, and whose counts have a formula.

use num_bigint::BigUint;
use rangeguide::{Options, Sentence};

use crate::support::{CATALAN, assert_counts, count, grammar};

/// Each `a` can be read in two ways, and lies four items below the last.
const DEEP: &str = "
    S(X Y) --> A(X) T(Y) .  T(X) --> U(X) .  U(X) --> V(X) .  V(X) --> S(X) .
    A(a) --> .  A(X) --> B(X) .  B(a) --> .  S(b) --> .";

#[test]
fn a_search_deeper_than_a_small_stack_counts_every_derivation() {
    let input = "a".repeat(500) + "b";
    let work = move || assert_counts(&grammar(DEEP), &[(&input, BigUint::from(2u8).pow(500))]);
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_cycle_is_found_however_deep_and_long_it_is() {
    let links: String = (0..1500).map(|at| format!("C{at}(X) --> C{}(X) .\n", at + 1)).collect();
    let ends = "S(X) --> C0(X) .  C1500(X) --> C0(X) .  C1500(c) --> .";
    let (looping, start) = (grammar(&format!("{DEEP}{links}{ends}")), "a".repeat(20));
    assert_counts(&looping, &[(&format!("{start}c"), "infinite"), ("c", "infinite")]);
    assert_counts(&looping, &[(&format!("{start}b"), 1 << 20)]);
    assert_counts(
        &grammar(&format!("{DEEP} S(X) --> T(X) .")),
        &[(&format!("{start}b"), "infinite")],
    );
}

#[test]
fn counts_of_thousands_of_digits_are_multiplied_exactly() {
    let text = "
        S(a X) --> S(X) S(X) .  S(b X) --> S(X) S(X) S(X) .
        S(c) --> .  S(X) --> C(X) .  C(c) --> .  C(X) --> D(X) .  D(c) --> .";
    let three = BigUint::from(3u8);
    let expected = [("aaaaaaaaaaaaac", three.pow(1 << 13)), ("babaaaaaaaac", three.pow(9 << 9))];
    assert_counts(&grammar(text), &expected);
}

/// The parser reuses the memory of those that are dropped.
#[test]
fn kept_forests_outlast_later_parses_and_their_parser() {
    let mut parser = grammar(CATALAN).parser(Options::new());
    let mut parse = |tokens| parser.parse(&Sentence::from_chars(&"a".repeat(tokens)));
    let mut kept = Vec::new();
    for tokens in [11, 4, 10] {
        drop(parse(12));
        kept.push(parse(tokens));
    }
    drop(parser);
    assert_eq!(kept.iter().map(count).collect::<Vec<_>>(), ["16796", "5", "4862"]);
}
