//! Random DAGs of letters.

use rangeguide::{Edge, Sentence};

use super::Dice;

type Letter = (usize, usize, char);

/// The word with more edges, which skip, run parallel or repeat. Also returns all its paths.
pub fn dag_around(dice: &mut Dice, word: &str) -> (Sentence, Vec<String>) {
    let mut edges: Vec<Letter> = word.char_indices().map(|(at, c)| (at, at + 1, c)).collect();
    for _ in 0..dice.within(1..=3) {
        let from = dice.below(word.len());
        let edge = (from, word.len().min(from + dice.within(1..=3)), dice.letter());
        dice.insert(&mut edges, edge);
    }
    let edge = |&(from, to, letter): &Letter| Edge::new(from as u32, to as u32, letter);
    (Sentence::from_edges(edges.iter().map(edge)).unwrap(), paths(&edges, 0, word.len()))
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
