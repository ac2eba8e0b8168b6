use rangeguide::{Grammar, Loader};

use super::assert_error;
use crate::support::{
    Folder, assert_counts, assert_language, assert_refused, assert_sentences, grammar, runs, words,
};

#[test]
fn all_spellings_mean_the_same() {
    for text in [
        "S(a X b) --> S(X) .  S() --> .",
        "S(a X b) -> S(X) .  S(ε) -> .",
        "S(a X b) → S(X) .  S(ε) → ε .",
        r"S (\aX\b) = S (X) ;  S () = ;",
        r#"S("a" X "b") --> S(X) . @share  S() --> . @leaf"#,
        "% a comment\r\nS(a X b) % another\r\n\t--> S(X), &true() .\r\nS()-->.",
        r"S(\a\b\c) --> &False () .  S(a X b) --> S(X) .  S() --> .",
    ] {
        let is_anbn = |word: &str| runs(word, ['a', 'b']).is_some_and(|[a, b]| a == b);
        assert_language(&grammar(text), &words("abc", 4), is_anbn);
    }
}

#[test]
fn three_dots_are_any_range_each_time() {
    assert_language(&grammar("S(... a b ...) --> ."), &words("ab", 4), |word| word.contains("ab"));
}

#[test]
fn quotes_and_backslashes_make_any_text_a_terminal() {
    assert_sentences(
        &grammar(r#"S("Paris" \( "," \%) --> ."#),
        &[("Paris ( , %", 1), ("Rome ( , %", 0)],
    );
    assert_counts(&grammar(r"S(a\ \B) --> ."), &[("a B", 1), ("aB", 0)]);
}

#[test]
fn latin_1_and_a_byte_order_mark_are_read() {
    let folder = Folder::new();
    for bytes in [&b"S(\xe9t\xe9) --> ."[..], "\u{feff}S(été) --> .".as_bytes()] {
        assert_sentences(&Grammar::load(folder.write("summer.rcg", bytes)).unwrap(), &[("été", 1)]);
    }
}

#[test]
fn another_start_predicate_can_be_chosen() {
    let from =
        |start| Loader::new().start(start).load_text("S(a) --> .  Noun(b) --> .  P(a, b) --> .");
    assert_sentences(&from("Noun").unwrap(), &[("a", 0), ("b", 1)]);
    assert_refused(from("Nuon"), &["no predicate `Nuon`", "did you mean `Noun`?"]);
    assert_refused(from("P"), &["`P` takes 2 arguments"]);
}

#[test]
fn errors_give_their_place_and_cause() {
    for (text, place, cause) in [
        ("S(X Y) --> A(X, Y) .\nA(a X, Y) --> A(X) .", "2:15", "`A` takes 2 arguments"),
        ("S(a) --> .\nS(X) --> A(X)\nA(b) --> .", "2:14", "no full stop"),
        ("S(a) --> .\n\nS(a X --> S(X) .", "3:2", "never closed"),
        ("S(a) S(b) .", "1:6", "expected `-->`"),
        ("S(é X) --> Verb .", "1:12", "`Verb` has no arguments"),
        ("S(\"a) --> .", "1:3", "never closed"),
        ("S(X, Y) --> .", "1:1", "start predicate `S` takes 2 arguments"),
        ("% nothing\n", "1:1", "no clauses"),
    ] {
        assert_error("broken.rcg", text, place, cause);
    }
}

#[test]
fn one_error_does_not_hide_the_next() {
    assert_refused(Grammar::from_text("S(a) S .\nS(b) --> .\nS(c) --> T ."), &[":1:6", ":3:10"]);
}

#[test]
fn a_variable_may_follow_digits_without_a_space() {
    let binary = crate::support::grammar("S(0X) --> S(X) . S(11X1 2nd) --> S(X1) . S() --> .");
    crate::support::assert_sentences(&binary, &[("0 0", 1), ("11 0 2nd", 1), ("0X", 0)]);
}
