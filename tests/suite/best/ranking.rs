//! The best and the k best derivations of random grammars, against full enumeration.

use std::collections::BTreeSet;

use rangeguide::{Edge, Engine, Estimate, Node, Options, Sentence, Status, Tree};

use super::weighted::{Weighted, cases, greatest};
use super::{ESTIMATES, are_close, logprobs};
use crate::definition::{self, Forest, Item};
use crate::generated::{Dice, Kind, seeds};
use crate::support::grammar;

const MOST_TREES: usize = 12;
/// Past this, the full SX table of a clause with many boundaries takes too long for a test.
const LONGEST_FOR_SX: usize = 5;

/// The score of a tree by its own clauses, if it is a derivation of the item.
fn score(node: Node<'_>, item: &Item, forest: &Forest, weights: &[f64]) -> Option<f64> {
    let children: Vec<_> = node.children().filter(|child| !child.is_word()).collect();
    let steps = forest.steps[item].iter();
    steps.filter(|step| item.label(step) == node.label()).find_map(|step| {
        let below = children.iter().zip(&step.calls);
        let below = below.map(|(&child, call)| score(child, call, forest, weights));
        let total = below.sum::<Option<f64>>()? + weights[step.clause - 1].ln();
        (children.len() == step.calls.len()).then_some(total)
    })
}

/// The scores of the first trees, which have to be distinct derivations with just those scores.
fn checked_scores(weighted: &Weighted, options: Options, input: &str, forest: &Forest) -> Vec<f64> {
    let parse = weighted.compiled.parser(options.clone()).parse(&Sentence::from_chars(input));
    let context = format!("{input:?} under {options:?} with {weighted}");
    let status = if forest.is_accepted() { Status::Accepted } else { Status::Rejected };
    assert_eq!(parse.status(), status, "{parse:?} for {context}");
    let trees: Vec<Tree> = parse.trees().take(MOST_TREES).map(Result::unwrap).collect();
    let distinct: BTreeSet<_> = trees.iter().map(Tree::to_string).collect();
    assert_eq!(distinct.len(), trees.len(), "{trees:?} for {context}");
    let root = Item { predicate: 'S', ranges: vec![(0, input.len())] };
    let of_tree = |tree: &Tree| score(tree.derivation(), &root, forest, &weighted.weights);
    let scores: Vec<f64> = trees.iter().filter_map(of_tree).collect();
    let claimed: Vec<f64> = trees.iter().filter_map(Tree::logprob).collect();
    assert!(are_close(&claimed, &scores), "{trees:?} claim {claimed:?} for {context}");
    assert_eq!(parse.logprob(), claimed.first().copied(), "{context}");
    scores
}

fn assert_ranked(kind: Kind, options: &Options, longest: usize) {
    let mut ambiguous = 0;
    for weighted in cases(kind) {
        for (input, forest) in
            weighted.case.inputs.iter().filter(|(input, _)| input.len() <= longest)
        {
            let found = checked_scores(weighted, options.clone(), input, forest);
            let expected = weighted.best_scores(forest, input.len(), MOST_TREES);
            let is_right = are_close(&found, &expected);
            assert!(
                is_right,
                "{found:?} is not {expected:?} for {input:?}, {options:?} and {weighted}"
            );
            ambiguous += usize::from(expected.first() != expected.last());
        }
    }
    assert!(ambiguous > 20, "only {ambiguous} inputs have derivations of different scores");
}

#[test]
fn every_estimate_gives_the_best_derivations_in_order() {
    for estimate in ESTIMATES {
        let longest = if estimate == Estimate::Sx { LONGEST_FOR_SX } else { usize::MAX };
        assert_ranked(Kind::Simple, &Options::new().estimate(estimate), longest);
    }
}

#[test]
fn another_engine_gives_the_same_ranking() {
    assert_ranked(Kind::Simple, &Options::new().engine(Engine::Descent), usize::MAX);
}

#[test]
fn grammars_that_are_not_simple_are_ranked_too() {
    for kind in Kind::ALL.into_iter().filter(|&kind| kind != Kind::Simple) {
        assert_ranked(kind, &Options::new(), usize::MAX);
    }
}

#[test]
fn a_beam_gives_true_derivations_and_rejects_nothing() {
    for weighted in cases(Kind::Simple) {
        for (input, forest) in &weighted.case.inputs {
            let narrow = checked_scores(weighted, Options::new().beam(0.1), input, forest);
            assert_eq!(narrow.is_empty(), !forest.is_accepted(), "{input:?} with {weighted}");
            let is_ordered = narrow.is_sorted_by(|a, b| a + 1e-6 >= *b);
            assert!(is_ordered, "{narrow:?} for {input:?} with {weighted}");
            let wide = checked_scores(weighted, Options::new().beam(1e6), input, forest);
            let expected = weighted.best_scores(forest, input.len(), MOST_TREES);
            assert!(are_close(&wide, &expected), "{wide:?} for {input:?} with {weighted}");
        }
    }
}

