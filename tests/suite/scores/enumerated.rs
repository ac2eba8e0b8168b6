//! What a parse has to say, given a list of all its derivations.

use std::collections::{BTreeMap, BTreeSet};

use rangeguide::{Marginals, Parse};

use crate::generated::Dice;

const MOST_TREES: usize = 25;

/// From 1e-300 to far above 1, with ties.
pub fn random_score(dice: &mut Dice) -> f64 {
    let weights: [f64; 10] = [1.0, 1.0, 0.5, 0.5, 0.9, 0.13, 2.0, 35.0, 1e-7, 1e-300];
    dice.pick(&weights).ln()
}

#[derive(Clone, Default)]
pub struct Derivation {
    pub score: f64,
    /// All that it has, named as by [`span`], [`word`] and [`rule`].
    pub parts: Vec<String>,
}

pub fn span(label: impl ToString, ranges: &[(usize, usize)]) -> String {
    format!("span {} {ranges:?}", label.to_string())
}

pub fn word(token: usize, name: &str) -> String {
    format!("word {token} {name}")
}

pub fn rule(name: impl ToString) -> String {
    format!("rule {}", name.to_string())
}

impl Derivation {
    pub fn with(&self, other: &Self) -> Self {
        Self { score: self.score + other.score, parts: [&self.parts[..], &other.parts].concat() }
    }
}

pub fn is_close(found: f64, expected: f64) -> bool {
    found == expected || (found - expected).abs() < 1e-6
}

fn named(marginals: Marginals) -> BTreeMap<String, f64> {
    let spans = marginals.spans.iter().map(|found| {
        let ranges: Vec<_> = found.ranges.iter().map(|range| (range.start, range.end)).collect();
        (span(&found.label, &ranges), found.probability)
    });
    let words = marginals.words.iter().enumerate();
    let words = words.flat_map(|(at, all)| all.iter().map(move |it| (word(at, &it.0), it.1)));
    let rules = marginals.rules.iter().map(|(name, count)| (rule(name), *count));
    spans.chain(words).chain(rules).collect()
}

/// Checks the best score, the k best, the sum, and the marginals whose names begin with one of
/// `kinds`. Returns whether the derivations differ in their scores.
pub fn assert_agrees(parse: &Parse, all: &[Derivation], kinds: &[&str], context: &str) -> bool {
    assert_eq!(parse.is_accepted(), !all.is_empty(), "{parse:?} for {context}");
    let mut scores: Vec<f64> = all.iter().map(|derivation| derivation.score).collect();
    scores.sort_by(|one, other| other.total_cmp(one));
    let Some(&best) = scores.first() else { return false };
    assert!(
        is_close(parse.logprob().unwrap(), best),
        "{:?} is not {best}: {context}",
        parse.logprob()
    );

    let trees: Vec<_> = parse.trees().take(MOST_TREES).map(Result::unwrap).collect();
    let found: Vec<f64> = trees.iter().map(|tree| tree.logprob().unwrap()).collect();
    let expected = &scores[..scores.len().min(MOST_TREES)];
    let is_right =
        found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| is_close(*a, *b));
    assert!(is_right, "{found:?} is not {expected:?} for {context}");

    let sum = best + scores.iter().map(|score| (score - best).exp()).sum::<f64>().ln();
    let inside = parse.inside().unwrap();
    assert!(is_close(inside, sum), "the inside score {inside} is not {sum} for {context}");

    let mut expected: BTreeMap<&String, f64> = BTreeMap::new();
    for Derivation { score, parts } in all {
        parts.iter().for_each(|part| *expected.entry(part).or_default() += (score - sum).exp());
    }
    let found = named(parse.marginals().unwrap());
    let names: BTreeSet<&String> = expected.keys().copied().chain(found.keys()).collect();
    for name in names.into_iter().filter(|name| kinds.iter().any(|kind| name.starts_with(kind))) {
        let [found, expected] =
            [found.get(name), expected.get(name)].map(|it| it.map_or(0.0, |&it| it));
        assert!(is_close(found, expected), "{name} has {found}, not {expected}, for {context}");
    }
    scores.first() != scores.last()
}

/// From, to, letter, and the logarithm of the weight.
pub type Arc<Word> = (usize, usize, Word, f64);

/// A chain of the words, and a few more edges, which skip or run parallel.
pub fn arcs_around<Word: Clone>(dice: &mut Dice, words: &[Word]) -> Vec<Arc<Word>> {
    let mut places: Vec<_> =
        words.iter().enumerate().map(|(at, it)| (at, at + 1, it.clone())).collect();
    for _ in 0..dice.within(1..=3) {
        let from = dice.below(words.len());
        places.push((from, words.len().min(from + dice.pick(&[1, 1, 2])), dice.pick(words)));
    }
    // A sentence has its edges in this order.
    places.sort_by_key(|place| place.0);
    places.into_iter().map(|(from, to, word)| (from, to, word, random_score(dice))).collect()
}

/// Each as the places of its edges.
pub fn paths<Word>(arcs: &[Arc<Word>], from: usize, end: usize) -> Vec<Vec<usize>> {
    if from == end {
        return vec![Vec::new()];
    }
    let onward = |at: usize| {
        paths(arcs, arcs[at].1, end).into_iter().map(move |rest| [vec![at], rest].concat())
    };
    (0..arcs.len()).filter(|&at| arcs[at].0 == from).flat_map(onward).collect()
}

pub fn edges<Word: ToString>(arcs: &[Arc<Word>]) -> impl Iterator<Item = rangeguide::Edge> {
    arcs.iter().map(|(from, to, word, score)| {
        rangeguide::Edge::new(*from as u32, *to as u32, word.to_string()).weighted(score.exp())
    })
}
