//! How well each part of a derivation agrees with a treebank's tree.
//!
//! The grammar and the treebank need not have been made for each other. So only what any analysis
//! of the same reading shares is asked for, and punctuation, which each puts elsewhere, is left out.

use rangeguide_runtime::base::ids::{Position, PredicateId, TokenId};
use rangeguide_runtime::model::lexicon::Lexicon;
use rangeguide_runtime::tables::Tables;
use rangeguide_runtime::tables::plan;
use rangeguide_treebank::transform::dependencies;
use rangeguide_treebank::transform::punctuation::is_punctuation;
use rangeguide_treebank::{EMPTY_ELEMENT, Kind, Shape, Tree};
use rustc_hash::FxHashSet;

use crate::parsing::marginals::span_label;

/// A tag says more of a derivation than one bracket does.
const COST_OF_WRONG_TAG: i32 = 3;
/// For a category that only a few words with the tag have, as "this" is a determiner and a noun.
const COST_OF_UNUSUAL_TAG: i32 = 1;

/// Stretches of the words that are no punctuation, from left to right. None touches the next.
type Stretches = Vec<(u32, u32)>;

pub struct Gold<'a> {
    /// For each word of the sentence, its universal tag or its only one, and that of its language.
    tags: Vec<[&'a str; 2]>,
    /// For each position of the sentence, how many words before it are no punctuation.
    places: Vec<u32>,
    /// Among dependencies: for each of those words, the place of its head if that is one of them.
    heads: Vec<Option<u32>>,
    brackets: FxHashSet<(String, Stretches)>,
    /// The phrases that have no gap.
    phrases: FxHashSet<(u32, u32)>,
    /// All that the treebank has, in any of its trees.
    labels: &'a FxHashSet<String>,
}

/// Dependencies become phrases that are named for their relations, as in a grammar read off them.
fn as_phrases(tree: &Tree) -> Tree {
    if tree.kind == Kind::Dependencies { dependencies::to_phrases(tree) } else { tree.clone() }
}

/// A label counts with and without its function tags.
pub fn labels_of(tree: &Tree) -> Vec<String> {
    let phrases = as_phrases(tree);
    phrases.nodes.iter().flat_map(|node| [node.label.clone(), node.category().into()]).collect()
}

fn counts_before(marks: impl Iterator<Item = bool>) -> Vec<u32> {
    let counts = marks.scan(0, |count, is_marked| {
        *count += u32::from(is_marked);
        Some(*count)
    });
    std::iter::once(0).chain(counts).collect()
}

fn stretches(places: &[u32], ranges: impl Iterator<Item = (u32, u32)>) -> Stretches {
    let mut all: Stretches =
        ranges.map(|(from, to)| (places[from as usize], places[to as usize])).collect();
    all.retain(|(from, to)| from < to);
    all.sort_unstable();
    all.dedup_by(|next, last| (next.0 <= last.1).then(|| last.1 = last.1.max(next.1)).is_some());
    all
}

impl<'a> Gold<'a> {
    pub fn new(tree: &'a Tree, labels: &'a FxHashSet<String>) -> Self {
        let is_token = |word: &usize| tree.nodes[*word].label != EMPTY_ELEMENT;
        let counts = |word: usize| is_token(&word) && !is_punctuation(&tree.words[word].form);
        let words = || 0..tree.words.len();
        // The tree's positions count its empty elements, and those of the sentence do not.
        let in_tree = counts_before(words().map(counts));
        let head_of = |word: usize| {
            let head = tree.nodes[word].parent.filter(|&head| tree.is_word(head) && counts(head));
            head.map(|head| in_tree[head])
        };
        let has_heads =
            tree.kind == Kind::Dependencies && words().all(|it| tree.nodes[it].parent.is_some());
        let mut gold = Self {
            tags: (words().filter(is_token))
                .map(|word| [&tree.nodes[word].label[..], &tree.words[word].native_tag])
                .collect(),
            places: counts_before(words().filter(is_token).map(counts)),
            heads: words().filter(|&word| has_heads && counts(word)).map(head_of).collect(),
            brackets: FxHashSet::default(),
            phrases: FxHashSet::default(),
            labels,
        };
        let phrases = as_phrases(tree);
        for (node, ranges) in phrases.nodes.iter().zip(Shape::of(&phrases).ranges) {
            let covered = stretches(&in_tree, ranges.iter().map(|range| (range.start, range.end)));
            gold.phrases.extend(covered.first().filter(|_| covered.len() == 1));
            gold.brackets
                .extend([&node.label, node.category()].map(|it| (it.into(), covered.clone())));
        }
        gold
    }

    /// For a token as an anchor with this label. A tag that the TAG does not know says nothing.
    pub fn of_anchor(&self, lexicon: &Lexicon, token: TokenId, category: u32) -> i32 {
        let cost = |tag: &&str| {
            let labels = lexicon.labels_of(tag);
            match labels.iter().filter(|it| it.label == category).map(|it| it.may_guess).max() {
                _ if labels.is_empty() => 0,
                Some(true) => 0,
                Some(false) => COST_OF_UNUSUAL_TAG,
                None => COST_OF_WRONG_TAG,
            }
        };
        -self.tags[token.index()].iter().map(cost).sum::<i32>()
    }

    /// For a node of the forest. Higher is better, and 0 is for one of which the tree says nothing.
    pub fn of_item(&self, tables: &Tables, predicate: PredicateId, boundaries: &[Position]) -> i32 {
        let covered = stretches(&self.places, boundaries.chunks(2).map(|ends| (ends[0], ends[1])));
        let kind = tables.derived.plan.predicate(predicate).kind;
        // A TAG has labels of its own kind, even where they are spelled like the treebank's.
        let has_label = kind == plan::Kind::User && tables.model.tag().is_none();
        let label = has_label.then(|| span_label(&tables.model, predicate)).flatten();
        match (label.filter(|label| self.labels.contains(label)), &covered[..]) {
            (_, []) => 0,
            (Some(label), _) => {
                if self.brackets.contains(&(label, covered)) {
                    1
                } else {
                    -1
                }
            }
            (None, &[stretch]) => {
                let is_phrase = matches!(kind, plan::Kind::User | plan::Kind::Heads);
                -i32::from(self.is_crossed(stretch) || is_phrase && self.has_two_heads(stretch))
            }
            (None, _) => 0,
        }
    }

    fn is_crossed(&self, (from, to): (u32, u32)) -> bool {
        let crosses = |&(start, end): &(u32, u32)| {
            start < from && from < end && end < to || from < start && start < to && to < end
        };
        self.phrases.iter().any(crosses)
    }

    /// Whether more than one of these words depends on a word outside them.
    fn has_two_heads(&self, (from, to): (u32, u32)) -> bool {
        let heads = self.heads.get(from as usize..to as usize).unwrap_or_default();
        heads.iter().filter(|head| head.is_none_or(|head| !(from..to).contains(&head))).count() > 1
    }
}