/// From, to, letter and weight.
type Arc = (usize, usize, char, f64);

/// The word with more edges, which skip, run parallel or repeat.
fn arcs_around(dice: &mut Dice, word: &str) -> Vec<Arc> {
    let mut places: Vec<_> = word.char_indices().map(|(at, letter)| (at, at + 1, letter)).collect();
    let longest = dice.pick(&[1, 3]);
    for _ in 0..dice.within(1..=3) {
        let from = dice.below(word.len());
        places.push((from, word.len().min(from + dice.within(1..=longest)), dice.letter()));
    }
    let weights = [1.0, 0.7, 0.2, 1e-3, 40.0];
    places.into_iter().map(|(from, to, letter)| (from, to, letter, dice.pick(&weights))).collect()
}

/// Each with the logarithm of its weight.
fn paths(arcs: &[Arc], from: usize, end: usize) -> Vec<(String, f64)> {
    if from == end {
        return vec![(String::new(), 0.0)];
    }
    let onward = |&(_, to, letter, weight): &Arc| {
        let rests = paths(arcs, to, end).into_iter();
        rests.map(move |(rest, more)| (format!("{letter}{rest}"), weight.ln() + more))
    };
    arcs.iter().filter(|arc| arc.0 == from).flat_map(onward).collect()
}

#[test]
fn a_weighted_dag_gives_the_best_derivations_of_all_its_paths() {
    for weighted in Kind::ALL.into_iter().flat_map(cases) {
        let mut dice = Dice::new(weighted.case.seed);
        let members = weighted.case.accepted().map(|(input, _)| input.clone());
        let members: Vec<_> = members.filter(|input| !input.is_empty()).collect();
        let word = if members.is_empty() { dice.word(1..=4) } else { dice.pick(&members) };
        let arcs = arcs_around(&mut dice, &word);
        let of_path = |(path, weight): (String, f64)| {
            let forest = definition::parse(&weighted.case.written, &path);
            weighted
                .best_scores(&forest, path.len(), MOST_TREES)
                .into_iter()
                .map(move |s| s + weight)
        };
        let scores = paths(&arcs, 0, word.len()).into_iter().flat_map(of_path).collect();
        let expected = greatest(scores, MOST_TREES);
        let edge = |&(from, to, letter, weight): &Arc| {
            Edge::new(from as u32, to as u32, letter).weighted(weight)
        };
        let sentence = Sentence::from_edges(arcs.iter().map(edge)).unwrap();
        for estimate in ESTIMATES {
            if estimate != Estimate::Sx || word.len() <= LONGEST_FOR_SX {
                let parse =
                    weighted.compiled.parser(Options::new().estimate(estimate)).parse(&sentence);
                let found = logprobs(&parse, MOST_TREES);
                let is_right = are_close(&found, &expected);
                assert!(
                    is_right,
                    "{found:?} is not {expected:?}: {arcs:?}, {estimate:?}, {weighted}"
                );
            }
        }
    }
}

/// Like a treebank's: many rules for each predicate, and phrases with one or two gaps.
fn discontinuous_grammar(dice: &mut Dice) -> String {
    const RULES: [&str; 9] = [
        "@(X Y) --> @(X) @(Y)",
        "@(X) --> @(X)",
        "@(X Y Z) --> @2(X, Z) @(Y)",
        "@(X Y Z W) --> @2(X, Z) @2(Y, W)",
        "@2(X, Y) --> @(X) @(Y)",
        "@2(X Y, Z) --> @(X) @2(Y, Z)",
        "@2(X, Y Z) --> @2(X, Y) @(Z)",
        "@2(X Y Z, W) --> @3(X, Z, W) @(Y)",
        "@3(X, Y, Z) --> @(X) @2(Y, Z)",
    ];
    let mut text = String::from("S(X Y) --> A(X) B(Y) .\nA(a) --> .\nB(b) --> .\n");
    for rule in RULES.iter().cycle().take(6 * RULES.len()) {
        text.extend(
            rule.chars()
                .map(|letter| if letter == '@' { dice.pick(&['A', 'B', 'S']) } else { letter }),
        );
        text += &format!(" [{:e}] .\n", 0.6_f64.powi(dice.within(1..=20) as i32));
    }
    text
}

/// The guide is far too hopeful on these, so that the search takes several rounds and teaches it.
#[test]
fn the_guide_changes_no_score_of_a_densely_discontinuous_grammar() {
    for seed in 0..seeds() {
        let mut dice = Dice::new(seed);
        let (text, word) = (discontinuous_grammar(&mut dice), dice.word(7..=11));
        let [guided, plain] = [Estimate::Guide, Estimate::None].map(|estimate| {
            let mut parser = grammar(&text).parser(Options::new().estimate(estimate));
            logprobs(&parser.parse(&Sentence::from_chars(&word)), MOST_TREES)
        });
        assert!(are_close(&guided, &plain), "{guided:?} is not {plain:?} for {word} with\n{text}");
    }
}
