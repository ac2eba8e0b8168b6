//! Counts what two trees have in common, and sums that over sentences.

use std::collections::BTreeMap;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::Parameters;
use super::items::{self, Item};
use super::words::Alignment;
use crate::{Kind, Tree};

/// How many items the two sides have, and how many they share.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub gold: usize,
    pub parsed: usize,
    pub matched: usize,
}

/// EVALB's counts of the parsed brackets that cross a gold bracket. Those with gaps play no part.
#[derive(Clone, Copy, Debug, Default)]
pub struct Crossings {
    pub brackets: usize,
    pub sentences_with_none: usize,
    pub sentences_with_up_to_two: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Totals {
    /// Those that are scored.
    pub sentences: usize,
    /// Those for which the parser gave no tree.
    pub skipped: usize,
    /// Those whose parse has other words.
    pub errors: usize,
    pub exact: usize,
    pub fallbacks: usize,
    /// By label and place, or by place alone if the parameters say so.
    pub labelled: Tally,
    pub unlabelled: Tally,
    /// With relations cut at `:`, as the shared tasks on Universal Dependencies have it.
    pub universal: Tally,
    pub discontinuous: Tally,
    pub words: Tally,
    pub tags: Tally,
    pub crossings: Crossings,
    pub by_label: BTreeMap<String, Tally>,
}

/// What one pair of trees adds to the totals.
pub struct Comparison<'a> {
    labelled: Tally,
    unlabelled: Tally,
    universal: Tally,
    discontinuous: Tally,
    words: Tally,
    tags: Tally,
    crossings: usize,
    by_label: Vec<(&'a str, Tally)>,
    /// With discontinuous items alone, a sentence that has none is no match and no miss.
    is_void: bool,
}

impl<'a> Comparison<'a> {
    pub fn of(
        [gold, parsed]: [&'a Tree; 2],
        aligned: &Alignment,
        parameters: &'a Parameters,
    ) -> Self {
        let matched = aligned.len();
        let (mut sides, words) = match gold.kind {
            Kind::Phrases => (
                items::brackets([gold, parsed], aligned, parameters),
                Tally { gold: matched, parsed: matched, matched },
            ),
            Kind::Dependencies => (
                items::arcs([gold, parsed], aligned),
                Tally { gold: gold.words.len(), parsed: parsed.words.len(), matched },
            ),
        };
        let crossings =
            if gold.kind == Kind::Phrases { items::crossings(&sides, matched) } else { 0 };
        for items in &mut sides {
            items.retain(|item| item.is_discontinuous || !parameters.discontinuous_only);
        }
        let label = |label| if parameters.is_labelled { label } else { "" };
        let tag = |tree: &'a Tree, word: usize| parameters.equal_labels.of(&tree.nodes[word].label);
        let has_same_tag = |&&[one, other]: &&[usize; 2]| tag(gold, one) == tag(parsed, other);
        let by_label = tallies(&sides, |item| Some((item.label, &item.place)));
        Self {
            labelled: Tally::of(&sides, |item| Some((label(item.label), &item.place))),
            unlabelled: Tally::of(&sides, |item| Some(&item.place)),
            universal: Tally::of(&sides, |item| Some((item.label.split(':').next(), &item.place))),
            discontinuous: Tally::of(&sides, |item| {
                item.is_discontinuous.then_some((label(item.label), &item.place))
            }),
            words,
            tags: Tally { matched: aligned.iter().filter(has_same_tag).count(), ..words },
            crossings,
            by_label: by_label.into_iter().map(|((label, _), tally)| (label, tally)).collect(),
            is_void: parameters.discontinuous_only && sides.iter().all(Vec::is_empty),
        }
    }
}

impl Totals {
    pub(super) fn add(&mut self, comparison: &Comparison<'_>, sentences: usize, fallbacks: usize) {
        if comparison.is_void {
            return;
        }
        let Comparison { labelled, crossings, .. } = *comparison;
        self.sentences += sentences;
        self.fallbacks += fallbacks;
        self.exact +=
            sentences * usize::from(labelled.matched == labelled.gold.max(labelled.parsed));
        self.labelled.add(labelled);
        self.unlabelled.add(comparison.unlabelled);
        self.universal.add(comparison.universal);
        self.discontinuous.add(comparison.discontinuous);
        self.words.add(comparison.words);
        self.tags.add(comparison.tags);
        self.crossings.brackets += crossings;
        self.crossings.sentences_with_none += usize::from(crossings == 0);
        self.crossings.sentences_with_up_to_two += usize::from(crossings <= 2);
        for &(label, tally) in &comparison.by_label {
            self.by_label.entry(label.into()).or_default().add(tally);
        }
    }
}

/// An item that one side has twice needs two on the other.
fn tallies<'a, 'b, Key: Hash + Eq>(
    [gold, parsed]: &'a [Vec<Item<'b>>; 2],
    key: impl Fn(&'a Item<'b>) -> Option<Key>,
) -> FxHashMap<Key, Tally> {
    let mut tallies: FxHashMap<Key, Tally> = FxHashMap::default();
    gold.iter().filter_map(&key).for_each(|key| tallies.entry(key).or_default().gold += 1);
    parsed.iter().filter_map(&key).for_each(|key| tallies.entry(key).or_default().parsed += 1);
    tallies.values_mut().for_each(|tally| tally.matched = tally.gold.min(tally.parsed));
    tallies
}

impl Tally {
    fn of<'a, 'b, Key: Hash + Eq>(
        sides: &'a [Vec<Item<'b>>; 2],
        key: impl Fn(&'a Item<'b>) -> Option<Key>,
    ) -> Self {
        let mut sum = Self::default();
        tallies(sides, key).into_values().for_each(|tally| sum.add(tally));
        sum
    }

    fn add(&mut self, other: Self) {
        self.gold += other.gold;
        self.parsed += other.parsed;
        self.matched += other.matched;
    }
}
