use std::cell::RefCell;
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rangeguide_runtime::base::budget::{Budget, Limit};
use rangeguide_runtime::engines::incremental::{
    self, Expected, Incremental, Language, Listing, Predictor,
};
use rangeguide_runtime::input::lattice::Token;

use crate::grammar::Kind;
use crate::{Error, Function, Goal, Grammar, Options, Parser, Sentence, Status};

thread_local! {
    /// Kept out of the prefix, so that a fork has none of it to copy or to grow again.
    static SCRATCH: RefCell<Incremental> = RefCell::default();
}

/// The beginning of a sentence, which takes one token at a time and says what may come next.
///
/// A clone is a cheap fork: the two share all work on the tokens so far.
///
/// The features of a TAG are respected if they take few enough values. Otherwise it may offer too
/// much, but never too little, and [`Self::is_sentence`] is still exact.
///
/// ```
/// let mut prefix = rangeguide::Grammar::load("copy")?.prefix()?;
/// for token in ["a", "b", "a", "b", "a"] {
///     assert!(prefix.push(token)?);
/// }
/// let mut fork = prefix.clone();
/// assert!(fork.push("b")? && fork.is_sentence()?);
/// assert!(!prefix.push("c")?);
/// assert_eq!(prefix.next()?, ["a", "b"]);
/// # Ok::<(), rangeguide::Error>(())
/// ```
#[derive(Clone)]
pub struct Prefix {
    grammar: Grammar,
    options: Options,
    tokens: Vec<Arc<Token>>,
    state: State,
}

/// A question may have to widen the chart, which later ones are not to pay for again.
#[derive(Default)]
struct State(Mutex<incremental::Prefix>);

impl State {
    fn lock(&self) -> MutexGuard<'_, incremental::Prefix> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Clone for State {
    fn clone(&self) -> Self {
        Self(Mutex::new(self.lock().clone()))
    }
}

/// A token that may come next.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Completion {
    /// Its text.
    pub token: String,
    /// The natural logarithm of the probability of the most probable partial tree that ends with
    /// it, for a GF grammar.
    pub logprob: Option<f64>,
    /// The function that writes it in that tree, for a GF grammar or a PMCFG. Of a glued word, it is
    /// the function of the longest piece.
    pub function: Option<Function>,
}

impl Grammar {
    /// The empty prefix. It is an error unless the grammar is a simple RCG, a TAG or a PMCFG.
    pub fn prefix(&self) -> Result<Prefix, Error> {
        Prefix::new(self, Options::new())
    }
}

impl Parser {
    /// The empty prefix, each of whose methods keeps to this parser's limits.
    pub fn prefix(&self) -> Result<Prefix, Error> {
        Prefix::new(&self.grammar, self.options.clone())
    }
}

impl Prefix {
    pub(crate) fn new(grammar: &Grammar, options: Options) -> Result<Self, Error> {
        language(grammar, &options)?;
        Ok(Self {
            grammar: grammar.clone(),
            options,
            tokens: Vec::new(),
            state: Default::default(),
        })
    }

    /// Adds a token, if some sentence goes on with it. If none does, nothing changes.
    pub fn push(&mut self, token: &str) -> Result<bool, Error> {
        self.push_token(&Token { word: token.into(), ..Token::default() }, self.options.budget())
    }

    /// Takes the last token back.
    pub fn pop(&mut self) -> Option<String> {
        self.state.lock().pop();
        self.tokens.pop().map(|token| token.word.clone())
    }

    /// The tokens so far.
    pub fn tokens(&self) -> impl ExactSizeIterator<Item = &str> {
        self.tokens.iter().map(|token| token.word.as_str())
    }

    /// Whether they are a whole sentence.
    pub fn is_sentence(&self) -> Result<bool, Error> {
        self.is_sentence_within(self.options.budget())
    }

    /// The tokens with which some sentence goes on, in order.
    pub fn next(&self) -> Result<Vec<String>, Error> {
        self.next_starting_with("")
    }

    /// Those of them that start with some letters.
    pub fn next_starting_with(&self, letters: &str) -> Result<Vec<String>, Error> {
        Ok(self.expected(letters, usize::MAX, self.options.budget())?.words)
    }

    /// The same tokens, the most probable first.
    pub fn completions(&self, letters: &str) -> Result<Vec<Completion>, Error> {
        Ok(self.ranked(letters, self.options.budget())?.0)
    }

