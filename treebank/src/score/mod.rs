//! Scores parsed trees against gold trees, as EVALB does, over sets of positions.

mod items;
mod pairs;
mod parameters;

use std::collections::BTreeMap;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::formats::Located;
use crate::{Error, Kind, Tree};
use items::Item;
pub use parameters::Parameters;

/// How many items the two sides have, and how many they share.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub gold: usize,
    pub parsed: usize,
    pub matched: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Totals {
    pub sentences: usize,
    pub exact: usize,
    pub fallbacks: usize,
    /// By label and place, or by place alone if the parameters say so.
    pub labelled: Tally,
    pub unlabelled: Tally,
    /// With relations cut at `:`, as the shared tasks on Universal Dependencies have it.
    pub universal: Tally,
    pub discontinuous: Tally,
    pub tags: Tally,
    pub by_label: BTreeMap<String, Tally>,
}

pub struct Scores {
    pub kind: Kind,
    pub all: Totals,
    /// Of the sentences that are no longer than the parameters' cutoff.
    pub short: Totals,
}

/// `None` keeps the place of a tree that could not be read. Longer sentences than `max_length` are
/// left out on both sides.
pub fn score(
    sides: [Vec<Option<Located>>; 2],
    parameters: &Parameters,
    max_length: Option<usize>,
) -> Result<Option<Scores>, Error> {
    let length = |tree: &Tree| {
        let tags = tree.nodes[..tree.root()].iter();
        tags.filter(|tag| !parameters.deleted_for_length.contains(&tag.label)).count()
    };
    let is_wanted = |tree: &Tree| max_length.is_none_or(|most| tree.tagged_words().count() <= most);
    let mut scores = None;
    for pair in pairs::of(&sides, parameters, is_wanted)? {
        let scores = scores.get_or_insert(Scores {
            kind: pair.gold.kind,
            all: Totals::default(),
            short: Totals::default(),
        });
        scores.all.add(&pair, parameters);
        if length(pair.gold) <= parameters.cutoff {
            scores.short.add(&pair, parameters);
        }
    }
    Ok(scores)
}

impl Totals {
    fn add(
        &mut self,
        pairs::Pair { gold, parsed, words }: &pairs::Pair<'_>,
        parameters: &Parameters,
    ) {
        let sides = [(*gold, 0), (*parsed, 1)].map(|(tree, side)| {
            let counted: Vec<usize> = words.iter().map(|pair| pair[side]).collect();
            let mut items = match tree.kind {
                Kind::Phrases => items::brackets(tree, &counted, parameters),
                Kind::Dependencies => items::arcs(tree),
            };
            items.retain(|item| item.is_discontinuous || !parameters.discontinuous_only);
            items
        });
        let label = |label| if parameters.is_labelled { label } else { "" };
        let labelled = Tally::of(&sides, |item| Some((label(item.label), &item.place)));
        // With discontinuous items alone, a sentence that has none is no match and no miss.
        if parameters.discontinuous_only && labelled == Tally::default() {
            return;
        }
        self.sentences += 1;
        self.fallbacks += usize::from(parsed.is_fallback());
        self.exact += usize::from(labelled.matched == labelled.gold.max(labelled.parsed));
        self.labelled.add(labelled);
        self.unlabelled.add(Tally::of(&sides, |item| Some(&item.place)));
        self.universal
            .add(Tally::of(&sides, |item| Some((item.label.split(':').next(), &item.place))));
        self.discontinuous.add(Tally::of(&sides, |item| {
            item.is_discontinuous.then_some((label(item.label), &item.place))
        }));
        for ((label, _), tally) in tallies(&sides, |item| Some((item.label, &item.place))) {
            self.by_label.entry(label.into()).or_default().add(tally);
        }
        let tag = |tree: &'_ Tree, word: usize| {
            parameters.equal_labels.of(&tree.nodes[word].label).to_owned()
        };
        let matched =
            words.iter().filter(|&&[one, other]| tag(gold, one) == tag(parsed, other)).count();
        self.tags.add(Tally { gold: words.len(), parsed: words.len(), matched });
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
