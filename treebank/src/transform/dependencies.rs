//! Dependencies as phrases: each word heads a phrase that is named for its relation, and that holds
//! the phrases of its dependents. Crossing arcs become gaps.

use crate::{FALLBACK, Kind, Shape, Tree};

/// The relation of a word of which nothing more is known.
pub const UNSPECIFIED: &str = "dep";

pub fn to_phrases(tree: &Tree) -> Tree {
    let mut phrases = Tree { kind: Kind::Phrases, ..tree.clone() };
    let root = tree.root();
    for word in 0..root {
        let head = tree.nodes[word].parent.filter(|&head| tree.is_word(head));
        let relation = std::mem::take(&mut phrases.nodes[word].edge);
        let phrase = phrases.add(relation, Some(head.map_or(root, |head| root + 1 + head)));
        phrases.nodes[word].parent = Some(phrase);
    }
    if tree.is_fallback() {
        phrases.nodes[root..]
            .iter_mut()
            .filter(|top| top.parent == Some(root))
            .for_each(|top| top.label = FALLBACK.into());
    }
    phrases
}

/// Any tree of phrases gives a tree: the head of a phrase is its first word that is a child, or else
/// the head of its first child. Among partial parses, it is that of the largest.
pub fn from_phrases(mut tree: Tree) -> Tree {
    let (shape, root) = (Shape::of(&tree), tree.root());
    let mut heads: Vec<usize> = (0..tree.nodes.len()).collect();
    for phrase in shape.bottom_up().filter(|&node| node >= root) {
        let children = &shape.children[phrase];
        let is_mark = tree.nodes[phrase].label == FALLBACK;
        let size = |child: &&usize| shape.ranges[**child].iter().map(|it| it.len()).sum::<usize>();
        let head = if is_mark {
            children.iter().rev().max_by_key(size)
        } else {
            children.iter().find(|&&child| child < root).or(children.first())
        };
        if let Some(&head) = head.filter(|_| phrase != root) {
            heads[phrase] = heads[head];
        }
        for &child in
            children.iter().filter(|&&child| heads[child] != heads[phrase] && heads[child] < root)
        {
            let relation = match &tree.nodes[child].label[..] {
                _ if child < root => UNSPECIFIED,
                FALLBACK => "root",
                label if is_mark && label.eq_ignore_ascii_case("root") => UNSPECIFIED,
                label => label,
            };
            let relation = relation.to_owned();
            let word = &mut tree.nodes[heads[child]];
            (word.parent, word.edge) = (Some(heads[phrase]), relation);
        }
    }
    tree.nodes.truncate(root + 1);
    Tree { kind: Kind::Dependencies, ..tree }
}
