use std::sync::Arc;

use rangeguide_runtime::lattice::{Lattice, LatticeError, Token};

use crate::Error;

/// One input: a sequence of tokens, or a DAG of them. Clones share it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sentence(Arc<Lattice>);

/// A token between two nodes of a DAG.
#[derive(Clone, Debug, PartialEq)]
pub struct Edge(Token);

impl Edge {
    /// The nodes may have any numbers.
    pub fn new(from: u32, to: u32, token: impl Into<String>) -> Self {
        Self(Token { from, to, word: token.into(), ..Token::default() })
    }
}

impl Sentence {
    /// Words between white space.
    pub fn new(text: &str) -> Self {
        Self::from_tokens(text.split_whitespace())
    }

    /// Tokens as they are.
    pub fn from_tokens(tokens: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self::from_chain(
            tokens.into_iter().map(|word| Token { word: word.into(), ..Token::default() }),
        )
    }

    /// One token for each character, spaces included.
    pub fn from_chars(text: &str) -> Self {
        Self::from_tokens(text.chars())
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
        Self::checked(Lattice::from_notation(notation))
    }

    /// Any DAG. Its paths lead from its only source, or else its lowest, to its only sink, or else
    /// its highest.
    pub fn from_edges(edges: impl IntoIterator<Item = Edge>) -> Result<Self, Error> {
        Self::checked(Lattice::from_graph(edges.into_iter().map(|edge| edge.0).collect()))
    }

    /// The words. Those of a DAG come in the order of the nodes that they leave.
    pub fn tokens(&self) -> impl Iterator<Item = &str> {
        self.0.words()
    }

    fn from_chain(tokens: impl IntoIterator<Item = Token>) -> Self {
        Self(Arc::new(Lattice::chain(tokens)))
    }

    fn checked(lattice: Result<Lattice, LatticeError>) -> Result<Self, Error> {
        lattice
            .map(|lattice| Self(Arc::new(lattice)))
            .map_err(|error| Error::Input(error.to_string()))
    }

    pub(crate) fn lattice(&self) -> &Lattice {
        &self.0
    }
}
