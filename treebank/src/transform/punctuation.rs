//! Words that no phrase dominates. NeGra and Alpino leave all punctuation so, and each comma would
//! make a gap in every phrase around it.

use crate::{Shape, Tree};

pub fn is_punctuation(form: &str) -> bool {
    !form.chars().any(char::is_alphanumeric)
}

/// Marks that open a stretch, each with the one that closes it.
const PAIRS: [(&str, &str); 11] = [
    ("(", ")"),
    ("[", "]"),
    ("{", "}"),
    ("\"", "\""),
    ("'", "'"),
    ("``", "''"),
    ("`", "'"),
    ("“", "”"),
    ("„", "“"),
    ("‘", "’"),
    ("«", "»"),
];

fn is_loose(tree: &Tree, word: usize) -> bool {
    tree.nodes[word].parent == Some(tree.root())
        && (tree.has_virtual_root() || is_punctuation(&tree.words[word].form))
}

/// Moves each such word to the lowest phrase that has words on both of its sides, and returns the
/// words that moved.
pub fn lower(tree: &mut Tree) -> Vec<usize> {
    let root = tree.root();
    let attached: Vec<usize> = (0..root).filter(|&word| !is_loose(tree, word)).collect();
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

/// The second pass: a bracket or quote joins the phrase of its partner, if it stands right beside
/// that phrase. `lowered` has the words that have moved, in order, and gets those that move now.
pub fn join_pairs(tree: &mut Tree, lowered: &mut Vec<usize>) {
    let is_free = |word: &usize| is_loose(tree, *word) || lowered.binary_search(word).is_ok();
    let (mut open, mut pairs): (Vec<(usize, &str)>, _) = (Vec::new(), Vec::new());
    for word in (0..tree.root()).filter(is_free) {
        let form = &tree.words[word].form;
        if let Some((first, _)) = open.pop_if(|(_, closer)| closer == form) {
            pairs.push((first, word));
        } else if let Some((_, closer)) = PAIRS.iter().find(|(opener, _)| opener == form) {
            open.push((word, closer));
        }
    }
    if pairs.is_empty() {
        return;
    }
    let shape = Shape::of(tree);
    for (first, last) in pairs {
        let host_for = |word: usize, beside: usize, partner: usize| {
            let host = tree.nodes[partner].parent?;
            (shape.covers(host, beside) && !shape.covers(host, word)).then_some((word, host))
        };
        let moved = host_for(last, last - 1, first).or_else(|| host_for(first, first + 1, last));
        if let Some((word, host)) = moved {
            lowered.extend(is_loose(tree, word).then_some(word));
            tree.nodes[word].parent = Some(host);
        }
    }
}
