//! Reads a probabilistic LCFRS off a treebank.

mod clauses;
mod lexicon;
mod partial;
mod spool;
mod write;

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::formats::Located;
use crate::transform::{HeadRules, Transform, labels, penn};
use crate::{Error, Kind, ROOT, Shape, Tree};
use clauses::{Clause, Counts};
use lexicon::{Entry, Sightings};
pub use partial::with_partial_parses;
use spool::Spool;

/// A tree with more gaps in one phrase would give a clause that is past the compiler's limits.
pub const MOST_FAN_OUT: usize = 30;

const SPLIT_WORDS_OF_DEPENDENCIES: usize = 300;

/// What is left open gets the default for the kind of the treebank.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub head_rules: HeadRules,
    pub horizontal: Option<usize>,
    pub vertical: Option<usize>,
    pub lowers_punctuation: Option<bool>,
    pub splits_tags: Option<bool>,
    pub keeps_edges: Option<bool>,
    /// How many of the most frequent words have tags of their own.
    pub split_words: Option<usize>,
    pub splits_functions: bool,
    /// Whether the tags are the terminals, so that no word plays a part.
    pub tags_only: bool,
    /// Whether each word has one clause, which its supertag names.
    pub has_supertags: bool,
    /// Longer sentences are left out.
    pub max_length: Option<usize>,
}

/// Takes trees one by one. Its memory grows with the vocabulary and the grammar, not with the trees.
pub struct Extractor {
    settings: Settings,
    /// The kind and the root's label of the first tree.
    first: Option<(Kind, String)>,
    has_one_root: bool,
    /// By the lower case.
    word_counts: FxHashMap<String, usize>,
    /// Which words get tags of their own is known only at the end, so clauses are counted then.
    spool: Spool,
}

/// Weights are relative frequencies, and those of words are smoothed.
pub struct Extracted {
    pub kind: Kind,
    pub trees: usize,
    pub words: usize,
    /// The start comes first.
    predicates: Vec<Predicate>,
    clauses: Vec<(Clause, usize)>,
    lexicon: Vec<Entry>,
    /// How often each tag has a word, the most frequent first.
    tag_counts: Vec<(usize, usize)>,
    settings: Settings,
    transform: Transform,
}

struct Predicate {
    name: String,
    fan_out: usize,
    count: usize,
}

impl Settings {
    /// Takes out of a tree what no grammar has, or says why no grammar can be read off it.
    fn prepare(&self, located: &mut Located, kind: Option<Kind>) -> Result<(), Error> {
        let tree = &mut located.tree;
        if kind.is_some_and(|kind| kind != tree.kind) {
            return Err(
                located.error("one grammar cannot be read off both phrases and dependencies")
            );
        }
        if let Some(word) = (0..tree.root()).find(|&word| tree.nodes[word].parent.is_none()) {
            return Err(located.error(format!("word {} has no head", word + 1)));
        }
        if tree.is_fallback() {
            return Err(located.error("this is a fallback tree, which stands in for a parse"));
        }
        if tree.kind == Kind::Phrases {
            penn::remove_empty_elements(tree);
        }
        if self.splits_functions {
            penn::split_functions(tree);
        }
        Ok(())
    }
}

impl Extractor {
    pub fn new(settings: Settings) -> Self {
        let (word_counts, spool) = (FxHashMap::default(), Spool::new());
        Self { settings, first: None, has_one_root: true, word_counts, spool }
    }

    pub fn add(&mut self, mut located: Located) -> Result<(), Error> {
        self.settings.prepare(&mut located, self.first.as_ref().map(|(kind, _)| *kind))?;
        let tree = &located.tree;
        if tree.words.is_empty()
            || self.settings.max_length.is_some_and(|most| tree.words.len() > most)
        {
            return Ok(());
        }
        // A phrase with more ranges than the limit needs a word between each two of them.
        if tree.words.len() > 2 * MOST_FAN_OUT {
            let shape = Shape::of(&self.transform(tree.kind).apply(tree));
            let most = shape.ranges.iter().map(|ranges| ranges.len()).max().unwrap_or(0);
            if most > MOST_FAN_OUT {
                let cause = format!("a phrase has {most} ranges, and the limit is {MOST_FAN_OUT}");
                return Err(located.error(cause));
            }
        }
        let root = &tree.nodes[tree.root()].label;
        self.has_one_root &= self.first.get_or_insert_with(|| (tree.kind, root.clone())).1 == *root;
        for word in &tree.words {
            *self.word_counts.entry(word.form.to_lowercase()).or_default() += 1;
        }
        self.spool.push(tree).map_err(spool_error)
    }

    /// The defaults are those that scored best on held-out trees; `docs/treebanks.md` has the figures.
    fn transform(&self, kind: Kind) -> Transform {
        let settings = &self.settings;
        let splits_tags = kind == Kind::Phrases && !settings.tags_only && !settings.has_supertags;
        Transform {
            lowers_punctuation: settings.lowers_punctuation.unwrap_or(true),
            head_rules: settings.head_rules.clone(),
            horizontal: settings.horizontal.unwrap_or(if settings.has_supertags { 0 } else { 1 }),
            vertical: settings.vertical.unwrap_or(1),
            splits_tags: settings.splits_tags.unwrap_or(splits_tags),
            keeps_edges: settings.keeps_edges.unwrap_or(false),
            split_words: FxHashSet::default(),
            lexicalizes: settings.has_supertags,
        }
    }

