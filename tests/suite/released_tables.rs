//! Table files of every format version open, and still give their results. The files under
//! `tests/tables` are never made again: a new version adds its own.

use rangeguide::{Grammar, Loader, Options, Sentence};
use rangeguide_runtime::tables::file;

use crate::support::{assert_counts, assert_mentions, assert_sentences, count};

fn path(name: &str) -> String {
    format!("{}/tests/tables/{name}.rcgt", env!("CARGO_MANIFEST_DIR"))
}

fn open(name: &str) -> Grammar {
    Grammar::load(path(name)).unwrap()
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
    for german in ["v1-german", "v2-german", "v3-german", "v4-german"].map(open) {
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
fn each_version_keeps_weights_and_treebank_labels() {
    ["v2-crossing", "v3-crossing"].map(open).iter().for_each(assert_is_crossing);
}

fn assert_is_crossing(grammar: &Grammar) {
    let parse = grammar.parse("Bücher hat Anna gekauft");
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

#[test]
fn each_version_keeps_every_built_in() {
    let expected = [
        ("equal a b and a b", 1),
        ("equal a b and b a", 0),
        ("long a b and b a", 1),
        ("long a and b a", 0),
        ("two a b", 1),
        ("two a", 0),
        ("first a b", 1),
        ("first", 1),
        ("first b a", 0),
        ("last a b", 1),
        ("last b a", 0),
        ("has b a", 1),
        ("has a a", 0),
        ("always b", 1),
        ("never b", 0),
        ("not a b", 1),
        ("not a a", 0),
        ("cut a a a a", 1),
        ("vowel a", 1),
        ("vowel b", 0),
    ];
    for name in ["v2-built-ins", "v3-built-ins"] {
        let loader = Loader::new().predicate("Vowel", |words| words[0] == ["a"]);
        assert_sentences(&loader.load(path(name)).unwrap(), &expected);
    }
}

#[test]
fn each_version_keeps_every_mark_and_literal_of_a_pmcfg() {
    let expected = [
        ("bind ab", Some("bind")),
        ("bind a b", None),
        ("soft ab", Some("soft")),
        ("soft a b", Some("soft")),
        ("space ab", Some("space")),
        ("space a b", Some("space")),
        ("capital Ab", Some("capital")),
        ("all AB", Some("all")),
        ("an egg", Some("article egg")),
        ("a egg", Some("article egg")),
        ("a milk", Some("article milk")),
        ("many milk", None),
        ("int 12", Some("number 12")),
        ("float 2.5", Some("real 2.5")),
        ("string x", Some("text \"x\"")),
        ("w w w w w w w w w w", Some("long w w w w w w w w w w")),
    ];
    for marks in ["v2-marks", "v3-marks"].map(open) {
        let first = |text| {
            marks.parser(Options::new()).parse(&Sentence::new(text)).trees().flatten().next()
        };
        for (text, tree) in expected {
            assert_eq!(first(text).map(|tree| tree.to_string()).as_deref(), tree, "{text}");
        }
        // The two soft marks parse alike, as do the forms of `pre`. They differ in what they write.
        let written = ["soft a b", "space ab", "a egg"]
            .map(|text| first(text).unwrap().linearize("Main").unwrap());
        assert_eq!(written, ["soft ab", "space a b", "an egg"]);
    }
}

#[test]
fn each_version_keeps_every_kind_of_node_and_of_equation() {
    let cases = [
        ("leaves", "wake up Mary now", "(S (NP ε) (VP (VP (V wake) up (NP (N Mary))) (Ad now)))"),
        ("xtag", "Zoë schläft spät", "mode=ind"),
        ("xmg", "Zoë schläft spät", "num="),
    ];
    for (name, text, part) in cases {
        for grammar in [2, 3].map(|version| open(&format!("v{version}-{name}"))) {
            let tree = grammar.parse(text).trees().next().unwrap().unwrap().with_features();
            assert_mentions(&tree.derived().unwrap().to_string(), &[part]);
        }
    }
}

#[test]
fn version_3_keeps_learnt_weights() {
    let trained = open("v3-weights");
    assert_eq!(trained.weights().get(&["category", "N", "word", "mary"]), Some(0.25));
    assert_eq!(trained.parse("wake up Mary").logprob(), Some(-1.25));
}

#[test]
fn version_4_keeps_the_features_of_productions() {
    let grammar = open("v4-features");
    assert_sentences(&grammar, &[("Zoë schläft spät", 1), ("schläft", 0), ("schläft Zoë", 0)]);
    let tree = grammar.parse("Zoë schläft spät").trees().next().unwrap().unwrap().with_features();
    let expected = "[-INV, SEM=<late(sleep(zoe))>, WORDS=(Zoë, schläft, spät)]";
    assert_eq!(tree.picture().features(), Some(expected));
}

/// Tables with this version's stamp are used as they are. So the stamp has to change whenever the
/// compiler derives anything else from the same model.
#[test]
fn the_stamp_is_that_of_what_the_compiler_derives() {
    let derived =
        ["v2-built-ins", "v2-conditions", "v2-crossing", "v2-german", "v2-xtag"].map(|name| {
            match file::decode(&std::fs::read(path(name)).unwrap()).unwrap() {
                file::Stored::Model(model) => rangeguide_compiler::derive(*model),
                file::Stored::Tables(_) | file::Stored::Pmcfg(_) => {
                    panic!("{name} has clauses of version 2")
                }
            }
        });
    let stamp = file::stamp_of(&derived);
    assert_eq!(file::DERIVED_STAMP, stamp, "set DERIVED_STAMP to {stamp:#010x}");
}
