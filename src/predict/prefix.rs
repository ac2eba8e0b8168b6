use std::cell::RefCell;
use std::fmt;
use std::sync::Arc;

use rangeguide_runtime::base::budget::{Budget, Limit};
use rangeguide_runtime::engines::incremental::{self, Expected, Incremental, Predictor};
use rangeguide_runtime::input::lattice::Token;

use crate::{Error, Grammar, Options, Parser};

thread_local! {
    /// Kept out of the prefix, so that a fork has none of it to copy or to grow again.
    static SCRATCH: RefCell<Incremental> = RefCell::default();
}

/// The beginning of a sentence, which takes one token at a time and says what may come next.
///
/// A clone is a cheap fork: the two share all work on the tokens so far. Features are not enforced.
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
    tokens: Vec<Arc<str>>,
    state: incremental::Prefix,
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
        grammar.left_to_right()?;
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
        self.state.pop();
        self.tokens.pop().map(|token| token.to_string())
    }

    /// The tokens so far.
    pub fn tokens(&self) -> impl ExactSizeIterator<Item = &str> {
        self.tokens.iter().map(|token| &**token)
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

    /// The kinds of token that may come next but cannot be listed: the literals `String`, `Int` and
    /// `Float`, `unknown` for a word outside the lexicon, and `longer` for words that are glued from
    /// ever more pieces.
    pub fn placeholders(&self) -> Result<Vec<&'static str>, Error> {
        Ok(self.expected("", 0, self.options.budget())?.placeholders.into_iter().collect())
    }

    pub(crate) fn push_token(&mut self, token: &Token, budget: Budget) -> Result<bool, Error> {
        let token = Token { from: self.tokens.len() as u32, ..token.clone() };
        let goes_on = predict(&self.grammar, budget, |own| own.push(&mut self.state, &token))?;
        self.tokens.extend(goes_on.then(|| token.word.into()));
        Ok(goes_on)
    }

    pub(crate) fn is_sentence_within(&self, budget: Budget) -> Result<bool, Error> {
        predict(&self.grammar, budget, |own| own.is_sentence(&mut self.state.clone()))
    }

    pub(crate) fn expected(
        &self,
        letters: &str,
        most: usize,
        budget: Budget,
    ) -> Result<Expected, Error> {
        predict(&self.grammar, budget, |own| own.expected(&mut self.state.clone(), letters, most))
    }
}

fn predict<T>(
    grammar: &Grammar,
    budget: Budget,
    work: impl FnOnce(&mut Predictor<'_>) -> Result<T, Limit>,
) -> Result<T, Error> {
    let (tables, language, mut scratch) =
        (grammar.tables(), grammar.left_to_right()?, SCRATCH.take());
    let result = work(&mut Predictor { tables, language, scratch: &mut scratch, budget });
    // After a limit, what the attempt has filled is given back.
    result.inspect(|_| SCRATCH.set(scratch)).map_err(Error::from_limit)
}

impl fmt::Debug for Prefix {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Prefix").field(&self.tokens).finish()
    }
}
