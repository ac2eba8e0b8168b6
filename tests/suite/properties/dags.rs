//! Over a DAG, the count is the sum over its paths.

use std::collections::BTreeMap;

use rangeguide::{Edge, Sentence};

use crate::definition::{self, Total};
use crate::generated::{Case, Dice, all_cases};
use crate::support::count_at_every_level;

type Letter = (usize, usize, char);

/// A member if there is one, and otherwise any input that has a token.
fn backbone(dice: &mut Dice, case: &Case) -> String {
    let members = case.accepted().map(|(input, _)| input.clone());
    let members: Vec<_> = members.filter(|input| !input.is_empty()).collect();
    if members.is_empty() { dice.word(1..=4) } else { dice.pick(&members) }
}

fn assert_sum(case: &Case, sentence: &Sentence, paths: &[String]) {
    let mut known = BTreeMap::new();
    let count = |path| {
        known.entry(path).or_insert_with(|| definition::parse(&case.written, path).count()).clone()
    };
    let expected: Total = paths.iter().map(String::as_str).map(count).sum();
    let found = count_at_every_level(&case.compiled, sentence);
    assert_eq!(found, expected.to_string(), "{paths:?} as {sentence:?} with {case}");
}

fn paths(edges: &[Letter], from: usize, end: usize) -> Vec<String> {
    if from == end {
        return vec![String::new()];
    }
    let onward = |&(_, to, letter): &Letter| {
        paths(edges, to, end).into_iter().map(move |rest| format!("{letter}{rest}"))
    };
    edges.iter().filter(|edge| edge.0 == from).flat_map(onward).collect()
}

#[test]
fn edges_that_skip_run_parallel_or_repeat_count_as_their_paths() {
    for case in all_cases() {
        let mut dice = Dice::new(case.seed);
        let word = backbone(&mut dice, case);
        let mut edges: Vec<Letter> = word.char_indices().map(|(at, c)| (at, at + 1, c)).collect();
        for _ in 0..dice.within(1..=3) {
            let from = dice.below(word.len());
            let edge = (from, word.len().min(from + dice.within(1..=3)), dice.letter());
            dice.insert(&mut edges, edge);
        }
        let edge = |&(from, to, letter): &Letter| Edge::new(from as u32, to as u32, letter);
        let sentence = Sentence::from_edges(edges.iter().map(edge)).unwrap();
        assert_sum(case, &sentence, &paths(&edges, 0, word.len()));
    }
}

#[test]
fn alternatives_and_pre_terminals_count_as_their_paths() {
    let spaced = |word: &str| word.chars().map(|letter| format!("{letter} ")).collect::<String>();
    for case in all_cases() {
        let mut dice = Dice::new(case.seed);
        let word = backbone(&mut dice, case);
        let (before, rest) = word.split_at(dice.below(word.len()));
        let (own, after) = rest[1..].split_at(dice.below(rest.len().min(3)));
        let other = dice.word(0..=2);
        let notation = format!(
            "{} word{{a b}}; ( {} | {} ) {}",
            spaced(before),
            spaced(own),
            spaced(&other),
            spaced(after)
        );
        // Two empty alternatives are one path, since no token tells them apart.
        let middles =
            if own.is_empty() && other.is_empty() { vec![own] } else { vec![own, &other] };
        let through = |middle| ['a', 'b'].map(|letter| format!("{before}{letter}{middle}{after}"));
        let paths: Vec<_> = middles.into_iter().flat_map(through).collect();
        assert_sum(case, &Sentence::from_lattice(&notation).unwrap(), &paths);
    }
}
