//! The input: a directed acyclic graph of tokens.

mod notation;
mod paths;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::sync::Arc;

pub use paths::Path;

use crate::base::ids::{Position, TokenId};

/// An edge of the lattice.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Token {
    pub from: Position,
    pub to: Position,
    pub word: String,
    /// Given by the user's own lexer, in place of ours.
    pub preterminal: Option<String>,
    /// A part of speech, and names of trees or families, which narrow what our lexer gives.
    pub tag: Option<String>,
    pub trees: Option<Vec<String>>,
    /// A probability, by which those of the derivations through the token are multiplied.
    pub weight: Option<f64>,
    /// The token takes only what these name.
    pub scores: Option<Scores>,
}

/// Names of trees, families, tags or terminals, each with a natural logarithm.
pub type Scores = Arc<[(Arc<str>, f64)]>;

impl Token {
    /// The natural logarithm of its weight.
    pub fn log_weight(&self) -> f64 {
        self.weight.map_or(0.0, f64::ln)
    }
    /// What a grammar without a lexicon sees.
    pub fn symbol(&self) -> &str {
        self.preterminal.as_deref().unwrap_or(&self.word)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LatticeError {
    #[error("column {column}: {cause}")]
    Notation { column: usize, cause: &'static str },
    #[error("the edges form a cycle")]
    Cycle,
    #[error("no path leads from the first node, {0}, to the last, {1}")]
    NoPath(Position, Position),
    #[error(
        "the edge from {0} to {1} has the weight {2}, but a weight is a finite number from 0 up, \
         such as a probability, and not its logarithm"
    )]
    Weight(Position, Position, String),
    #[error("{0}")]
    Limit(String),
}

/// Every token lies on a path from position 0 to [`Self::end`], and leads to a later position.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lattice {
    /// Sorted by `from`.
    tokens: Vec<Token>,
    end: Position,
    has_empty_path: bool,
}

impl Lattice {
    /// One path through the tokens, whatever their positions were.
    pub fn chain(tokens: impl IntoIterator<Item = Token>) -> Self {
        let place = |(token, from): (Token, Position)| Token { from, to: from + 1, ..token };
        let tokens: Vec<Token> = tokens.into_iter().zip(0..).map(place).collect();
        Self { end: tokens.len() as Position, tokens, has_empty_path: false }
    }

    /// Any DAG. Its paths lead from its only source, or else its lowest node, to its only sink,
    /// or else its highest node. Tokens on no such path are left out.
    pub fn from_graph(mut tokens: Vec<Token>) -> Result<Self, LatticeError> {
        for token in &tokens {
            if let Some(wrong) = token.weight.filter(|weight| !(0.0..=f64::MAX).contains(weight)) {
                return Err(LatticeError::Weight(token.from, token.to, wrong.to_string()));
            }
        }
        let order = topological_order(&tokens)?;
        let Some((start, end)) = endpoints(&tokens) else { return Ok(Self::default()) };
        tokens.sort_by_key(|token| order[&token.from]);
        let mut after_start = vec![false; order.len()];
        let mut before_end = vec![false; order.len()];
        after_start[order[&start]] = true;
        before_end[order[&end]] = true;
        for token in &tokens {
            after_start[order[&token.to]] |= after_start[order[&token.from]];
        }
        for token in tokens.iter().rev() {
            before_end[order[&token.from]] |= before_end[order[&token.to]];
        }
        tokens.retain(|token| after_start[order[&token.from]] && before_end[order[&token.to]]);
        if tokens.is_empty() {
            return Err(LatticeError::NoPath(start, end));
        }
        let order = topological_order(&tokens)?;
        for token in &mut tokens {
            (token.from, token.to) = (order[&token.from] as Position, order[&token.to] as Position);
        }
        tokens.sort_by_key(|token| token.from);
        Ok(Self { tokens, end: order.len() as Position - 1, has_empty_path: false })
    }

    /// The same paths, with other scores for the token of each index.
    pub fn with_scores(&self, scores: impl Fn(usize) -> Option<Scores>) -> Self {
        let scored =
            |(index, token): (usize, &Token)| Token { scores: scores(index), ..token.clone() };
        Self { tokens: self.tokens.iter().enumerate().map(scored).collect(), ..*self }
    }

