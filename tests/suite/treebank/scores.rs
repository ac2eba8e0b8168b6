//! Brackets over sets of positions, EVALB's parameters, and attachment scores.

use std::collections::BTreeSet;

use rangeguide::treebank::{Scorer, Scores, Tally};

use super::{conllu, entries, entry, random};
use crate::generated::{Dice, seeds};
use crate::support::{Folder, assert_mentions};

fn counts(tally: Tally) -> [usize; 3] {
    [tally.gold, tally.parsed, tally.matched]
}

fn by_definition<T: PartialEq>(gold: Vec<T>, mut parsed: Vec<T>) -> [usize; 3] {
    let sizes = (gold.len(), parsed.len());
    for item in gold {
        parsed.iter().position(|other| *other == item).map(|at| parsed.remove(at));
    }
    [sizes.0, sizes.1, sizes.1 - parsed.len()]
}

#[test]
fn brackets_are_counted_as_by_definition() {
    let mut matched_gaps = 0;
    for seed in 0..30 * seeds() {
        let dice = &mut Dice::new(seed);
        let length = dice.within(1..=4);
        let [gold, parsed] =
            [(); 2].map(|()| random::phrases(dice, length, |dice, _| dice.letter().into()));
        let scores = Scorer::new().score([entry(&gold.export)], [entry(&parsed.export)]).unwrap();
        let count = |keep: fn(&BTreeSet<usize>) -> bool, is_labelled: bool| {
            let [gold, parsed] = [&gold, &parsed].map(|tree| {
                let kept = tree.brackets.iter().filter(|(_, words)| keep(words));
                kept.map(|(label, words)| (is_labelled.then_some(label), words)).collect()
            });
            by_definition(gold, parsed)
        };
        let has_gap =
            |words: &BTreeSet<usize>| words.last().unwrap() - words.first().unwrap() >= words.len();
        let labelled = count(|_| true, true);
        assert_eq!(counts(scores.labelled), labelled, "{seed}");
        assert_eq!(counts(scores.unlabelled), count(|_| true, false), "{seed}");
        assert_eq!(counts(scores.discontinuous), count(has_gap, true), "{seed}");
        assert_eq!(scores.exact_sentences == 1, labelled == [labelled[2]; 3], "{seed}");
        let by_label = scores.by_label.iter().map(|(_, tally)| tally.matched);
        assert_eq!(by_label.sum::<usize>(), labelled[2]);
        matched_gaps += scores.discontinuous.matched;
    }
    assert!(matched_gaps > 0);
}

fn with_parameters(parameters: &str, gold: &str, parsed: &str) -> Scores {
    let scorer = Scorer::new().parameters(Folder::new().write("test.prm", parameters)).unwrap();
    scorer.score(entries(gold), entries(parsed)).unwrap()
}

#[test]
fn punctuation_and_the_root_do_not_count_and_make_no_gap() {
    let gold = "(ROOT (S (NP (N 0=a) (N 2=b)) (V 3=c)) ($, 1=,))";
    let parsed = "(TOP (S (NP (N 0=a) (X 1=,) (N 2=b)) (V 3=c)))";
    let scores = Scorer::new().score(entries(gold), entries(parsed)).unwrap();
    assert_eq!((counts(scores.labelled), counts(scores.discontinuous)), ([2, 2, 2], [0, 0, 0]));
    assert_eq!(counts(scores.tags), [3, 3, 3]);
    let strict = with_parameters("", gold, parsed);
    assert_eq!((counts(strict.labelled), counts(strict.discontinuous)), ([3, 3, 0], [2, 0, 0]));
}

#[test]
fn functions_indices_and_traces_do_not_count() {
    let gold = "(S (NP-SBJ-1 (N a)) (VP=2 (V b) (NP (-NONE- *-1)) (PRT (RP c))))";
    let parsed = "(S (NP (N a)) (VP (V b) (ADVP (RB c))))";
    let scores = Scorer::new().score(entries(gold), entries(parsed)).unwrap();
    assert_eq!((counts(scores.labelled), counts(scores.tags)), ([4, 4, 4], [3, 3, 2]));
}

#[test]
fn each_parameter_has_its_effect() {
    let gold = "(S (A (X 0=a) (Y 2=c)) (B (Z 1=b)) (P 3=d))";
    let parsed = "(S (C (X 0=a) (Y 2=c)) (B (Z 1=b) (P 3=d)))";
    for (parameters, expected) in [
        ("MAX_ERROR 10\nDEBUG 0\n## a comment", [3, 3, 1]),
        ("LABELED 0", [3, 3, 2]),
        ("EQ_LABEL A C", [3, 3, 2]),
        ("DELETE_LABEL B", [2, 2, 1]),
        ("DELETE_LABEL P", [3, 3, 2]),
        ("DELETE_WORD d", [3, 3, 2]),
        ("DELETE_ROOT_PRETERMS 1", [3, 3, 2]),
        ("DISC_ONLY 1", [1, 2, 0]),
    ] {
        assert_eq!(
            counts(with_parameters(parameters, gold, parsed).labelled),
            expected,
            "{parameters}"
        );
    }
    let both = "(S (N a) (P b))\n(S (N a) (N b))";
    let cutoff = with_parameters("CUTOFF_LEN 1\nDELETE_LABEL_FOR_LENGTH P", both, both).cutoff;
    assert_eq!(cutoff.map(|(length, short)| (length, short.sentences)), Some((1, 1)));
}

#[test]
fn a_wrong_parameter_is_named_with_its_line() {
    for (text, cause) in [
        ("LABELLED 1", "did you mean LABELED"),
        ("CUTOFF_LEN many", "no whole number"),
        ("EQ_LABEL A", "two values"),
    ] {
        let error = Scorer::new().parameters(Folder::new().write("p.prm", format!("#\n{text}")));
        assert_mentions(&error.unwrap_err().to_string(), &["p.prm, line 2", cause]);
    }
}

#[test]
fn arcs_give_attachment_scores() {
    let gold = conllu("a N 3 obj; b V 0 root; c V 2 xcomp; d N 2 obl:arg; . PUNCT 2 punct");
    let parsed = conllu("a N 2 obj; b V 0 root; c V 2 ccomp; d N 2 obl; . PUNCT 2 punct");
    let scores = Scorer::new().score(entries(&gold), entries(&parsed)).unwrap();
    let recalls = [scores.unlabelled, scores.without_subtypes, scores.labelled].map(|t| t.recall());
    assert_eq!((recalls, counts(scores.discontinuous)), ([80.0, 60.0, 40.0], [1, 0, 0]));
}

#[test]
fn trees_in_another_order_are_paired_by_their_ids() {
    let [one, two] = ["a", "b"].map(|id| format!("#BOS {id}\n{id} N -- -- 0\n#EOS {id}\n"));
    let scores = Scorer::new().score(entries(&format!("{one}{two}")), entries(&(two + &one)));
    assert_eq!(scores.unwrap().exact_sentences, 2);
}

#[test]
fn trees_that_do_not_belong_together_are_refused() {
    for (gold, parsed, cause) in [
        ("(S (N a))", "(S (N b))", "word 1 is `b`, but the gold tree has `a`"),
        ("(S (N a))\n(S (N b))", "(S (N a))", "2 gold trees and 1 parsed"),
        ("(S (N a))", "(S (N b))\n(S (N a))", "1 gold trees and 2 parsed"),
        ("(S (N a))", &conllu("a N 0 root"), "phrases and dependencies"),
    ] {
        let error = Scorer::new().score(entries(gold), entries(parsed)).unwrap_err();
        assert_mentions(&error.to_string(), &[cause]);
    }
}
