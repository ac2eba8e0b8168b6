pub(crate) mod habits;
mod marks;
mod near;
mod readings;
pub(crate) mod scores;
mod shortlist;
mod tags;
mod text;
mod tokenizer;
mod vocabulary;

use std::sync::Arc;

use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::input::lattice::{Lattice, LatticeError, Token};
use rangeguide_text::source::composed;

use crate::{Error, Options};
pub(crate) use vocabulary::did_you_mean;

/// Of a sequence, or edges of a DAG.
const MOST_TOKENS: usize = 5_000_000;
/// About what a token takes in the lattice, the lexer and the output.
const BYTES_PER_TOKEN: usize = 256;

/// The part of that which stays as long as the sentence does.
const BYTES_PER_TOKEN_KEPT: usize = size_of::<Token>() + 32;

/// What is left of a budget while these tokens are kept.
pub(crate) fn beside_tokens(lattice: &Lattice, budget: Budget) -> Budget {
    budget.beside(lattice.tokens().len() * BYTES_PER_TOKEN_KEPT)
}

/// Refuses an input that is past a limit by its length alone.
pub(crate) fn admit(tokens: usize, budget: &Budget) -> Result<(), Error> {
    if tokens > MOST_TOKENS {
        let message = format!("the input has more than {MOST_TOKENS} tokens, which is the limit");
        return Err(Error::Limit(message));
    }
    budget.check(tokens * BYTES_PER_TOKEN).map_err(Error::from_limit)
}

/// Grammars are read with their accents composed, so words have to be as well.
pub(crate) fn spelled(word: impl Into<String>) -> String {
    composed(word.into()).into_owned()
}

/// One input: a sequence of tokens, or a DAG of them. Clones share it. Accents are composed (NFC).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sentence {
    lattice: Arc<Lattice>,
    reserve: Option<shortlist::Reserve>,
}

/// A token between two nodes of a DAG.
#[derive(Clone, Debug, PartialEq)]
pub struct Edge(Token);

impl Edge {
    /// The nodes may have any numbers.
    pub fn new(from: u32, to: u32, token: impl Into<String>) -> Self {
        Self(Token { from, to, word: spelled(token), ..Token::default() })
    }

    /// Multiplies the probability of each derivation through the edge by `weight`.
    #[must_use]
    pub fn weighted(self, weight: f64) -> Self {
        Self(Token { weight: Some(weight), ..self.0 })
    }
}

impl Sentence {
    /// Words between white space. [`Parser::tokenize`](crate::Parser::tokenize) also takes
    /// punctuation off them.
    pub fn new(text: &str) -> Self {
        Self::from_tokens(text.split_whitespace())
    }

    /// Tokens as they are.
    pub fn from_tokens(tokens: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self::from_chain(
            tokens.into_iter().map(|word| Token { word: spelled(word), ..Token::default() }),
        )
    }

    /// Words with their parts of speech, as in `the/D dog/N`. A word may have none.
    pub fn from_tagged(text: &str) -> Self {
        Self::from_chain(text.split_whitespace().map(|token| {
            let tagged =
                token.rsplit_once('/').filter(|(word, tag)| !word.is_empty() && !tag.is_empty());
            let (word, tag) =
                tagged.map_or((token, None), |(word, tag)| (word, Some(spelled(tag))));
            Token { word: spelled(word), tag, ..Token::default() }
        }))
    }

    /// Gives each token of a sequence its part of speech, or leaves it free.
    pub fn with_tags(self, tags: Vec<Option<String>>) -> Result<Self, Error> {
        self.annotated("tags", tags, |token, tag| token.tag = tag.map(spelled))
    }

    /// Gives each token of a sequence the names of the trees and families that it may anchor, or
    /// leaves it free. This narrows what the lexicon selects, and never adds to it.
    pub fn with_trees(self, trees: Vec<Option<Vec<String>>>) -> Result<Self, Error> {
        self.annotated("sets of trees", trees, |token, trees| token.trees = trees)
    }

    fn annotated<T>(
        self,
        kind: &str,
        notes: Vec<T>,
        annotate: impl Fn(&mut Token, T),
    ) -> Result<Self, Error> {
        let mut tokens = self.lattice.tokens().to_vec();
        if !self.lattice.is_chain() {
            return Err(Error::Input(format!(
                "{kind} can be given to a sequence of tokens, but not to a DAG"
            )));
        }
        if notes.len() != tokens.len() {
            return Err(Error::Input(format!(
                "there are {} tokens, but {} {kind}",
                tokens.len(),
                notes.len()
            )));
        }
        tokens.iter_mut().zip(notes).for_each(|(token, note)| annotate(token, note));
        Ok(Self { reserve: self.reserve, ..Self::from_chain(tokens) })
    }

    /// One token for each character, spaces included.
    pub fn from_chars(text: &str) -> Self {
        Self::from_tokens(composed(text).chars())
    }

    /// A DAG in SYNTAX's notation. Its derivations are those of all its paths.
    ///
    /// ```
    /// use rangeguide::{Grammar, Options, Sentence};
    ///
    /// let heard = Sentence::from_lattice("Mary ( sleeps | sees John | the )")?;
    /// let parse = Grammar::load("english")?.parser(Options::new()).parse(&heard);
    /// assert_eq!(parse.count()?.to_string(), "2");
    /// # Ok::<(), rangeguide::Error>(())
    /// ```
    pub fn from_lattice(notation: &str) -> Result<Self, Error> {
        Self::from_lattice_within(notation, &Options::new().budget())
    }

    pub(crate) fn from_lattice_within(notation: &str, budget: &Budget) -> Result<Self, Error> {
        let admit = |edges| admit(edges, budget).map_err(|limit| limit.to_string());
        Self::checked(Lattice::from_notation_within(&composed(notation), admit))
    }

    /// Any DAG. Its paths lead from its only source, or else its lowest, to its only sink, or else
    /// its highest.
    pub fn from_edges(edges: impl IntoIterator<Item = Edge>) -> Result<Self, Error> {
        Self::checked(Lattice::from_graph(edges.into_iter().map(|edge| edge.0).collect()))
    }

    /// The words. Those of a DAG come in the order of the nodes that they leave.
    pub fn tokens(&self) -> impl Iterator<Item = &str> {
        self.lattice.words()
    }

    pub(crate) fn from_chain(tokens: impl IntoIterator<Item = Token>) -> Self {
        Self::of(Lattice::chain(tokens))
    }

    fn of(lattice: Lattice) -> Self {
        Self { lattice: Arc::new(lattice), reserve: None }
    }

    fn checked(lattice: Result<Lattice, LatticeError>) -> Result<Self, Error> {
        lattice.map(Self::of).map_err(|error| match error {
            LatticeError::Limit(limit) => Error::Limit(limit),
            other => Error::Input(other.to_string()),
        })
    }

    pub(crate) fn lattice(&self) -> &Lattice {
        &self.lattice
    }
}
