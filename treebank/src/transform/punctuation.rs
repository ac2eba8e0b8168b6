//! Words that no phrase dominates. NeGra and Alpino leave all punctuation so, and each comma would
//! make a gap in every phrase around it.

use crate::{Shape, Tree};

pub fn is_punctuation(form: &str) -> bool {
    !form.chars().any(char::is_alphanumeric)
}

/// Moves each such word to the lowest phrase that has words on both of its sides, and returns the
/// words that moved.
pub fn lower(tree: &mut Tree) -> Vec<usize> {
    let (root, is_virtual) = (tree.root(), tree.has_virtual_root());
    let is_loose = |word: &usize| {
        tree.nodes[*word].parent == Some(root)
            && (is_virtual || is_punctuation(&tree.words[*word].form))
    };
    let attached: Vec<usize> = (0..root).filter(|word| !is_loose(word)).collect();
    let shape = Shape::of(tree);
    let mut moved = Vec::new();
    for pair in attached.windows(2).filter(|pair| pair[0] + 1 < pair[1]) {
        let mut above = std::iter::successors(Some(pair[0]), |&node| tree.nodes[node].parent);
        let host = above.find(|&phrase| shape.covers(phrase, pair[1]));
        for word in (pair[0] + 1..pair[1]).filter(|_| host != Some(root)) {
            tree.nodes[word].parent = host;
            moved.push(word);
        }
    }
    moved
}
