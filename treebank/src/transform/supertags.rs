//! Makes a binarized tree the derivation of a lexicalized grammar, and back (Ruprecht and Mörbitz,
//! "Supertagging-based Parsing with Linear Context-free Rewriting Systems", 2021).
//!
//! Each node with two children takes the first word of its right child, and the start takes the first
//! word of all. So a node's predicate stands for its words but the first, and each word has one clause.
//! The word's supertag names that clause, and holds the tags and unary chains that it leaves out:
//!
//! ```text
//! (S (NP (D the) (N dog)) (VP (V barks)))
//!
//! the    D^<#;;wr;;S>          START(W X)   --> S/t1(X)
//! dog    N^<#;lNP;w;;>         NP/l1(W)     -->
//! barks  V^<#VP;tS;lw;NP;>     S/t1(X W)    --> NP/l1(X)
//! ```

use super::labels::{PIECE, SUPERTAG};
use crate::shape::Ranges;
use crate::{FALLBACK, Shape, Tree};

const START: &str = "START";
const LEFT: char = 'l';
const WORD: char = 'w';
const RIGHT: char = 'r';
const TOP: char = 't';

/// A chain is a list of labels from the top down, each the only child of the one before.
#[derive(Default)]
struct Supertag {
    tag: String,
    /// The phrases that have no other word.
    word_chain: Vec<String>,
    /// Whether the chain of the node is a left child, a right one or the top of the tree. Without it,
    /// the supertags would leave open where a phrase attaches. The start has none.
    side: Option<char>,
    /// It ends in the node that takes the word.
    node_chain: Vec<String>,
    /// How the word and the ranges of the two calls make up the arguments, as in `l,wr`.
    arrangement: String,
    /// The top labels of the children that have calls.
    calls: [String; 2],
}

fn escaped(label: &str) -> String {
    label.replace('\\', "\\\\").replace(';', "\\;").replace('+', "\\+")
}

impl Supertag {
    fn name(&self) -> String {
        let chain =
            |labels: &[String]| Vec::from_iter(labels.iter().map(|it| escaped(it))).join("+");
        let Self { tag, word_chain, side, node_chain, arrangement, calls: [left, right] } = self;
        let (above_word, side, of_node) =
            (chain(word_chain), String::from_iter(side), chain(node_chain));
        let (left, right) = (escaped(left), escaped(right));
        format!("{tag}{SUPERTAG}{above_word};{side}{of_node};{arrangement};{left};{right}>")
    }

    /// Only what it takes to build the tree again.
    fn from_name(name: &str) -> Option<Self> {
        let (tag, rest) = name.split_once(SUPERTAG)?;
        let (mut fields, mut characters) = (vec![vec![String::new()]], rest.chars());
        while let Some(next) = characters.next() {
            match next {
                ';' => fields.push(vec![String::new()]),
                '+' => fields.last_mut()?.push(String::new()),
                '\\' => fields.last_mut()?.last_mut()?.push(characters.next()?),
                other => fields.last_mut()?.last_mut()?.push(other),
            }
        }
        let [mut word_chain, mut node_chain, arrangement, _, _] = fields.try_into().ok()?;
        let side = (!node_chain[0].is_empty()).then(|| node_chain[0].remove(0));
        [&mut word_chain, &mut node_chain]
            .into_iter()
            .for_each(|it| it.retain(|it| !it.is_empty()));
        let (tag, arrangement) = (tag.into(), arrangement.concat());
        Some(Self { tag, word_chain, side, node_chain, arrangement, ..Self::default() })
    }
}

struct Binarized<'a> {
    tree: &'a Tree,
    shape: Shape,
}

impl Binarized<'_> {
    /// The labels of the chain that starts here, and the word or the node with two children in which
    /// it ends. The tag of a word is not listed.
    fn chain(&self, top: usize) -> (Vec<String>, usize) {
        let only_child = |&node: &usize| match self.shape.children[node][..] {
            [child] => Some(child),
            _ => None,
        };
        let nodes: Vec<usize> = std::iter::successors(Some(top), only_child).collect();
        let phrases = nodes.iter().filter(|&&node| !self.tree.is_word(node));
        (phrases.map(|&node| self.tree.nodes[node].label.clone()).collect(), nodes[nodes.len() - 1])
    }

    fn first_word(&self, node: usize) -> usize {
        self.shape.ranges[node][0].start as usize
    }

    fn without_first_word(&self, node: usize) -> Ranges {
        let mut ranges = self.shape.ranges[node].clone();
        ranges[0].start += 1;
        ranges.retain(|range| range.start < range.end);
        ranges
    }

    /// Of the clause that takes the first word of `right`.
    fn arrangement(&self, left: Option<usize>, right: usize) -> String {
        let word = self.first_word(right) as u32;
        let mut parts = vec![(word..word + 1, WORD)];
        for (child, letter) in left.map(|left| (left, LEFT)).into_iter().chain([(right, RIGHT)]) {
            parts.extend(self.without_first_word(child).into_iter().map(|range| (range, letter)));
        }
        parts.sort_by_key(|(range, _)| range.start);
        let arguments = parts.chunk_by(|(before, _), (after, _)| before.end == after.start);
        let letters =
            arguments.map(|parts| String::from_iter(parts.iter().map(|(_, letter)| letter)));
        Vec::from_iter(letters).join(",")
    }
}

