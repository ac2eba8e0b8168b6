//! The large context-free grammars that NLTK distributes, against their published counts.

use rangeguide::{Grammar, Options, Sentence};

use crate::support::{LEVELS, count, data};

/// Each line of the file of sentences that is no comment has a count, a colon and the tokens.
fn assert_published_counts(name: &str, sentences: usize) {
    let grammar = Grammar::load(data(&format!("nltk/{name}.cfg"))).unwrap();
    let bytes = std::fs::read(data(&format!("nltk/{name}_sentences.txt"))).unwrap();
    let text = String::from_utf8_lossy(&bytes);
    let lines = text.lines().filter(|line| !line.starts_with('#'));
    let cases: Vec<_> = lines.filter_map(|line| line.split_once(" : ")).collect();
    assert_eq!(cases.len(), sentences);
    for level in LEVELS {
        let mut parser = grammar.parser(Options::new().guide(level));
        for (expected, tokens) in &cases {
            let parse = parser.parse(&Sentence::from_tokens(tokens.split_whitespace()));
            assert_eq!(count(&parse), *expected, "{tokens:?} at `{level}`");
        }
    }
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn atis_has_its_published_counts() {
    assert_published_counts("atis", 98);
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn commandtalk_has_its_published_counts() {
    assert_published_counts("commandtalk", 162);
}
