use std::cell::RefCell;
use std::path::Path;

use rangeguide_text::source::Lines;
use rangeguide_treebank::Kind;
use rangeguide_treebank::score::{self, Parameters, Slot, Totals};

use super::{Entry, Treebank, error};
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

/// EVALB's counts of the parsed brackets that overlap a gold one, without either holding the other.
/// Brackets with a gap play no part.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Crossings {
    /// In all sentences together.
    pub brackets: usize,
    /// How many sentences have none.
    pub sentences_with_none: usize,
    /// How many have at most two.
    pub sentences_with_up_to_two: usize,
}

/// The sums over all sentences. For dependencies, the F1 of arcs is the attachment score.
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
    /// How many are not scored, since their parse is a blank line or an empty tree.
    pub skipped: usize,
    /// How many are not scored, since their parse has other words.
    pub errors: usize,
    /// By label and place, unless the parameters say `LABELED 0`.
    pub labelled: Tally,
    /// By place alone.
    pub unlabelled: Tally,
    /// With relations cut at their `:`, as in the shared tasks on Universal Dependencies.
    pub without_subtypes: Tally,
    /// Brackets with a gap, or arcs that are not projective.
    pub discontinuous: Tally,
    /// The words that count. The two sides differ only if dependencies are tokenized differently.
    pub words: Tally,
    /// Among brackets only.
    pub crossings: Crossings,
    /// The tags of the words that count.
    pub tags: Tally,
    /// The most frequent label of the gold trees comes first.
    pub by_label: Vec<(String, Tally)>,
    /// The parameters' `CUTOFF_LEN` and the scores up to that length, if some sentence is longer.
    pub cutoff: Option<(usize, Box<Scores>)>,
    /// What the readers had to guess, and why the first sentences that are not scored are not.
    pub warnings: Vec<String>,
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

    /// Trees are paired by their order, or else by their ids. A pair with different words is counted
    /// among the [errors](Scores::errors). It is an error if a tree has no partner.
    pub fn score(
        &self,
        gold: impl IntoIterator<Item = Entry>,
        parsed: impl IntoIterator<Item = Entry>,
    ) -> Result<Scores, Error> {
        let slot = |entry: Entry| Slot::Tree(entry.located);
        self.score_slots(gold.into_iter().map(slot), parsed.into_iter().map(slot))
    }

    /// Scores the treebanks while it reads them, so their size does not matter. As in EVALB, a blank
    /// line or an empty tree stands for a failed parse. The error of each broken tree goes to
    /// `on_broken`, and scoring goes on unless that returns it.
    pub fn score_with(
        &self,
        mut gold: Treebank,
        mut parsed: Treebank,
        on_broken: impl FnMut(Error) -> Result<(), Error>,
    ) -> Result<Scores, Error> {
        let reading = RefCell::new(Reading { on_broken, failure: None });
        let scores =
            self.score_slots(slots(&mut gold, false, &reading), slots(&mut parsed, true, &reading));
        // What the scorer made of files that were not read to their end says nothing.
        let mut scores = reading.into_inner().failure.map_or(scores, Err)?;
        scores.warnings.splice(..0, [gold.take_warnings(), parsed.take_warnings()].concat());
        Ok(scores)
    }

    fn score_slots(
        &self,
        gold: impl Iterator<Item = Slot>,
        parsed: impl Iterator<Item = Slot>,
    ) -> Result<Scores, Error> {
        let scores =
            score::score(gold, parsed, &self.parameters, self.max_length).map_err(error)?;
        let score::Scores { kind, all, short, warnings } =
            scores.ok_or(Error::Usage("there is no tree to score".into()))?;
        let count = |totals: &Totals| totals.sentences + totals.skipped + totals.errors;
        let cutoff = (count(&short) < count(&all))
            .then(|| (self.parameters.cutoff, Box::new(Scores::new(kind, short))));
        Ok(Scores { cutoff, warnings, ..Scores::new(kind, all) })
    }
}

/// What the two sides share while they are read. Both end at the first failure.
struct Reading<OnBroken> {
    on_broken: OnBroken,
    failure: Option<Error>,
}

fn slots(
    treebank: &mut Treebank,
    are_parses: bool,
    reading: &RefCell<Reading<impl FnMut(Error) -> Result<(), Error>>>,
) -> impl Iterator<Item = Slot> {
    let (reader, mut has_ended) = (&mut treebank.0, false);
    let with_blank_lines = std::iter::from_fn(move || {
        let Reading { on_broken, failure } = &mut *reading.borrow_mut();
        if has_ended || failure.is_some() {
            return None;
        }
        let slot = reader.next().map(|read| match read {
            Ok(located) => Slot::Tree(located),
            Err(empty) if empty.is_empty_tree && are_parses => Slot::Empty,
            Err(fault) => {
                *failure = match error(fault) {
                    broken @ Error::Input(_) => on_broken(broken).err(),
                    fatal => Some(fatal),
                };
                Slot::Broken
            }
        });
        has_ended = slot.is_none();
        Some(std::iter::repeat_n(Slot::Blank, reader.blank_lines()).chain(slot))
    });
    with_blank_lines.flatten()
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
        let score::Crossings { brackets, sentences_with_none, sentences_with_up_to_two } =
            totals.crossings;
        Self {
            skipped: totals.skipped,
            errors: totals.errors,
            words: Tally::new(totals.words),
            crossings: Crossings { brackets, sentences_with_none, sentences_with_up_to_two },
            warnings: Vec::new(),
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
