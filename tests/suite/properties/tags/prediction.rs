//! Prediction under features.

use std::collections::BTreeSet;

use rangeguide::{Grammar, Options, Prefix, Sentence};

use crate::generated::Dice;
use crate::generated::tags::all_cases;
use crate::support::{grammar, words};

/// `None` if a token is refused.
fn after<'a>(mut prefix: Prefix, mut tokens: impl Iterator<Item = &'a str>) -> Option<Prefix> {
    tokens.all(|token| prefix.push(token).unwrap()).then_some(prefix)
}

#[test]
fn no_possible_token_is_missing_and_only_sentences_are_called_so() {
    let mut narrowed = 0;
    for case in all_cases() {
        let sentences: BTreeSet<String> = case.accepted(true).map(|(input, _)| input).collect();
        let [without, with] = [false, true].map(|features| {
            case.compiled.parser(Options::new().features(features)).prefix().unwrap()
        });
        for input in words("ab", case.language.longest.min(4)) {
            let letters = || (0..input.len()).map(|at| &input[at..=at]);
            let Some(prefix) = after(with.clone(), letters()) else {
                assert!(
                    sentences.iter().all(|it| !it.starts_with(&input)),
                    "{input:?} with {case}"
                );
                narrowed += usize::from(after(without.clone(), letters()).is_some());
                continue;
            };
            assert_eq!(
                prefix.is_sentence().unwrap(),
                sentences.contains(&input),
                "{input:?} with {case}"
            );
            let offered = prefix.next().unwrap();
            for longer in sentences.iter().filter_map(|it| it.strip_prefix(&input)?.get(..1)) {
                assert!(
                    offered.iter().any(|it| it == longer),
                    "{longer} after {input:?} with {case}"
                );
            }
        }
    }
    assert!(narrowed > 0, "features never made a difference");
}

#[test]
fn random_walks_meet_no_dead_end_and_only_sentences_that_parse() {
    const WALKS: usize = 1000;
    const MOST_WORDS: usize = 10;
    for name in ["english", "german"] {
        let (grammar, mut dice) = (Grammar::load(name).unwrap(), Dice::new(17));
        let (mut parser, mut sentences) = (grammar.parser(Options::new()), 0);
        for _ in 0..WALKS {
            let mut prefix = grammar.prefix().unwrap();
            while prefix.tokens().len() < MOST_WORDS {
                let (next, is_sentence) = (prefix.next().unwrap(), prefix.is_sentence().unwrap());
                let parse = parser.parse(&Sentence::from_tokens(prefix.tokens()));
                assert_eq!(is_sentence, parse.is_accepted(), "{prefix:?}");
                sentences += usize::from(is_sentence);
                if next.is_empty() {
                    assert!(is_sentence, "{prefix:?} is a dead end");
                    break;
                }
                let next: Vec<&str> = next.iter().map(String::as_str).collect();
                assert!(prefix.push(dice.pick(&next)).unwrap());
            }
        }
        assert!(sentences > WALKS / 20, "{sentences} sentences of {name}");
    }
}

#[test]
fn suggestions_agree_unless_features_are_off() {
    let english = Grammar::load("english").unwrap();
    let offered = |features| {
        let empty = english.parser(Options::new().features(features)).prefix().unwrap();
        after(empty, ["we"].into_iter()).unwrap().next_starting_with("sleep").unwrap()
    };
    assert_eq!(offered(true), ["sleep"]);
    assert_eq!(offered(false), ["sleep", "sleeping", "sleeps"]);
}

#[test]
fn features_that_count_without_end_are_left_to_the_parser() {
    let counter = grammar(
        "tree s: S { A! [n=?n] B! [n=?n] }
         tree a: A [n=zero] { 'a' }  tree more_a: A [n=[next=?n]] { 'a' A! [n=?n] }
         tree b: B [n=zero] { 'b' }  tree more_b: B [n=[next=?n]] { 'b' B! [n=?n] }",
    );
    let prefix = |text: &'static str| after(counter.prefix().unwrap(), text.split(' ')).unwrap();
    assert_eq!(prefix("a a b").next().unwrap(), ["b"]);
    assert!(!prefix("a a b").is_sentence().unwrap() && prefix("a a b b").is_sentence().unwrap());
}
