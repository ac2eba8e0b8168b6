use std::collections::BTreeSet;

use rangeguide::{Goal, Options, Sentence, Tree};

use super::for_each_accepted;
use crate::generated::tags::all_cases;
use crate::support::sorted;

fn derived(tree: &Tree) -> String {
    tree.derived().unwrap().to_string()
}

#[test]
fn trees_are_distinct_and_derive_what_is_defined() {
    for features in [false, true] {
        for_each_accepted(features, |parse, analyses, context| {
            let trees: Vec<Tree> = parse.trees().map(Result::unwrap).collect();
            let distinct: BTreeSet<String> = trees.iter().map(Tree::to_string).collect();
            assert_eq!(distinct.len(), analyses.len(), "{trees:?} for {context}");
            let expected = sorted(analyses.iter().map(|analysis| analysis.derived.clone()));
            assert_eq!(sorted(trees.iter().map(derived)), expected, "{context}");
        });
    }
}

#[test]
fn the_first_tree_is_one_that_unifies() {
    for case in all_cases() {
        let mut parser = case.compiled.parser(Options::new().goal(Goal::FirstTree));
        for (input, analyses) in case.inputs(true) {
            let parse = parser.parse(&Sentence::from_chars(&input));
            assert_eq!(parse.is_accepted(), !analyses.is_empty(), "{input:?} with {case}");
            let first = parse.trees().next().map(|tree| derived(&tree.unwrap()));
            let is_defined = analyses.iter().any(|one| Some(&one.derived) == first.as_ref());
            assert_eq!(is_defined, parse.is_accepted(), "{first:?} for {input:?} with {case}");
        }
    }
}

/// Nothing is promised about the order within a disjunction.
fn with_sorted_atoms(tree: &str) -> String {
    tree.replace("y|x", "x|y").replace("z|x", "x|z").replace("z|y", "y|z")
}

#[test]
fn final_features_are_those_of_some_choice_of_entries() {
    for_each_accepted(true, |parse, analyses, context| {
        let show = |tree: Tree| with_sorted_atoms(&derived(&tree.with_features()));
        let shown: BTreeSet<String> = parse.trees().map(Result::unwrap).map(show).collect();
        let possible: BTreeSet<&String> = analyses.iter().flat_map(|one| &one.solutions).collect();
        for tree in &shown {
            assert!(possible.contains(tree), "{tree} is not among {possible:?} for {context}");
        }
        for solutions in analyses.iter().map(|analysis| &analysis.solutions) {
            assert!(!solutions.is_disjoint(&shown), "none of {solutions:?} is shown for {context}");
        }
    });
}
