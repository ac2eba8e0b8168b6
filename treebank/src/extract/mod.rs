//! Reads a probabilistic LCFRS off a treebank.

mod clauses;
mod lexicon;
mod spool;
mod write;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::formats::Located;
use crate::transform::{HeadRules, Transform, labels, penn};
use crate::{Error, Kind, ROOT, Shape, Tree};
use clauses::{Clause, Counts};
use lexicon::{Entry, Sightings};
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
}

struct Predicate {
    name: String,
    fan_out: usize,
    count: usize,
}

impl Extractor {
    pub fn new(settings: Settings) -> Self {
        let (word_counts, spool) = (FxHashMap::default(), Spool::new());
        Self { settings, first: None, has_one_root: true, word_counts, spool }
    }

    pub fn add(&mut self, mut located: Located) -> Result<(), Error> {
        let tree = &mut located.tree;
        if self.first.as_ref().is_some_and(|(kind, _)| *kind != tree.kind) {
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
        if self.settings.splits_functions {
            penn::split_functions(tree);
        }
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
        let splits_tags = kind == Kind::Phrases && !settings.tags_only;
        Transform {
            lowers_punctuation: settings.lowers_punctuation.unwrap_or(true),
            head_rules: settings.head_rules.clone(),
            horizontal: settings.horizontal.unwrap_or(1),
            vertical: settings.vertical.unwrap_or(1),
            splits_tags: settings.splits_tags.unwrap_or(splits_tags),
            keeps_edges: settings.keeps_edges.unwrap_or(false),
            split_words: FxHashSet::default(),
        }
    }

    /// What is done to each of the trees taken so far.
    pub fn final_transform(&self) -> Option<Transform> {
        let (kind, _) = *self.first.as_ref()?;
        let mut counts: Vec<(&String, &usize)> = self.word_counts.iter().collect();
        counts.sort_unstable_by(|(a, of_a), (b, of_b)| of_b.cmp(of_a).then(a.cmp(b)));
        let most = match kind {
            _ if self.settings.tags_only => 0,
            Kind::Phrases => self.settings.split_words.unwrap_or(0),
            Kind::Dependencies => self.settings.split_words.unwrap_or(SPLIT_WORDS_OF_DEPENDENCIES),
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
            let predicates =
                counts.add(&tree, (!self.has_one_root).then(|| labels::part(ROOT, "")));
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
        let lexicon = if self.settings.tags_only {
            sightings.unsmoothed(&predicates)
        } else {
            sightings.smoothed(&predicates)
        };
        Ok(Some(Extracted { kind: *kind, trees, words, predicates, clauses, lexicon }))
    }
}

fn spool_error(cause: std::io::Error) -> Error {
    let folder = std::env::temp_dir().display().to_string();
    Error::about(&folder, format!("cannot keep the trees in a temporary file here: {cause}"))
}

impl Extracted {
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
