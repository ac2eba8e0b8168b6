use std::collections::BTreeSet;

use rangeguide::{Goal, Node, Options, Sentence, Tree};

use crate::definition::{Forest, Item};
use crate::generated::all_cases;
use crate::support::{LEVELS, sorted};

const MOST_LISTED: u32 = 200;
/// So many are taken from a forest that has more than can be listed.
const SAMPLE: usize = 20;

fn steps_below(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    node.children().filter(|child| !child.is_word())
}

fn without_words(node: Node<'_>) -> String {
    let children: String = steps_below(node).map(|c| " ".to_owned() + &without_words(c)).collect();
    format!("({}{children})", node.label())
}

fn derives(node: Node<'_>, item: &Item, forest: &Forest) -> bool {
    forest.steps[item].iter().any(|step| {
        item.label(step) == node.label()
            && steps_below(node).count() == step.calls.len()
            && steps_below(node).zip(&step.calls).all(|(child, call)| derives(child, call, forest))
    })
}

fn is_derivation(tree: &Tree, input: &str, forest: &Forest) -> bool {
    derives(tree.derivation(), &Item { predicate: 'S', ranges: vec![(0, input.len())] }, forest)
}

fn can_be_listed(forest: &Forest) -> bool {
    forest.count().0.is_some_and(|count| count <= MOST_LISTED.into())
}

#[test]
fn the_trees_are_exactly_the_derivations() {
    for case in all_cases() {
        for (input, forest) in case.accepted().filter(|(_, forest)| can_be_listed(forest)) {
            let expected = sorted(forest.derivations());
            for level in LEVELS {
                let mut parser = case.compiled.parser(Options::new().guide(level));
                let parse = parser.parse(&Sentence::from_chars(input));
                let trees = parse.trees().take(expected.len() + 1);
                let found = sorted(trees.map(|tree| without_words(tree.unwrap().derivation())));
                assert_eq!(found, expected, "{input:?} at `{level}` with {case}");
            }
        }
    }
}

#[test]
fn large_and_cyclic_forests_yield_distinct_finite_derivations() {
    for case in all_cases() {
        for (input, forest) in case.accepted().filter(|(_, forest)| !can_be_listed(forest)) {
            let parse = case.compiled.parser(Options::new()).parse(&Sentence::from_chars(input));
            let trees = parse.trees().take(SAMPLE).map(Result::unwrap);
            let sound = trees.filter(|tree| is_derivation(tree, input, forest));
            let distinct: BTreeSet<_> = sound.map(|tree| tree.to_string()).collect();
            assert_eq!(distinct.len(), SAMPLE, "{input:?} with {case}");
        }
    }
}

#[test]
fn the_first_tree_is_a_derivation() {
    for (case, level) in all_cases().flat_map(|case| LEVELS.map(|level| (case, level))) {
        let mut parser = case.compiled.parser(Options::new().guide(level).goal(Goal::FirstTree));
        for (input, forest) in case.accepted() {
            let parse = parser.parse(&Sentence::from_chars(input));
            let trees: Vec<Tree> = parse.trees().map(Result::unwrap).collect();
            let is_sound = matches!(&trees[..], [only] if is_derivation(only, input, forest));
            assert!(is_sound, "{trees:?} for {input:?} at `{level}` with {case}");
        }
    }
}
