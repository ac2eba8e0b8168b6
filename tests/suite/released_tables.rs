//! Table files of every format version open, and still give their results. The files under
//! `tests/tables` are never made again: a new version adds its own.

use rangeguide::Grammar;

use crate::support::{assert_counts, assert_mentions, count};

fn open(name: &str) -> Grammar {
    Grammar::load(format!("{}/tests/tables/{name}.rcgt", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[test]
fn version_1_keeps_negation_and_built_ins() {
    let expected = [("abcab", 1), ("abacaba", 1), ("bacba", 0), ("abbcabb", 0), ("abcaa", 0)];
    assert_counts(&open("v1-conditions"), &expected);
}

#[test]
fn version_1_keeps_lexicon_features_and_sets() {
    let german = open("v1-german");
    let parse = german.parse("dass den Wagen niemand zu kaufen versucht");
    assert_eq!(count(&parse), "1");
    let tree = parse.trees().next().unwrap().unwrap().with_features();
    assert_mentions(&tree.to_string(), &["infinitive_scrambled[zu/5,kaufen/6]"]);
    assert_mentions(&tree.derived().unwrap().to_string(), &["(N[case=acc,gender=m] Wagen)"]);
    let refusal = german.parse("dass der Wagen niemand zu kaufen versucht").message().unwrap();
    assert_mentions(&refusal, &["features clash", "`case`"]);
}
