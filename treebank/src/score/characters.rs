//! Aligns dependency trees whose text is cut into other tokens or sentences, by the rules of the
//! CoNLL 2018 shared task.

use std::ops::Range;

use super::words::Alignment;
use crate::{Kind, ROOT, Tree};

/// Beyond so many pairs of words, a stretch of multiword tokens stays unaligned.
const MOST_PAIRS_COMPARED: usize = 1 << 22;

/// A word, with the place of its token in the text.
struct Placed {
    form: String,
    span: Range<usize>,
    is_in_multiword: bool,
}

fn without_spaces(form: &str) -> String {
    form.replace(char::is_whitespace, "")
}

/// The tokens without any space.
pub fn text(tree: &Tree) -> String {
    tree.tokens().iter().map(|token| without_spaces(token.form)).collect()
}

/// The arcs of several sentences under one root.
pub fn joined(trees: &[&Tree]) -> Tree {
    let root = trees.iter().map(|tree| tree.words.len()).sum();
    let mut whole = Tree { kind: Kind::Dependencies, ..Tree::default() };
    for tree in trees {
        let offset = whole.words.len();
        whole.words.extend_from_slice(&tree.words);
        whole.nodes.extend_from_slice(&tree.nodes[..tree.root()]);
        for node in &mut whole.nodes[offset..] {
            let moved = |head: usize| if tree.is_word(head) { head + offset } else { root };
            node.parent = node.parent.map(moved);
        }
    }
    whole.add(ROOT, None);
    whole
}

fn placed(trees: &[&Tree]) -> Vec<Placed> {
    let (mut words, mut start) = (Vec::new(), 0);
    for tree in trees {
        for token in tree.tokens() {
            let span = start..start + without_spaces(token.form).len();
            start = span.end;
            words.extend(tree.words[token.words].iter().map(|word| Placed {
                form: without_spaces(&word.form).to_lowercase(),
                span: span.clone(),
                is_in_multiword: token.is_multiword,
            }));
        }
    }
    words
}

/// Both sides have the same [`text`]. Plain tokens are the same word if they have the same span.
/// Where either side has a multiword token, the longest common subsequence of the forms decides.
pub fn align(gold: &[&Tree], parsed: &[&Tree]) -> Alignment {
    let sides = [placed(gold), placed(parsed)];
    let (mut pairs, mut next) = (Vec::new(), [0, 0]);
    while let Some((gold, parsed)) = sides[0].get(next[0]).zip(sides[1].get(next[1])) {
        if gold.is_in_multiword || parsed.is_in_multiword {
            let stretch = multiword_stretch(&sides, next);
            next = stretch.clone().map(|words| words.end);
            add_common_subsequence(&sides, stretch, &mut pairs);
        } else if gold.span == parsed.span {
            pairs.push(next);
            next = next.map(|word| word + 1);
        } else {
            next[usize::from(parsed.span.start < gold.span.start)] += 1;
        }
    }
    pairs
}

/// The words of both sides that lie within the next multiword token, or within those that overlap it.
fn multiword_stretch(sides: &[Vec<Placed>; 2], mut next: [usize; 2]) -> [Range<usize>; 2] {
    let side = usize::from(!sides[0][next[0]].is_in_multiword);
    let (token, other) = (&sides[side][next[side]].span, &sides[1 - side][next[1 - side]]);
    next[1 - side] += usize::from(!other.is_in_multiword && other.span.start < token.start);
    let (first, mut end) = (next, token.end);
    loop {
        let words = [0, 1].map(|side| sides[side].get(next[side]));
        let is_within = |word: &&Placed| {
            if word.is_in_multiword { word.span.start < end } else { word.span.end <= end }
        };
        if !words.iter().flatten().any(is_within) {
            // A token of nothing but spaces has no extent, and must still be passed.
            next[side] = next[side].max(first[side] + 1);
            return [0, 1].map(|side| first[side]..next[side]);
        }
        let [gold, parsed] = words.map(|word| word.map_or(usize::MAX, |word| word.span.start));
        let earlier = usize::from(parsed < gold);
        let multiword = words[earlier].filter(|word| word.is_in_multiword);
        end = multiword.map_or(end, |word| word.span.end.max(end));
        next[earlier] += 1;
    }
}

fn add_common_subsequence(
    sides: &[Vec<Placed>; 2],
    stretch: [Range<usize>; 2],
    pairs: &mut Alignment,
) {
    let [gold, parsed] = [0, 1].map(|side| &sides[side][stretch[side].clone()]);
    if gold.len().saturating_mul(parsed.len()) > MOST_PAIRS_COMPARED {
        return;
    }
    // For each pair of suffixes, the length of their longest common subsequence.
    let mut longest = vec![vec![0u32; parsed.len() + 1]; gold.len() + 1];
    for (row, expected) in gold.iter().enumerate().rev() {
        for (column, found) in parsed.iter().enumerate().rev() {
            longest[row][column] = if expected.form == found.form {
                longest[row + 1][column + 1] + 1
            } else {
                longest[row + 1][column].max(longest[row][column + 1])
            };
        }
    }
    let (mut row, mut column) = (0, 0);
    while row < gold.len() && column < parsed.len() {
        if gold[row].form == parsed[column].form {
            pairs.push([stretch[0].start + row, stretch[1].start + column]);
            (row, column) = (row + 1, column + 1);
        } else if longest[row][column] == longest[row + 1][column] {
            row += 1;
        } else {
            column += 1;
        }
    }
}
