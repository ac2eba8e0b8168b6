//! What is compared of two trees: brackets over sets of positions, or arcs.

use super::Parameters;
use super::words::Alignment;
use crate::shape::{Ranges, joined};
use crate::{Shape, Tree};

pub struct Item<'a> {
    pub label: &'a str,
    /// The ends of a bracket's ranges, or the dependent and the head of an arc.
    pub place: Vec<u32>,
    /// Whether the bracket has a gap, or the arc passes over a word that its head does not dominate.
    pub is_discontinuous: bool,
}

/// Of both trees, each from the top down. Gaps and positions are those among the aligned words.
pub fn brackets<'a>(
    trees: [&'a Tree; 2],
    aligned: &Alignment,
    parameters: &'a Parameters,
) -> [Vec<Item<'a>>; 2] {
    // EVALB's files delete `TOP`, and mean by it the bracket that the treebank leaves unlabelled.
    let skips_roots = parameters.follows_evalb && trees.iter().any(|tree| tree.has_unlabelled_root);
    [0, 1].map(|side| {
        let (tree, shape) = (trees[side], Shape::of(trees[side]));
        let rank =
            |position: u32| aligned.partition_point(|it| it[side] < position as usize) as u32;
        let bracket = |&phrase: &usize| {
            let node = &tree.nodes[phrase];
            let ranks = shape.ranges[phrase].iter().map(|range| rank(range.start)..rank(range.end));
            let ranges: Ranges = joined(ranks.collect());
            let is_deleted = parameters.deletes_label(node.category())
                || parameters.deletes_label(&node.label)
                || skips_roots && phrase == tree.root() && tree.has_virtual_root();
            (!ranges.is_empty() && !is_deleted).then(|| Item {
                label: parameters.equal_labels.of(node.category()),
                is_discontinuous: ranges.len() > 1,
                place: ranges.iter().flat_map(|range| [range.start, range.end]).collect(),
            })
        };
        shape.top_down.iter().filter(|&&node| !tree.is_word(node)).filter_map(bracket).collect()
    })
}

/// How many parsed brackets overlap a gold bracket, without either holding the other.
pub fn crossings([gold, parsed]: &[Vec<Item<'_>>; 2], words: usize) -> usize {
    let span = |item: &Item<'_>| match item.place[..] {
        [start, end] => Some((start as usize, end as usize)),
        _ => None,
    };
    // For each place between two words, the narrowest gold bracket around it.
    let mut around = vec![(0, words); words + 1];
    for (start, end) in gold.iter().filter_map(span) {
        around[start + 1..end].fill((start, end));
    }
    let crosses = |&(start, end): &(usize, usize)| around[start].1 < end || around[end].0 > start;
    parsed.iter().filter_map(span).filter(crosses).count()
}

/// Of both trees, with the positions of the gold one. A word without a head has no arc.
pub fn arcs<'a>([gold, parsed]: [&'a Tree; 2], aligned: &Alignment) -> [Vec<Item<'a>>; 2] {
    // A parsed word without a partner gets a position that no gold word has.
    let mut in_gold: Vec<usize> = (gold.nodes.len()..).take(parsed.nodes.len()).collect();
    aligned.iter().for_each(|&[expected, found]| in_gold[found] = expected);
    in_gold[parsed.root()] = gold.root();
    [arcs_of(gold, |node| node), arcs_of(parsed, |node| in_gold[node])]
}

fn arcs_of(tree: &Tree, position: impl Fn(usize) -> usize) -> Vec<Item<'_>> {
    let shape = Shape::of(tree);
    let arc = |word: usize| {
        let head = tree.nodes[word].parent?;
        let is_spanned = shape.ranges[head]
            .iter()
            .any(|range| [word, head].iter().all(|&end| range.contains(&(end as u32))));
        Some(Item {
            label: &tree.nodes[word].edge,
            place: vec![position(word) as u32, position(head) as u32],
            is_discontinuous: tree.is_word(head) && !is_spanned,
        })
    };
    (0..tree.root()).filter_map(arc).collect()
}
