//! GF's own answers, and the recorded counts by the engines that read from left to right.

use std::collections::BTreeMap;

use rangeguide::{Class, Grammar, GuideLevel, Loader, Options, Sentence, Status};
use serde_json::{Value, json};

use super::{ENGINES, next, trees};
use crate::support::{count, data, grammar, list, recorded, sorted};

fn gf(file: &str, language: &str) -> Grammar {
    Loader::new().language(language).load(data(&format!("gf/{file}"))).unwrap()
}

fn text<'a>(case: &'a Value, field: &str) -> &'a str {
    case[field].as_str().unwrap()
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn gf_cases_give_the_recorded_trees_and_next_tokens() {
    let mut grammars = BTreeMap::new();
    for case in recorded("gf/cases.jsonl", 119) {
        let (language, sentence) = (text(&case, "language"), text(&case, "sentence"));
        let grammar = grammars
            .entry(language.to_string())
            .or_insert_with(|| gf(text(&case, "grammar"), language));
        let expected = sorted(list(&case["abstract"]).iter().map(|tree| tree.as_str().unwrap()));
        for level in [GuideLevel::Auto, GuideLevel::Forest] {
            let parse = grammar.parser(Options::new().guide(level)).parse_text(sentence);
            assert_eq!(trees(&parse), expected, "{sentence} at `{level}`");
            assert_eq!(count(&parse), expected.len().to_string(), "{sentence}");
        }
        for tree in grammar.parse(sentence).trees().map(Result::unwrap) {
            let again = tree.linearize(language).unwrap();
            // Only Latin has free variation, in the order of its words.
            let is_variant = language.ends_with("Lat")
                && trees(&grammar.parse(&again)).contains(&tree.to_string());
            assert!(again == sentence || is_variant, "{tree} is {again:?}, not {sentence:?}");
        }
        if let Some(start) = case["prefix"].as_str() {
            assert_eq!(json!(next(grammar, start)), case["next"], "after {start:?}");
        }
    }
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn gf_prediction_misses_no_word_of_a_generated_sentence() {
    assert!(next(&gf("Exemplum.pgf", "ExemplumEng"), "friends say").contains(&"conquered".into()));
    for file in ["Exemplum", "Secunda"] {
        for language in ["Eng", "Lat", "Swe"] {
            let grammar = gf(&format!("{file}.pgf"), language);
            for sentence in grammar.generator(1).unwrap().lengths(3..=8).take(4) {
                let mut so_far = grammar.prefix().unwrap();
                for word in sentence.as_ref().unwrap().tokens() {
                    assert!(so_far.next().unwrap().iter().any(|next| next == word), "{sentence:?}");
                    assert!(so_far.push(word).unwrap());
                }
                assert!(so_far.is_sentence().unwrap(), "{sentence:?}");
            }
        }
    }
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn latin_gives_a_hundred_trees_in_200_mb() {
    for file in ["Exemplum.pgf", "Secunda.pgf"] {
        let grammar = gf(file, "Lat");
        let mut parser = grammar.parser(Options::new().max_memory(200));
        for sentence in grammar.generator(2).unwrap().lengths(5..=40).take(6) {
            let parse = parser.parse(&sentence.unwrap());
            assert_eq!(parse.status(), Status::Accepted, "{:?}", parse.sentence());
            let found: std::collections::BTreeSet<_> =
                parse.trees().take(100).map(|tree| tree.unwrap().to_string()).collect();
            assert_eq!(found.len(), count(&parse).parse().unwrap_or(100).min(100));
        }
    }
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn both_engines_give_the_recorded_counts_of_simple_random_grammars() {
    let mut simple = 0;
    for case in recorded("random-rcg/cases.jsonl", 200) {
        let compiled = grammar(text(&case, "grammar"));
        if !matches!(compiled.report().class, Class::ContextFree | Class::Simple) {
            continue;
        }
        simple += 1;
        for (engine, level) in
            ENGINES.into_iter().flat_map(|e| [(e, GuideLevel::Off), (e, GuideLevel::Forest)])
        {
            let mut parser = compiled.parser(Options::new().engine(engine).guide(level));
            for (input, expected) in case["derivations"].as_object().unwrap() {
                assert_eq!(
                    *expected,
                    count(&parser.parse(&Sentence::new(input))),
                    "{input:?} by {engine:?} with {case}"
                );
            }
        }
    }
    assert!(simple >= 40, "{simple}");
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn xtag_is_counted_and_predicted() {
    let xtag = Loader::new().empty_anchors(false).load(data("xtag/english")).unwrap();
    let cases = recorded("xtag/short.jsonl", 282);
    for (engine, level) in
        ENGINES.into_iter().flat_map(|e| [(e, GuideLevel::Off), (e, GuideLevel::Auto)])
    {
        let mut parser = xtag.parser(Options::new().engine(engine).guide(level).features(false));
        for case in cases.iter().filter(|case| text(case, "sentence").split(' ').count() <= 8) {
            let found = count(&parser.parse(&Sentence::new(text(case, "sentence"))));
            assert_eq!(found, case["derivations"], "{case} by {engine:?} at `{level}`");
        }
    }
    for case in
        cases.iter().filter(|case| text(case, "sentence").split(' ').count() <= 4).step_by(4)
    {
        if case["derivations"] != "0" {
            let mut prefix = xtag.parser(Options::new().features(false)).prefix().unwrap();
            assert!(
                text(case, "sentence").split(' ').all(|word| prefix.push(word).unwrap()),
                "{case}"
            );
            assert!(prefix.is_sentence().unwrap(), "{case}");
        }
    }
}
