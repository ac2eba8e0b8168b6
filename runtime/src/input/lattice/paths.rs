//! The paths of a lattice, one at a time.

use super::{Lattice, Token};
use crate::base::ids::{Position, TokenId};

/// One path, as a lattice of its own.
pub struct Path {
    pub chain: Lattice,
    /// For each token of the chain, the one that it copies.
    pub tokens: Vec<TokenId>,
    /// For each position of the chain, the one that it stands for.
    pub positions: Vec<Position>,
}

impl Lattice {
    /// Saturates at `u64::MAX`.
    pub fn path_count(&self) -> u64 {
        let mut paths = vec![0u64; self.end as usize + 1];
        paths[0] = 1;
        for token in &self.tokens {
            let (from, to) = (token.from as usize, token.to as usize);
            paths[to] = paths[to].saturating_add(paths[from]);
        }
        paths[self.end as usize]
    }

    /// The tokens of some path between two positions, or none if there is no path.
    pub fn path_between(&self, from: Position, to: Position) -> Vec<&Token> {
        let mut arrivals: Vec<Option<&Token>> = vec![None; (to - from) as usize + 1];
        let later = &self.tokens[self.tokens.partition_point(|token| token.from < from)..];
        for token in later.iter().take_while(|token| token.from < to).filter(|token| token.to <= to)
        {
            if token.from == from || arrivals[(token.from - from) as usize].is_some() {
                arrivals[(token.to - from) as usize].get_or_insert(token);
            }
        }
        let arrival = |position: Position| arrivals[(position - from) as usize];
        let mut path: Vec<&Token> =
            std::iter::successors(arrival(to), |token| arrival(token.from)).collect();
        path.reverse();
        path
    }

    pub fn paths(&self) -> impl Iterator<Item = Path> + '_ {
        let first = self.completed(Vec::new());
        std::iter::successors(Some(first), |taken| self.next_path(taken)).map(|taken| {
            let ends = taken.iter().map(|&token| self.tokens[token].to);
            Path {
                chain: Lattice::chain(taken.iter().map(|&token| self.tokens[token].clone())),
                positions: std::iter::once(0).chain(ends).collect(),
                tokens: taken.into_iter().map(TokenId::new).collect(),
            }
        })
    }

    fn next_path(&self, taken: &[usize]) -> Option<Vec<usize>> {
        let has_sibling = |&token: &usize| {
            self.tokens.get(token + 1).is_some_and(|next| next.from == self.tokens[token].from)
        };
        let fork = taken.iter().rposition(has_sibling)?;
        Some(self.completed([&taken[..fork], &[taken[fork] + 1]].concat()))
    }

    fn completed(&self, mut taken: Vec<usize>) -> Vec<usize> {
        loop {
            let here = taken.last().map_or(0, |&token| self.tokens[token].to);
            if here == self.end {
                return taken;
            }
            taken.push(self.tokens.partition_point(|token| token.from < here));
        }
    }
}
