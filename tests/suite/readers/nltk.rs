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
    assert_error("broken.cfg", "S -> NP\nNP[sg] -> 'a'", "2:3", "--from fcfg");
}

#[test]
fn an_arrow_needs_no_spaces() {
    let grammar = rangeguide::Grammar::from_text("S->A-1 A-1\nA-1-->'a'").unwrap();
    assert!(grammar.parse("a a").is_accepted());
}

#[test]
fn what_nltk_prints_of_a_treebank_grammar_is_read_back() {
    let printed = r#"Grammar with 9 productions (start state = S)
    PRP$ -> 'her' [1.0]
    S -> `` S|<PRP$-:> '' . [0.5]
    S -> # [0.5]
    S|<PRP$-:> -> PRP$ : [1.0]
    # -> '#' [1.0]
    `` -> '``' [1.0]
    '' -> "''" [1.0]
    : -> ';' [1.0]
    . -> '.' [1.0]"#;
    let (with_header, bare) = (grammar(printed), grammar(": -> . | ':' .\n. -> '.' # a stop"));
    assert_tokens(&with_header, &[(&["``", "her", ";", "''", "."], true), (&["#"], true)]);
    assert_tokens(&with_header, &[(&["``", "her", ";", "."], false), (&["her"], false)]);
    assert_tokens(&bare, &[(&["."], true), (&[":", "."], true), (&[":"], false)]);
}

#[track_caller]
fn assert_tokens(grammar: &rangeguide::Grammar, cases: &[(&[&str], bool)]) {
    let mut parser = grammar.parser(rangeguide::Options::new());
    for &(tokens, is_accepted) in cases {
        let parse = parser.parse(&rangeguide::Sentence::from_tokens(tokens.iter().copied()));
        assert_eq!(parse.is_accepted(), is_accepted, "{tokens:?}");
    }
}

#[test]
fn quotes_hold_the_escapes_of_python_and_any_other_backslash() {
    let cfg = grammar(
        r#"S -> 'it\'s' | "\"" | 'a\\b' | 'caf\xe9' | 'x\u200cy' | '\' | '1\/2' | '\times'"#,
    );
    for word in ["it's", "\"", r"a\b", "café", "x\u{200c}y", r"\", r"1\/2", r"\times"] {
        assert_tokens(&cfg, &[(&[word], true)]);
    }
}
