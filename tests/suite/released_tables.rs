//! Table files of every format version open, and still give their results. The files under
//! `tests/tables` are never made again: a new version adds its own.

use rangeguide::Grammar;

use crate::support::{assert_counts, assert_mentions, count};

fn open(name: &str) -> Grammar {
    Grammar::load(format!("{}/tests/tables/{name}.rcgt", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[test]
fn each_version_keeps_negation_and_built_ins() {
    let expected = [("abcab", 1), ("abacaba", 1), ("bacba", 0), ("abbcabb", 0), ("abcaa", 0)];
    for name in ["v1-conditions", "v2-conditions"] {
        assert_counts(&open(name), &expected);
    }
}

#[test]
fn each_version_keeps_lexicon_features_and_sets() {
    for german in ["v1-german", "v2-german"].map(open) {
        let parse = german.parse("dass den Wagen niemand zu kaufen versucht");
        assert_eq!(count(&parse), "1");
        let tree = parse.trees().next().unwrap().unwrap().with_features();
        assert_mentions(&tree.to_string(), &["infinitive_scrambled[zu/5,kaufen/6]"]);
        assert_mentions(&tree.derived().unwrap().to_string(), &["(N[case=acc,gender=m] Wagen)"]);
        let refusal = german.parse("dass der Wagen niemand zu kaufen versucht").message().unwrap();
        assert_mentions(&refusal, &["features clash", "`case`"]);
    }
}

#[test]
fn version_2_keeps_weights_and_treebank_labels() {
    let parse = open("v2-crossing").parse("Bücher hat Anna gekauft");
    let expected: [(&str, f64); 2] = [
        ("(S (VP (N 0=Bücher) (V 3=gekauft)) (AUX 1=hat) (N 2=Anna))", 0.25 * 0.8 * 0.5 * 0.9),
        ("(S (N 0=Bücher) (AUX 1=hat) (VP (N 2=Anna) (V 3=gekauft)))", 0.75 * 0.1 * 0.2 * 0.5),
    ];
    let trees: Vec<_> = parse.trees().map(Result::unwrap).collect();
    assert_eq!(trees.len(), expected.len());
    for (tree, (text, probability)) in trees.iter().zip(expected) {
        assert_eq!(tree.to_string(), format!("(ROOT {text})"));
        assert!((tree.logprob().unwrap() - probability.ln()).abs() < 1e-6, "{tree}");
    }
}

#[test]
fn version_2_keeps_the_languages_of_a_pmcfg() {
    let indonesian = open("v2-reduplication");
    let parse = indonesian.parse("anak-anak kecil melihat telur");
    let tree = parse.trees().next().unwrap().unwrap();
    assert_eq!(tree.to_string(), "Clause (Many (Such small child)) see (One egg)");
    assert_eq!(tree.linearize("English").unwrap(), "small children see an egg");
    assert_eq!(count(&indonesian.parse("anak-guru melihat buku")), "0");
    let mut prefix = indonesian.in_language("English").unwrap().prefix().unwrap();
    assert!(prefix.push("a").unwrap() && prefix.push("book").unwrap());
    assert_eq!(prefix.next().unwrap(), ["buys", "sees"]);
}