/// Each phrase of the result is a clause, with one word and up to two calls. The tags are supertags.
pub fn lexicalize(tree: &Tree) -> Tree {
    let binarized = Binarized { tree, shape: Shape::of(tree) };
    let mut supertags = Vec::from_iter(tree.words.iter().map(|_| Supertag::default()));
    let mut derivation = without_phrases(tree);
    let start = derivation.root();
    derivation.nodes[start].label = START.into();
    // Each clause with the two children of its node. The start has the tree for its right child.
    let mut open = vec![(start, None, tree.root())];
    while let Some((clause, left, right)) = open.pop() {
        let word = binarized.first_word(right);
        derivation.nodes[word].parent = Some(clause);
        supertags[word].arrangement = binarized.arrangement(left, right);
        let sides = [(left, LEFT), (Some(right), if left.is_some() { RIGHT } else { TOP })];
        for (index, (child, side)) in sides.into_iter().enumerate() {
            let Some(child) = child else { continue };
            let (chain, end) = binarized.chain(child);
            let [below_left, below_right] = binarized.shape.children[end][..] else {
                supertags[end].word_chain = chain;
                continue;
            };
            let fan_out = binarized.without_first_word(end).len();
            let call = derivation.add(format!("{}/{side}{fan_out}", chain[0]), Some(clause));
            supertags[word].calls[index].clone_from(&chain[0]);
            let of_call = &mut supertags[binarized.first_word(below_right)];
            (of_call.side, of_call.node_chain) = (Some(side), chain);
            open.push((call, Some(below_left), below_right));
        }
    }
    for (word, supertag) in supertags.into_iter().enumerate() {
        let tag = tree.nodes[word].label.clone();
        derivation.nodes[word].label = Supertag { tag, ..supertag }.name();
    }
    derivation
}

/// The inverse of [`lexicalize`]. Nothing, unless each clause has a word with a supertag that fits it.
pub fn restore(derivation: &Tree) -> Option<Tree> {
    let tags = derivation.nodes[..derivation.root()].iter();
    let supertags: Vec<Supertag> =
        tags.map(|it| Supertag::from_name(&it.label)).collect::<Option<_>>()?;
    let shape = (!supertags.is_empty()).then(|| Shape::of(derivation))?;
    let mut tree = without_phrases(derivation);
    tree.nodes.iter_mut().zip(&supertags).for_each(|(node, it)| node.label.clone_from(&it.tag));
    // Each clause with the first word of its node, which an ancestor has taken, and the node's parent.
    let mut open = Vec::new();
    let is_piece = |node: &&usize| derivation.nodes[**node].label.starts_with(PIECE);
    let pieces = Vec::from_iter(shape.top_down.iter().filter(is_piece));
    let mark = (!pieces.is_empty()).then(|| tree.add(FALLBACK, Some(tree.root())));
    open.extend(mark.is_none().then_some((derivation.root(), None, None)));
    // A partial parse is any word, and perhaps a predicate that lacks its first word.
    for &piece in pieces {
        let first = shape.ranges[piece].first()?.start as usize;
        match shape.children[piece].get(1) {
            Some(&call) => open.push((call, Some(first), mark)),
            None => {
                tree.nodes[first].parent = add_chain(&mut tree, &supertags[first].word_chain, mark)
            }
        }
    }
    while let Some((clause, first_word, parent)) = open.pop() {
        let (words, calls): (Vec<usize>, Vec<usize>) =
            shape.children[clause].iter().partition(|&&child| derivation.is_word(child));
        let [word] = words[..] else { return None };
        let Supertag { node_chain, arrangement, .. } = &supertags[word];
        let mut letters =
            Vec::from_iter([LEFT, RIGHT].into_iter().filter(|&it| arrangement.contains(it)));
        letters.sort_by_key(|&letter| arrangement.find(letter));
        if letters.len() != calls.len() {
            return None;
        }
        let node = add_chain(&mut tree, node_chain, parent);
        for (first, letter) in first_word.map(|it| (it, LEFT)).into_iter().chain([(word, RIGHT)]) {
            match letters.iter().position(|&other| other == letter) {
                Some(call) => open.push((calls[call], Some(first), node)),
                None => {
                    let above = add_chain(&mut tree, &supertags[first].word_chain, node);
                    tree.nodes[first].parent = Some(above?);
                }
            }
        }
    }
    Some(tree)
}

/// Its words under its root, with all that is known of them.
fn without_phrases(tree: &Tree) -> Tree {
    let (mut flat, root) = (tree.clone(), tree.root());
    flat.nodes.truncate(root + 1);
    flat.nodes.iter_mut().for_each(|node| node.secondary.clear());
    flat.nodes[..root].iter_mut().for_each(|word| word.parent = Some(root));
    flat
}

/// Returns the lowest node. Without a parent, the chain starts at the root.
fn add_chain(tree: &mut Tree, labels: &[String], parent: Option<usize>) -> Option<usize> {
    labels.iter().fold(parent, |parent, label| {
        let node = if parent.is_some() { tree.add("", parent) } else { tree.root() };
        tree.nodes[node].label.clone_from(label);
        Some(node)
    })
}
