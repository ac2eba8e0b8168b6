//! What several topics need.

mod command;
mod data;
mod folder;
mod languages;

use rangeguide::{Error, ForestFormat, Grammar, GuideLevel, Options, Parse, Sentence, Status};
use serde_json::Value;

pub use command::{Run, command, rcg, rcg_with_input};
pub use data::{data, recorded};
pub use folder::Folder;
pub use languages::{CATALAN, is_anbncn, is_power, runs, words};

pub const LEVELS: [GuideLevel; 5] =
    [GuideLevel::Off, GuideLevel::Clauses, GuideLevel::Heads, GuideLevel::Forest, GuideLevel::Auto];

#[track_caller]
pub fn grammar(text: &str) -> Grammar {
    Grammar::from_text(text).unwrap_or_else(|error| panic!("{error}\nin\n{text}"))
}

/// Each character is a token.
pub fn parse(grammar: &Grammar, characters: &str) -> Parse {
    grammar.parser(Options::new()).parse(&Sentence::from_chars(characters))
}

/// The count or, for a parse that has none, the reason.
pub fn count(parse: &Parse) -> String {
    parse.count().map_or_else(|error| error.to_string(), |count| count.to_string())
}

/// The count on which all levels agree. If they do not, a text that is no count and lists them all.
pub fn count_at_every_level(grammar: &Grammar, sentence: &Sentence) -> String {
    let counts =
        LEVELS.map(|level| count(&grammar.parser(Options::new().guide(level)).parse(sentence)));
    if counts.iter().all(|count| *count == counts[0]) {
        counts[0].clone()
    } else {
        format!("{counts:?} at {LEVELS:?}")
    }
}

/// At every level. Each character is a token.
#[track_caller]
pub fn assert_counts(grammar: &Grammar, expected: &[(&str, impl ToString)]) {
    for (input, count) in expected {
        let found = count_at_every_level(grammar, &Sentence::from_chars(input));
        assert_eq!(found, count.to_string(), "{input:?} with {grammar:?}");
    }
}

/// At every level, the grammar accepts just those inputs that pass the test, and some of them do.
#[track_caller]
pub fn assert_language(grammar: &Grammar, inputs: &[String], is_member: impl Fn(&str) -> bool) {
    let members = inputs.iter().filter(|input| is_member(input)).count();
    assert!(0 < members && members < inputs.len(), "{members} of the inputs are members");
    for level in LEVELS {
        let mut parser = grammar.parser(Options::new().guide(level));
        let is_wrong = |input: &&String| {
            let expected = if is_member(input) { Status::Accepted } else { Status::Rejected };
            parser.parse(&Sentence::from_chars(input)).status() != expected
        };
        let wrong: Vec<_> = inputs.iter().filter(is_wrong).take(10).collect();
        assert!(wrong.is_empty(), "wrong at `{level}` with {grammar:?}: {wrong:?}");
    }
}

#[track_caller]
pub fn assert_mentions(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is missing from:\n{text}");
    }
}

#[track_caller]
pub fn assert_refused(loaded: Result<Grammar, Error>, parts: &[&str]) {
    assert_mentions(&loaded.expect_err("it must be refused").to_string(), parts);
}

pub fn sorted<T: Ord>(values: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut values: Vec<T> = values.into_iter().collect();
    values.sort();
    values
}

#[track_caller]
pub fn list(value: &Value) -> &[Value] {
    value.as_array().expect("a JSON list")
}

fn json_lines(text: &str) -> Vec<Value> {
    let read = |line| serde_json::from_str(line).unwrap_or_else(|error| panic!("{error}: {line}"));
    text.lines().map(read).collect()
}

/// The whole forest, as it is exported.
#[track_caller]
pub fn json_forest(parse: &Parse) -> Value {
    serde_json::from_str(&parse.export(ForestFormat::Json).unwrap()).unwrap()
}

#[track_caller]
pub fn number(value: &Value) -> usize {
    value.as_u64().expect("a JSON number") as usize
}

pub fn file_names(folder: &str) -> Vec<String> {
    let entries = std::fs::read_dir(folder).unwrap();
    sorted(entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()))
}

/// The counts of sentences of words, at every level.
#[track_caller]
pub fn assert_sentences(grammar: &Grammar, expected: &[(&str, u32)]) {
    for (sentence, count) in expected {
        let found = count_at_every_level(grammar, &Sentence::new(sentence));
        assert_eq!(found, count.to_string(), "{sentence:?} with {grammar:?}");
    }
}
