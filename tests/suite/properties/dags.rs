//! Over a DAG, the count is the sum over its paths.

use std::collections::BTreeMap;

use rangeguide::Sentence;

use crate::definition::{self, Total};
use crate::generated::{Case, Dice, all_cases, dag_around};
use crate::support::count_at_every_level;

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

#[test]
fn edges_that_skip_run_parallel_or_repeat_count_as_their_paths() {
    for case in all_cases() {
        let mut dice = Dice::new(case.seed);
        let word = backbone(&mut dice, case);
        let (sentence, paths) = dag_around(&mut dice, &word);
        assert_sum(case, &sentence, &paths);
    }
}

#[test]
fn alternatives_and_pre_terminals_count_as_their_paths() {
    let spaced = |word: &str| word.chars().map(|letter| format!("{letter} ")).collect::<String>();
    for case in all_cases() {
        let mut dice = Dice::new(case.seed);
        let word = backbone(&mut dice, case);
        let (before, rest) = word.split_at(dice.below(word.len()));
        let (stretch, after) = rest[1..].split_at(dice.below(rest.len().min(3)));
        let other = dice.word(0..=2);
        let notation = format!(
            "{} word{{a b}}; ( {} | {} ) {}",
            spaced(before),
            spaced(stretch),
            spaced(&other),
            spaced(after)
        );
        // Two empty alternatives are one path, since no token tells them apart.
        let middles = if stretch.is_empty() && other.is_empty() {
            vec![stretch]
        } else {
            vec![stretch, &other]
        };
        let through = |middle| ['a', 'b'].map(|letter| format!("{before}{letter}{middle}{after}"));
        let paths: Vec<_> = middles.into_iter().flat_map(through).collect();
        assert_sum(case, &Sentence::from_lattice(&notation).unwrap(), &paths);
    }
}
