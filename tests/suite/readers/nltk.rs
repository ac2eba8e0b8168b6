use super::assert_error;
use crate::support::{assert_sentences, grammar};

#[test]
fn a_cfg_has_its_attachment_ambiguities() {
    let cfg = grammar(
        "# Prepositional phrases attach to nouns and to verbs.
         S -> NP VP
         VP -> 'see' NP | VP PP
         NP -> \"I\" | 'stars' | 'hills' | NP PP
         PP -> 'on' NP",
    );
    let sentences = [
        ("I see stars", 1),
        ("I see stars on hills", 2),
        ("I see stars on hills on stars", 5),
        ("I see", 0),
    ];
    assert_sentences(&cfg, &sentences);
}

#[test]
fn empty_alternatives_start_lines_and_continuations_are_read() {
    let cfg = grammar("A -> 'a' A |\n%start S\nS -> A \\\n 'b'");
    assert_sentences(&cfg, &[("b", 1), ("a a b", 1), ("a", 0)]);
}

#[test]
fn a_repeated_production_counts_once() {
    assert_sentences(&grammar("S -> 'a' | 'a'\nS -> 'a'"), &[("a", 1)]);
}

#[test]
fn a_pcfg_counts_as_its_cfg() {
    assert_sentences(&grammar("S -> S S [0.4] | 'a' [0.6]"), &[("a a a a", 5)]);
}

#[test]
fn errors_give_their_place_and_cause() {
    assert_error("broken.cfg", "S -> A\nA 'a'", "2:3", "expected `->`");
    assert_error("broken.cfg", "S -> A\nA -> 'a", "2:6", "never closed");
    assert_error("broken.pcfg", "S -> 'a' [1.5]", "1:11", "a probability from 0 to 1");
    assert_error("broken.pcfg", "S -> A [1.0]\nA -> 'a'", "2:1", "has no probability");
}

#[test]
fn nothing_on_a_line_is_passed_over() {
    assert_error("broken.cfg", "S -> 'a'\n%start S T", "2:10", "expected one category");
    assert_error("broken.cfg", "S -> 'a' \\ 'b'", "1:10", "found `\\\\`");
    assert_error("broken.cfg", "S -> NP\nNP[NUM=sg] -> 'a'", "2:3", "feature grammars");
}

#[test]
fn an_arrow_needs_no_spaces() {
    let grammar = rangeguide::Grammar::from_text("S->A-1 A-1\nA-1-->'a'").unwrap();
    assert!(grammar.parse("a a").is_accepted());
}