    /// The kinds of token that may come next but cannot be listed: the literals `String`, `Int` and
    /// `Float`, `unknown` for a word outside the lexicon, and `longer` for words that are glued from
    /// ever more pieces.
    pub fn placeholders(&self) -> Result<Vec<&'static str>, Error> {
        Ok(self.expected("", 0, self.options.budget())?.placeholders.into_iter().collect())
    }

    pub(crate) fn push_token(&mut self, token: &Token, budget: Budget) -> Result<bool, Error> {
        let from = self.tokens.len() as u32;
        let token = Token { from, to: from + 1, ..token.clone() };
        let goes_on = predict(&self.grammar, &self.options, budget, |predictor| {
            predictor.push(&mut self.state.lock(), &token)
        })?;
        self.tokens.extend(goes_on.then(|| Arc::new(token)));
        Ok(goes_on)
    }

    pub(crate) fn is_sentence_within(&self, budget: Budget) -> Result<bool, Error> {
        let (Self { grammar, options, .. }, state) = (self, &mut self.state.lock().clone());
        let is_complete =
            predict(grammar, options, budget, |predictor| predictor.is_sentence(state))?;
        let sentence = match is_complete {
            // Prediction knows no frames, and not always the features.
            Some(true) if options.features && grammar.has_features() => {
                Sentence::from_tokens(self.tokens())
            }
            Some(is_complete) => return Ok(is_complete),
            None => Sentence::from_chain(self.tokens.iter().map(|token| Token::clone(token))),
        };
        let options = Options { spent: budget.spent(), ..options.clone() };
        let parse = grammar.parser(options.goal(Goal::FirstTree).without_causes()).parse(&sentence);
        match parse.status() {
            Status::Accepted | Status::Rejected => Ok(parse.is_accepted()),
            Status::Limit => Err(Error::Limit(parse.message().unwrap_or_default())),
            Status::Error => Err(Error::Input(parse.message().unwrap_or_default())),
        }
    }

    pub(crate) fn expected(
        &self,
        letters: &str,
        most: usize,
        budget: Budget,
    ) -> Result<Expected, Error> {
        self.listed(letters, Listing::Sorted { most }, budget)
    }

    /// The completions, and the placeholders.
    pub(crate) fn ranked(
        &self,
        letters: &str,
        budget: Budget,
    ) -> Result<(Vec<Completion>, Vec<&'static str>), Error> {
        let pmcfg = self.grammar.pmcfg().map(|chosen| chosen.pmcfg);
        let logprobs = pmcfg.and_then(|pmcfg| pmcfg.logprobs.as_deref());
        let Expected { words, ranks, placeholders } =
            self.listed(letters, Listing::Ranked { logprobs }, budget)?;
        let completion = |(at, token): (usize, String)| {
            let function = pmcfg.zip(ranks.get(at).and_then(|rank| rank.function));
            Completion {
                token,
                logprob: logprobs.and(ranks.get(at)).map(|rank| rank.logprob),
                function: function.map(|(pmcfg, number)| Function::of(pmcfg, number as usize)),
            }
        };
        let completions = words.into_iter().enumerate().map(completion);
        Ok((completions.collect(), placeholders.into_iter().collect()))
    }

    fn listed(
        &self,
        letters: &str,
        listing: Listing<'_>,
        budget: Budget,
    ) -> Result<Expected, Error> {
        let mut state = self.state.lock().clone();
        let expected = predict(&self.grammar, &self.options, budget, |predictor| {
            predictor.expected(&mut state, letters, listing)
        })?;
        if self.grammar.is_from_treebank() {
            *self.state.lock() = state;
        }
        Ok(expected)
    }
}

fn language<'a>(grammar: &'a Grammar, options: &Options) -> Result<&'a Language, Error> {
    let with_features = match grammar.kind() {
        Kind::Clauses(clauses) if options.features => clauses.left_to_right_with_features(),
        Kind::Clauses(_) | Kind::Pmcfg(_) => None,
    };
    with_features.map_or_else(|| grammar.left_to_right(), Ok)
}

fn predict<T>(
    grammar: &Grammar,
    options: &Options,
    budget: Budget,
    work: impl FnOnce(&mut Predictor<'_>) -> Result<T, Limit>,
) -> Result<T, Error> {
    let (tables, language, mut scratch) =
        (grammar.tables(), language(grammar, options)?, SCRATCH.take());
    let narrows = grammar.is_from_treebank();
    let result = work(&mut Predictor { tables, language, scratch: &mut scratch, budget, narrows });
    // After a limit, what the attempt has filled is given back.
    result.inspect(|_| SCRATCH.set(scratch)).map_err(Error::from_limit)
}

impl fmt::Debug for Prefix {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Prefix").field(&Vec::from_iter(self.tokens())).finish()
    }
}