    pub fn tokens(&self) -> &[Token] {
        &self.tokens
    }

    pub fn token(&self, id: TokenId) -> &Token {
        &self.tokens[id.index()]
    }

    /// The last position.
    pub fn end(&self) -> Position {
        self.end
    }

    /// Whether all its words are optional. No token can stand for the path without words, so that
    /// one has to be parsed apart.
    pub fn has_empty_path(&self) -> bool {
        self.has_empty_path
    }

    /// Whether its tokens form one path.
    pub fn is_chain(&self) -> bool {
        self.tokens.len() == self.end as usize
    }

    /// Whether some token has a weight or scores.
    pub fn is_weighted(&self) -> bool {
        self.tokens.iter().any(|token| token.weight.is_some() || token.scores.is_some())
    }

    /// Whether every token spans one position, so that a range's length is the same on all paths.
    pub fn is_measured(&self) -> bool {
        self.tokens.iter().all(|token| token.to == token.from + 1)
    }

    /// The words, each once however many pre-terminals it was given.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.tokens_by_word().map(|tokens| tokens[0].word.as_str())
    }

    pub fn tokens_by_word(&self) -> impl Iterator<Item = &[Token]> {
        let same_word = |a: &Token, b: &Token| {
            (a.from, a.to, &a.word) == (b.from, b.to, &b.word) && a.preterminal != b.preterminal
        };
        self.tokens.chunk_by(same_word)
    }
}

/// The rank of each node. Nodes that are in order already stay so.
fn topological_order(tokens: &[Token]) -> Result<BTreeMap<Position, usize>, LatticeError> {
    let mut nodes: BTreeMap<Position, (usize, Vec<Position>)> = BTreeMap::new();
    for token in tokens {
        nodes.entry(token.from).or_default().1.push(token.to);
        nodes.entry(token.to).or_default().0 += 1;
    }
    let sources = nodes.iter().filter(|(_, (incoming, _))| *incoming == 0);
    let mut ready: BinaryHeap<_> = sources.map(|(&node, _)| Reverse(node)).collect();
    let mut order = BTreeMap::new();
    while let Some(Reverse(node)) = ready.pop() {
        order.insert(node, order.len());
        for next in nodes.remove(&node).map_or(Vec::new(), |(_, successors)| successors) {
            let incoming = &mut nodes.entry(next).or_default().0;
            *incoming -= 1;
            if *incoming == 0 {
                ready.push(Reverse(next));
            }
        }
    }
    if nodes.is_empty() { Ok(order) } else { Err(LatticeError::Cycle) }
}

fn endpoints(tokens: &[Token]) -> Option<(Position, Position)> {
    use std::collections::BTreeSet;
    let starts: BTreeSet<Position> = tokens.iter().map(|token| token.from).collect();
    let ends: BTreeSet<Position> = tokens.iter().map(|token| token.to).collect();
    Some((*starts.difference(&ends).min()?, *ends.difference(&starts).max()?))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn graph(edges: &[(Position, Position, &str)]) -> Result<Lattice, LatticeError> {
        let token = |&(from, to, word): &(Position, Position, &str)| Token {
            from,
            to,
            word: word.into(),
            ..Token::default()
        };
        Lattice::from_graph(edges.iter().map(token).collect())
    }

    #[test]
    fn nodes_may_have_any_numbers() {
        assert_eq!(graph(&[(7, 3, "b"), (90, 7, "a")]), graph(&[(0, 1, "a"), (1, 2, "b")]));
    }

    #[test]
    fn dead_ends_are_left_out() {
        let lattice = graph(&[(0, 1, "dead"), (0, 2, "a"), (2, 4, "b"), (3, 4, "unborn")]).unwrap();
        assert_eq!(lattice.words().collect::<Vec<_>>(), ["a", "b"]);
        assert!(lattice.is_chain());
    }

    #[test]
    fn a_cycle_or_a_gap_is_an_error() {
        assert_eq!(graph(&[(0, 1, "a"), (1, 1, "b")]), Err(LatticeError::Cycle));
        assert_eq!(graph(&[(0, 1, "a"), (2, 3, "b")]), Err(LatticeError::NoPath(0, 3)));
    }
}
