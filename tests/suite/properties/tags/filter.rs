use rangeguide::{Options, Sentence};

use crate::generated::tags::all_cases;
use crate::support::count;

#[test]
fn the_filter_keeps_every_tree_of_every_derivation() {
    for case in all_cases() {
        let mut parser = case.compiled.parser(Options::new());
        for (input, analyses) in case.accepted(false) {
            let filtered = parser.filter(&Sentence::from_chars(&input)).unwrap();
            let context = format!("{filtered:?} for {input:?} with {case}");
            assert_eq!(filtered.rejection, None, "{context}");
            assert!(filtered.kept.iter().all(|tree| filtered.selected.contains(tree)), "{context}");
            for (at, word) in analyses.iter().flat_map(|one| one.words.iter().enumerate()) {
                let is_offered = !word.is_anchor || filtered.supertags[at].contains(&word.tree);
                let is_kept = filtered.kept.contains(&word.tree);
                assert!(is_kept && is_offered, "{} at {at} is lost: {context}", word.tree);
            }
        }
    }
}

#[test]
fn narrowing_to_the_supertags_loses_no_derivation() {
    for case in all_cases() {
        let mut parser = case.compiled.parser(Options::new());
        for (input, analyses) in case.accepted(true) {
            let sentence = Sentence::from_chars(&input);
            let supertags = parser.filter(&sentence).unwrap().supertags;
            let narrowed = sentence.with_trees(supertags.into_iter().map(Some).collect()).unwrap();
            let found = count(&parser.parse(&narrowed));
            assert_eq!(found, analyses.len().to_string(), "{narrowed:?} with {case}");
        }
    }
}

#[test]
fn narrowing_to_one_tree_for_each_word_leaves_just_the_derivations_that_agree() {
    for case in all_cases() {
        let mut parser = case.compiled.parser(Options::new());
        for (input, analyses) in case.accepted(true) {
            let names: Vec<&String> = analyses[0].words.iter().map(|word| &word.tree).collect();
            let agreeing = analyses.iter().filter(|one| {
                one.words.iter().zip(&names).all(|(w, name)| !w.is_anchor || w.tree == **name)
            });
            let trees = names.iter().map(|&name| Some(vec![name.clone()])).collect();
            let narrowed = Sentence::from_chars(&input).with_trees(trees).unwrap();
            let found = count(&parser.parse(&narrowed));
            assert_eq!(found, agreeing.count().to_string(), "{input:?} as {names:?} with {case}");
        }
    }
}