    /// What is done to each of the trees taken so far.
    pub fn final_transform(&self) -> Option<Transform> {
        let (kind, _) = *self.first.as_ref()?;
        let mut counts: Vec<(&String, &usize)> = self.word_counts.iter().collect();
        counts.sort_unstable_by(|(a, of_a), (b, of_b)| of_b.cmp(of_a).then(a.cmp(b)));
        let most = match kind {
            _ if self.settings.tags_only => 0,
            Kind::Dependencies if !self.settings.has_supertags => {
                self.settings.split_words.unwrap_or(SPLIT_WORDS_OF_DEPENDENCIES)
            }
            _ => self.settings.split_words.unwrap_or(0),
        };
        // The rare words stand in for the unknown ones, and so keep the common tags.
        counts.retain(|&(_, &count)| count > lexicon::RARE);
        let split_words = counts.into_iter().take(most).map(|(word, _)| word.clone()).collect();
        Some(Transform { split_words, ..self.transform(kind) })
    }

    /// Nothing, if no tree was taken.
    pub fn finish(self) -> Result<Option<Extracted>, Error> {
        let (Some(transform), Some((kind, _))) = (self.final_transform(), &self.first) else {
            return Ok(None);
        };
        let (mut counts, mut sightings) = (Counts::default(), Sightings::default());
        let (trees, mut words) = (self.spool.trees, 0);
        let count = |original: Tree| {
            words += original.words.len();
            let tree = transform.apply(&original);
            let has_one_start = self.has_one_root || transform.lexicalizes;
            let predicates = counts.add(&tree, (!has_one_start).then(|| labels::part(ROOT, "")));
            for (position, word) in original.words.iter().enumerate() {
                let terminal = if self.settings.tags_only {
                    &original.nodes[position].label
                } else {
                    &word.form
                };
                sightings.add(terminal, position == 0, predicates[position]);
            }
        };
        self.spool.replay(*kind, count).map_err(spool_error)?;
        let (predicates, clauses) = counts.finish();
        let mut tag_counts = sightings.tag_counts();
        tag_counts.sort_by_key(|&(tag, count)| (Reverse(count), &predicates[tag].name));
        let mut lexicon = if self.settings.tags_only {
            sightings.unsmoothed(&predicates)
        } else {
            sightings.smoothed(&predicates)
        };
        if transform.lexicalizes {
            move_weights_to_words(&mut lexicon, &clauses, &predicates);
        }
        let (kind, settings) = (*kind, self.settings);
        Ok(Some(Extracted {
            kind,
            trees,
            words,
            predicates,
            clauses,
            lexicon,
            tag_counts,
            settings,
            transform,
        }))
    }
}

/// A supertag has one clause, so its words can bear that clause's weight. A tagger's scores, which
/// take the place of the words' weights, then meet no others.
fn move_weights_to_words(
    lexicon: &mut [Entry],
    clauses: &[(Clause, usize)],
    predicates: &[Predicate],
) {
    let mut weights = vec![0.0; predicates.len()];
    for (clause, count) in clauses {
        let weight = *count as f64 / predicates[clause.head].count as f64;
        clause.calls.iter().for_each(|&call| weights[call] = weight);
    }
    for (supertag, weight) in lexicon.iter_mut().flat_map(|entry| &mut entry.tags) {
        *weight *= weights[*supertag];
    }
}

fn spool_error(cause: std::io::Error) -> Error {
    let folder = std::env::temp_dir().display().to_string();
    Error::about(&folder, format!("cannot keep the trees in a temporary file here: {cause}"))
}

impl Extracted {
    pub fn has_supertags(&self) -> bool {
        self.transform.lexicalizes
    }

    /// The split tags or supertags with their numbers of words, the most frequent first.
    pub fn inventory(&self) -> impl Iterator<Item = (&str, usize)> {
        self.tag_counts.iter().map(|&(tag, count)| (&self.predicates[tag].name[..], count))
    }

    /// The split tag or supertag of each word of any tree. It need not be in the inventory.
    pub fn tags_of(&self, mut located: Located) -> Result<Vec<String>, Error> {
        self.settings.prepare(&mut located, Some(self.kind))?;
        if located.tree.words.is_empty() {
            return Ok(Vec::new());
        }
        let Tree { words, nodes, .. } = self.transform.apply(&located.tree);
        Ok(nodes.into_iter().take(words.len()).map(|tag| tag.label).collect())
    }
    pub fn predicates(&self) -> usize {
        self.predicates.len()
    }

    /// Without those of words.
    pub fn clauses(&self) -> usize {
        self.clauses.len()
    }

    pub fn lexical_clauses(&self) -> usize {
        self.lexicon.iter().map(|entry| entry.tags.len()).sum()
    }

    pub fn fan_out(&self) -> usize {
        self.predicates.iter().map(|predicate| predicate.fan_out).max().unwrap_or(0)
    }
}
