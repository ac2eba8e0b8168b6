//! Writes discbracket and Penn brackets, one tree a line.

use super::tokens;
use crate::formats::fields::{or, without_spaces};
use crate::transform::punctuation;
use crate::{Shape, Tree};

/// As disco-dop writes them.
const IN_DISCBRACKET: [&str; 2] = ["#LRB#", "#RRB#"];
const IN_PENN: [&str; 2] = ["-LRB-", "-RRB-"];

fn escaped(text: &str, [left, right]: [&str; 2]) -> String {
    without_spaces(or("--", text)).replace('(', left).replace(')', right)
}

pub fn indexed(tree: &Tree) -> String {
    let shape = Shape::of(tree);
    let mut text = String::new();
    // `None` closes a bracket.
    let mut open = vec![Some(tree.root())];
    while let Some(next) = open.pop() {
        let Some(node) = next else {
            text.push(')');
            continue;
        };
        text += &format!(" ({}", escaped(&tree.nodes[node].label, IN_DISCBRACKET));
        if let Some(word) = tree.words.get(node) {
            text += &format!(" {node}={}", escaped(&word.form, IN_DISCBRACKET));
        }
        open.push(None);
        open.extend(shape.children[node].iter().rev().copied().map(Some));
    }
    format!("{}\n", text.trim_start())
}

/// The words stay in order: a phrase with gaps is cut into its parts, each marked with `*`.
pub fn penn(tree: &Tree) -> String {
    let mut tree = tree.clone();
    punctuation::lower(&mut tree);
    let shape = Shape::of(&tree);
    let label = |node: usize| escaped(&tree.nodes[node].label, IN_PENN);
    let (mut text, mut open) = (format!("({}", label(tree.root())), vec![tree.root()]);
    for (position, word) in tree.words.iter().enumerate() {
        while open.pop_if(|phrase| !shape.covers(*phrase, position)).is_some() {
            text.push(')');
        }
        let above =
            std::iter::successors(tree.nodes[position].parent, |&node| tree.nodes[node].parent);
        let new: Vec<usize> = above.take_while(|phrase| open.last() != Some(phrase)).collect();
        for &phrase in new.iter().rev() {
            text +=
                &format!(" ({}{}", label(phrase), if shape.fan_out(phrase) > 1 { "*" } else { "" });
            open.push(phrase);
        }
        // It would be read as a word of discbracket, with its position.
        let looks_indexed = tokens::indexed(&word.form).is_some();
        let form = escaped(&word.form, IN_PENN).replacen('=', "\\=", usize::from(looks_indexed));
        text += &format!(" ({} {form})", label(position));
    }
    text + &")".repeat(open.len()) + "\n"
}
