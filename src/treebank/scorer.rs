use std::path::Path;

use rangeguide_text::source::Lines;
use rangeguide_treebank::Kind;
use rangeguide_treebank::score::{self, Parameters, Totals};

use super::{Entry, error};
use crate::Error;

/// Scores parsed trees against gold trees: brackets over sets of positions, or arcs.
///
/// ```
/// use rangeguide::treebank::Scorer;
///
/// let gold = "(S (VP (V 0=is) (A 2=rich)) (N 1=John))".parse()?;
/// let parsed = "(S (V 0=is) (N 1=John) (A 2=rich))".parse()?;
/// let scores = Scorer::new().score([gold], [parsed])?;
/// assert_eq!((scores.labelled.precision(), scores.labelled.recall()), (100.0, 50.0));
/// # Ok::<(), rangeguide::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Scorer {
    parameters: Parameters,
    max_length: Option<usize>,
}

/// How many brackets, arcs or tags the two sides have, and how many they share.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// In the gold trees.
    pub gold: usize,
    /// In the parsed trees.
    pub parsed: usize,
    /// In both.
    pub matched: usize,
}

/// The sums over all sentences. For dependencies, the recall of arcs is the attachment score.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scores {
    /// Whether arcs were counted, and not brackets.
    pub has_dependencies: bool,
    /// How many were scored.
    pub sentences: usize,
    /// Of them, those whose labelled brackets or arcs are all right.
    pub exact_sentences: usize,
    /// Of them, those that have a fallback tree for a parse.
    pub fallbacks: usize,
    /// By label and place, unless the parameters say `LABELED 0`.
    pub labelled: Tally,
    /// By place alone.
    pub unlabelled: Tally,
    /// With relations cut at their `:`, as in the shared tasks on Universal Dependencies.
    pub without_subtypes: Tally,
    /// Brackets with a gap, or arcs that are not projective.
    pub discontinuous: Tally,
    /// The tags of the words that count.
    pub tags: Tally,
    /// The most frequent label of the gold trees comes first.
    pub by_label: Vec<(String, Tally)>,
    /// The parameters' `CUTOFF_LEN` and the scores up to that length, if some sentence is longer.
    pub cutoff: Option<(usize, Box<Scores>)>,
}

impl Default for Scorer {
    fn default() -> Self {
        Self { parameters: Parameters::usual(), max_length: None }
    }
}

impl Scorer {
    /// With the usual parameters: the root and punctuation do not count among brackets.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the parameters of an EVALB file in place of the usual ones.
    pub fn parameters(self, path: impl AsRef<Path>) -> Result<Self, Error> {
        let lines = Lines::open(path.as_ref(), None).map_err(|cause| error(cause.into()))?;
        let parameters =
            Parameters::read(&path.as_ref().to_string_lossy(), lines).map_err(error)?;
        Ok(Self { parameters, ..self })
    }

    /// Leaves out the sentences that have more words.
    pub fn max_length(self, words: usize) -> Self {
        Self { max_length: Some(words), ..self }
    }

    /// Trees are paired by their order, or else by their ids. It is an error if their words differ.
    pub fn score(
        &self,
        gold: impl IntoIterator<Item = Entry>,
        parsed: impl IntoIterator<Item = Entry>,
    ) -> Result<Scores, Error> {
        self.score_with_gaps([
            gold.into_iter().map(Some).collect(),
            parsed.into_iter().map(Some).collect(),
        ])
    }

    /// `None` keeps the place of a broken tree.
    pub(crate) fn score_with_gaps(&self, sides: [Vec<Option<Entry>>; 2]) -> Result<Scores, Error> {
        let sides = sides.map(|side| side.into_iter().map(|entry| Some(entry?.located)).collect());
        let scores = score::score(sides, &self.parameters, self.max_length).map_err(error)?;
        let score::Scores { kind, all, short } =
            scores.ok_or(Error::Usage("there is no tree to score".into()))?;
        let cutoff = (short.sentences < all.sentences)
            .then(|| (self.parameters.cutoff, Box::new(Scores::new(kind, short))));
        Ok(Scores { cutoff, ..Scores::new(kind, all) })
    }
}

fn percent(part: usize, whole: usize) -> f64 {
    if whole == 0 { 0.0 } else { 100.0 * part as f64 / whole as f64 }
}

/// Each measure is in percent, and 0 where there is nothing to measure.
impl Tally {
    fn new(score::Tally { gold, parsed, matched }: score::Tally) -> Self {
        Self { gold, parsed, matched }
    }

    /// The share of the parsed ones that are right.
    pub fn precision(&self) -> f64 {
        percent(self.matched, self.parsed)
    }

    /// The share of the gold ones that were found.
    pub fn recall(&self) -> f64 {
        percent(self.matched, self.gold)
    }

    /// The harmonic mean of the two.
    pub fn f1(&self) -> f64 {
        percent(2 * self.matched, self.gold + self.parsed)
    }
}

impl Scores {
    fn new(kind: Kind, totals: Totals) -> Self {
        let mut by_label: Vec<_> =
            totals.by_label.into_iter().map(|(label, tally)| (label, Tally::new(tally))).collect();
        by_label.sort_by_key(|(_, tally)| std::cmp::Reverse(tally.gold));
        Self {
            has_dependencies: kind == Kind::Dependencies,
            sentences: totals.sentences,
            exact_sentences: totals.exact,
            fallbacks: totals.fallbacks,
            labelled: Tally::new(totals.labelled),
            unlabelled: Tally::new(totals.unlabelled),
            without_subtypes: Tally::new(totals.universal),
            discontinuous: Tally::new(totals.discontinuous),
            tags: Tally::new(totals.tags),
            by_label,
            cutoff: None,
        }
    }

    /// The share of the sentences that are all right, in percent.
    pub fn exact(&self) -> f64 {
        percent(self.exact_sentences, self.sentences)
    }
}
