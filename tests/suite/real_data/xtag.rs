//! XTAG with features on, and under the filter.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use num_bigint::BigUint;
use rangeguide::{Grammar, Loader, Options, Sentence, Status};

use crate::support::{assert_mentions, count, data, json_forest, list, recorded};

/// As the recorded counts have it.
static XTAG: LazyLock<Grammar> =
    LazyLock::new(|| Loader::new().empty_anchors(false).load(data("xtag/english")).unwrap());

/// Each with its recorded count, which leaves features out.
fn short_sentences() -> Vec<(Sentence, BigUint)> {
    let read = |case: serde_json::Value| {
        let [sentence, count] = ["sentence", "derivations"].map(|key| case[key].as_str().unwrap());
        (Sentence::new(sentence), count.parse().unwrap())
    };
    recorded("xtag/short.jsonl", 282).into_iter().map(read).collect()
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn features_add_no_derivation_and_keep_nine_in_ten_sentences() {
    let mut parser = XTAG.parser(Options::new());
    let (mut accepted_without, mut lost) = (0, Vec::new());
    for (sentence, without) in short_sentences() {
        let (parse, text) = (parser.parse(&sentence), Vec::from_iter(sentence.tokens()).join(" "));
        let with: BigUint = count(&parse).parse().expect(&text);
        assert!(with <= without, "{with} derivations of {text:?}, but {without} without features");
        if without > BigUint::ZERO {
            accepted_without += 1;
            lost.extend(parse.message().map(|message| format!("{text}: {message}")));
        }
    }
    println!("features reject {} of {accepted_without}", lost.len());
    assert!(10 * lost.len() <= accepted_without, "of {accepted_without}: {lost:#?}");
}

/// The grammar itself licenses most of these sentences, so no share is asked for.
#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn features_reject_more_of_the_starred_sentences() {
    let starred = std::fs::read_to_string(data("xtag/starred.txt")).unwrap();
    let [without, with] = [false, true].map(|features| {
        let mut parser = XTAG.parser(Options::new().features(features));
        let statuses = starred.lines().map(|line| parser.parse(&Sentence::new(line)).status());
        statuses.filter(|status| *status == Status::Rejected).count()
    });
    println!("{with} are rejected with features, and {without} without");
    assert!(with > without);
    let message = XTAG.parse("John not wants a car").message().unwrap_or_default();
    assert_mentions(&message, &["features clash"]);
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn the_filter_keeps_every_tree_that_a_parse_without_features_uses() {
    let mut parser = XTAG.parser(Options::new().features(false));
    for (sentence, derivations) in short_sentences() {
        let forest = json_forest(&parser.parse(&sentence));
        let steps = list(&forest["steps"]).iter();
        let used: BTreeSet<&str> = steps.filter_map(|step| step["tree"].as_str()).collect();
        assert_eq!(used.is_empty(), derivations == BigUint::ZERO, "{sentence:?}");
        let kept = parser.filter(&sentence).unwrap().kept;
        let lost =
            Vec::from_iter(used.iter().filter(|&tree| !kept.iter().any(|name| name == tree)));
        assert!(lost.is_empty(), "{lost:?} are dropped from {sentence:?}");
    }
}
