//! The items that an input gives without any rule.

use std::ops::Range;

use super::Cost;
use super::binary::BinaryGrammar;
use crate::base::budget::Budget;
use crate::base::cost::signed_cost;
use crate::base::ids::{ClauseId, Position, PredicateId, TerminalId, TokenId};
use crate::input::lattice::Lattice;
use crate::input::lexer::LexError;
use crate::input::scores;
use crate::tables::Tables;

#[derive(Clone, Copy, Debug, Default)]
pub struct Axiom {
    pub predicate: PredicateId,
    pub range: [Position; 2],
    pub cost: Cost,
    /// `None` on an empty range.
    pub token: Option<TokenId>,
    pub clause: Option<ClauseId>,
    /// The token's score as this terminal, with its weight as an edge.
    pub logprob: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Axioms {
    /// Those of tokens come first, by their starts.
    pub all: Vec<Axiom>,
    /// The last position.
    pub end: Position,
}

impl Axioms {
    /// `None` if every path has a token that the grammar has no use for.
    ///
    /// The cost of the cheapest way to each position is taken off, which changes all complete
    /// parses alike. So no cost is negative, and estimates that know no words lose little.
    /// `learnt` is added to the score of a token as a terminal.
    pub fn new(
        tables: &Tables,
        grammar: &BinaryGrammar,
        lattice: &Lattice,
        mut learnt: impl FnMut(TokenId, TerminalId) -> f64,
        budget: &Budget,
    ) -> Result<Option<Self>, LexError> {
        let mut cheapest: Vec<Option<i64>> = vec![None; lattice.end() as usize + 1];
        cheapest[0] = Some(0);
        let mut found: Vec<(i64, Axiom)> = Vec::new();
        for (id, token) in (0..).map(TokenId).zip(lattice.tokens()) {
            if id.0 % 256 == 255 {
                budget.check(2 * size_of_val(found.as_slice()))?;
            }
            let readings = scores::readings(tables, token)?;
            let Some(before) = cheapest[token.from as usize] else { continue };
            for (terminal, score) in readings {
                let logprob = token.log_weight() + score + learnt(id, terminal);
                for lexical in &grammar.lexical[terminal.index()] {
                    let arrival = before.saturating_add(signed_cost(logprob) + lexical.cost as i64);
                    let least = cheapest[token.to as usize].get_or_insert(arrival);
                    *least = arrival.min(*least);
                    let axiom = Axiom {
                        predicate: lexical.predicate,
                        range: [token.from, token.to],
                        cost: 0,
                        token: Some(id),
                        clause: lexical.clause,
                        logprob,
                    };
                    found.push((arrival, axiom));
                }
            }
        }
        if cheapest[lattice.end() as usize].is_none() {
            return Ok(None);
        }
        let relative = |(arrival, axiom): (i64, Axiom)| {
            let least = cheapest[axiom.range[1] as usize].unwrap_or(arrival);
            Axiom { cost: arrival.abs_diff(least), ..axiom }
        };
        let mut axioms =
            Self { all: found.into_iter().map(relative).collect(), end: lattice.end() };
        grammar.empty.into_iter().for_each(|empty| axioms.add_everywhere(empty, 0));
        Ok(Some(axioms))
    }

    /// Those of the tokens that start at these positions.
    pub fn of_tokens_from(&self, starts: Range<Position>) -> &[Axiom] {
        let before =
            |at| self.all.partition_point(|axiom| axiom.token.is_some() && axiom.range[0] < at);
        &self.all[before(starts.start)..before(starts.end)]
    }

    /// Lets a predicate hold for free on every range of one length.
    pub fn add_everywhere(&mut self, predicate: PredicateId, length: Position) {
        let axiom = |to| Axiom { predicate, range: [to - length, to], ..Axiom::default() };
        self.all.extend((length..=self.end).map(axiom));
    }
}
