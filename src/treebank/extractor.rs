use std::fmt;
use std::path::Path;

use rangeguide_text::source::Lines;
use rangeguide_treebank::Kind;
use rangeguide_treebank::extract::{self, Settings};
use rangeguide_treebank::transform::HeadRules;

use super::{Entry, error};
use crate::{Error, Format, Grammar, Loader, atomic_file};

/// Reads a probabilistic LCFRS off trees. What is not set has the default for phrases, or for
/// dependencies.
///
/// ```
/// use rangeguide::treebank::{Extractor, Treebank};
///
/// let trees = Treebank::from_text("(S (VP (V 0=is) (A 2=rich)) (N 1=John))")?;
/// let grammar = Extractor::new().horizontal(2).extract(trees)?.compile()?;
/// let parsed = grammar.parse("is Mary rich").best_entry();
/// assert_eq!(parsed.to_string(), "(S (VP (V 0=is) (A 2=rich)) (N 1=Mary))");
/// # Ok::<(), rangeguide::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Extractor(Settings);

impl Extractor {
    /// With the default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Finds heads by a file of rules in disco-dop's format, where no edge is labelled `hd`.
    pub fn head_rules(self, path: impl AsRef<Path>) -> Result<Self, Error> {
        let lines = Lines::open(path.as_ref(), None).map_err(|cause| error(cause.into()))?;
        let head_rules = HeadRules::read(&path.as_ref().to_string_lossy(), lines).map_err(error)?;
        Ok(Self(Settings { head_rules, ..self.0 }))
    }

    /// Sets how many of its children a part of a binarized phrase remembers.
    pub fn horizontal(self, children: usize) -> Self {
        Self(Settings { horizontal: Some(children), ..self.0 })
    }

    /// Sets how many labels name a phrase: 1 is its own, and 2 adds its parent's.
    pub fn vertical(self, labels: usize) -> Self {
        Self(Settings { vertical: Some(labels), ..self.0 })
    }

    /// Sets whether words directly under the root go into the phrase around them. Parses have them
    /// under the root again.
    pub fn move_punctuation(self, moves: bool) -> Self {
        Self(Settings { lowers_punctuation: Some(moves), ..self.0 })
    }

    /// Sets whether a tag is split by the phrase that it stands in, and by its edge label.
    pub fn split_tags(self, splits: bool) -> Self {
        Self(Settings { splits_tags: Some(splits), ..self.0 })
    }

    /// Gives so many of the most frequent words tags of their own.
    pub fn split_words(self, count: usize) -> Self {
        Self(Settings { split_words: Some(count), ..self.0 })
    }

    /// Sets whether the grammar has the edge labels, so that its parses have them too.
    pub fn edge_labels(self, keeps: bool) -> Self {
        Self(Settings { keeps_edges: Some(keeps), ..self.0 })
    }

    /// Sets whether `NP-SBJ` is an `NP` with the edge label `SBJ`.
    pub fn split_functions(self, splits_functions: bool) -> Self {
        Self(Settings { splits_functions, ..self.0 })
    }

    /// Sets whether the tags are the terminals, so that the grammar knows no words.
    pub fn tags_only(self, tags_only: bool) -> Self {
        Self(Settings { tags_only, ..self.0 })
    }

    /// Sets whether the grammar is lexicalized: it then has one clause for each word of a sentence,
    /// which the word's supertag names.
    pub fn supertags(self, has_supertags: bool) -> Self {
        Self(Settings { has_supertags, ..self.0 })
    }

    /// Leaves out the sentences that have more words.
    pub fn max_length(self, words: usize) -> Self {
        Self(Settings { max_length: Some(words), ..self.0 })
    }

    /// Stops at the first tree that is broken.
    pub fn extract(
        &self,
        trees: impl IntoIterator<Item = Result<Entry, Error>>,
    ) -> Result<Extracted, Error> {
        self.extract_with(trees, Err)
    }

    /// Hands the error of each broken tree to `on_broken`, and goes on unless that returns it.
    pub fn extract_with(
        &self,
        trees: impl IntoIterator<Item = Result<Entry, Error>>,
        mut on_broken: impl FnMut(Error) -> Result<(), Error>,
    ) -> Result<Extracted, Error> {
        let mut extractor = extract::Extractor::new(self.0.clone());
        for entry in trees {
            match entry.and_then(|entry| extractor.add(entry.located).map_err(error)) {
                Err(broken @ Error::Input(_)) => on_broken(broken)?,
                other => other?,
            }
        }
        extractor
            .finish()
            .map_err(error)?
            .map(Extracted)
            .ok_or(Error::Usage("there is no tree to read a grammar off".into()))
    }
}

/// A grammar that was read off a treebank. It prints as `.rcg` text with weights.
pub struct Extracted(pub(crate) extract::Extracted);

impl Extracted {
    /// How many trees it was read off.
    pub fn trees(&self) -> usize {
        self.0.trees
    }

    /// Its supertags, or else its split tags, each with the number of words that had it. The most
    /// frequent comes first. These are the names that a tagger can score.
    pub fn inventory(&self) -> impl Iterator<Item = (&str, usize)> {
        self.0.inventory()
    }

    /// The supertag or split tag of each word of the [sentence](Entry::sentence) of any tree. Those of
    /// a tree that it was not read off may be missing from the inventory.
    pub fn gold_tags(&self, tree: &Entry) -> Result<Vec<String>, Error> {
        self.0.tags_of(tree.located.clone()).map_err(error)
    }

    /// Makes it ready to parse.
    pub fn compile(&self) -> Result<Grammar, Error> {
        Loader::new().format(Format::Rcg).load_text(&self.0.to_rcg())
    }

    /// Writes tables if the name ends in `.rcgt`, disco-dop's pair of files if in `.rules`, and else
    /// `.rcg` text. A file is replaced whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let written = match path.extension().and_then(|extension| extension.to_str()) {
            Some("rcgt") => return self.compile()?.save(path),
            Some("gz") => {
                return Err(Error::Usage(
                    "a grammar is written unpacked; name it without .gz".into(),
                ));
            }
            Some("rules") if self.0.kind == Kind::Dependencies => {
                return Err(Error::Usage(
                    "disco-dop's files cannot tell that a grammar has dependencies; name it *.rcg"
                        .into(),
                ));
            }
            Some("rules") if self.0.has_supertags() => {
                return Err(Error::Usage(
                    "disco-dop's files cannot hold a clause with three calls; name it *.rcg".into(),
                ));
            }
            Some("rules") => {
                let [rules, lexicon] = self.0.to_rules_and_lexicon();
                // Neither takes its place until both are written.
                atomic_file::write_with(path, |out| {
                    out.write_all(rules.as_bytes()).and_then(|()| out.flush())?;
                    atomic_file::write(&path.with_extension("lex"), lexicon.as_bytes())
                })
            }
            _ => atomic_file::write(path, self.0.to_rcg().as_bytes()),
        };
        written.map_err(|cause| Error::about_grammar(cause.to_string()))
    }
}

impl fmt::Display for Extracted {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0.to_rcg())
    }
}

impl fmt::Debug for Extracted {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Extracted").field("trees", &self.trees()).finish_non_exhaustive()
    }
}
