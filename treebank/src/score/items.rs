//! What is compared of two trees: brackets over sets of positions, or arcs.

use smallvec::smallvec;

use super::Parameters;
use crate::shape::{Ranges, joined};
use crate::{Kind, Shape, Tree};

pub struct Item<'a> {
    pub label: &'a str,
    /// The ends of a bracket's ranges, or the dependent and the head of an arc.
    pub place: Vec<u32>,
    /// Whether the bracket has a gap, or the arc passes over a word that its head does not dominate.
    pub is_discontinuous: bool,
}

/// The words that count, each as its position in the gold tree and in the parsed one. The gold tag
/// decides, so that a wrong tag deletes no word. A word that does not count may be missing.
pub fn align(
    gold: &Tree,
    parsed: &Tree,
    parameters: &Parameters,
) -> Result<Vec<[usize; 2]>, String> {
    let form = |tree: &'_ Tree, word: usize| {
        // Most formats cannot write a space in a word.
        Some(
            parameters
                .equal_words
                .of(&tree.words.get(word)?.form)
                .replace(char::is_whitespace, "_"),
        )
    };
    let is_deleted = |tree: &Tree, word: usize| {
        let Some(own) = tree.words.get(word).filter(|_| tree.kind == Kind::Phrases) else {
            return false;
        };
        parameters.deleted_labels.contains(&tree.nodes[word].label)
            || parameters.deleted_words.contains(&own.form)
            || parameters.deletes_root_words && tree.nodes[word].parent == Some(tree.root())
    };
    let (mut pairs, mut in_gold, mut in_parsed) = (Vec::new(), 0, 0);
    loop {
        match (form(gold, in_gold), form(parsed, in_parsed)) {
            (None, None) => return Ok(pairs),
            (expected, found) if expected == found => {
                pairs.extend((!is_deleted(gold, in_gold)).then_some([in_gold, in_parsed]));
                (in_gold, in_parsed) = (in_gold + 1, in_parsed + 1);
            }
            _ if is_deleted(gold, in_gold) => in_gold += 1,
            _ if is_deleted(parsed, in_parsed) => in_parsed += 1,
            (expected, found) => {
                let [expected, found] = [expected, found]
                    .map(|form| form.map_or("the end".into(), |form| format!("`{form}`")));
                return Err(format!(
                    "word {} is {found}, but the gold tree has {expected}",
                    in_parsed + 1
                ));
            }
        }
    }
}

/// `counted` has the words that count. Gaps and positions are those among them.
pub fn brackets<'a>(
    tree: &'a Tree,
    counted: &[usize],
    parameters: &'a Parameters,
) -> Vec<Item<'a>> {
    let shape = Shape::of(tree);
    let rank = |position: u32| counted.partition_point(|&word| word < position as usize) as u32;
    let bracket = |phrase: usize| {
        let node = &tree.nodes[phrase];
        let ranges: Ranges = joined(
            shape.ranges[phrase].iter().map(|range| rank(range.start)..rank(range.end)).collect(),
        );
        let is_deleted =
            parameters.deletes_label(node.category()) || parameters.deletes_label(&node.label);
        (!ranges.is_empty() && !is_deleted).then(|| Item {
            label: parameters.equal_labels.of(node.category()),
            is_discontinuous: ranges.len() > 1,
            place: ranges.iter().flat_map(|range| [range.start, range.end]).collect(),
        })
    };
    (tree.root()..tree.nodes.len()).filter_map(bracket).collect()
}

/// A word without a head has no arc.
pub fn arcs(tree: &Tree) -> Vec<Item<'_>> {
    let shape = Shape::of(tree);
    let arc = |word: usize| {
        let head = tree.nodes[word].parent?;
        let ends: smallvec::SmallVec<[u32; 2]> = smallvec![word as u32, head as u32];
        let is_spanned =
            shape.ranges[head].iter().any(|range| ends.iter().all(|end| range.contains(end)));
        Some(Item {
            label: &tree.nodes[word].edge,
            place: ends.to_vec(),
            is_discontinuous: tree.is_word(head) && !is_spanned,
        })
    };
    (0..tree.root()).filter_map(arc).collect()
}
