//! The samples of XMG and of tulipac, with features on.

use rangeguide::Grammar;

use crate::support::{assert_language, assert_mentions, data, is_power, words};

#[track_caller]
fn assert_judges(path: &str, good: &[&str], bad: &[&str]) {
    let grammar = Grammar::load(data(path)).unwrap();
    for sentence in good.iter().chain(bad) {
        let expected = if good.contains(sentence) { "accepted" } else { "rejected" };
        let parse = grammar.parse(sentence);
        assert_eq!(parse.status().to_string(), expected, "{sentence:?} with {path}: {parse:?}");
    }
}

/// The trees of these grammars have no agreement, so only order and valency can be wrong.
#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn the_anchored_xmg_samples_judge_sentences() {
    for (name, good, bad) in [
        (
            "pizza",
            ["John really eats pizza", "John eats pizza"],
            ["John eats really pizza", "eats pizza"],
        ),
        ("verbs", ["John loves Mary", "Mary really sleeps"], ["John loves", "John sleeps Mary"]),
        (
            "light-verbs",
            ["Hans steht vor dem Haus", "der Kessel steht vor der Explosion"],
            ["Hans vor steht dem Haus", "Hans steht dem Haus"],
        ),
    ] {
        assert_judges(&format!("xmg/{name}"), &good, &bad);
        assert_judges(&format!("xmg/{name}/grammar.xml"), &good, &bad);
    }
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn the_unanchored_xmg_sample_is_the_copy_language() {
    for path in ["xmg/copy", "xmg/copy/grammar.xml"] {
        let grammar = Grammar::load(data(path)).unwrap();
        assert_language(&grammar, &words("ab", 6), |word| is_power(word, 2));
    }
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn the_tulipac_samples_reject_by_their_features() {
    for (path, good, bad, feature) in [
        (
            "chasing",
            "der hund jagt den schnellen hasen",
            "der hund jagt den schnelle hasen",
            "case",
        ),
        ("chasing", "der hase jagt den hund", "der hase jagt der hund", "case"),
        ("english", "whom does john like", "whom john like", "inv"),
        ("english", "who likes mary", "who does john like", "case"),
        ("english", "john likes every book", "john like every book", "fin"),
    ] {
        let grammar = Grammar::load(data(&format!("tulipac/{path}.tag"))).unwrap();
        assert_eq!(grammar.parse(good).message(), None, "{good:?}");
        let message = grammar.parse(bad).message().unwrap_or_default();
        assert_mentions(&message, &["features clash", &format!("`{feature}`")]);
    }
}
