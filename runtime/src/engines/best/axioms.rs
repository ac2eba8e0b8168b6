//! The items that an input gives without any rule.

use std::ops::Range;

use super::binary::BinaryGrammar;
use super::{Cost, signed_cost};
use crate::base::budget::{Budget, Limit};
use crate::base::ids::{ClauseId, Position, PredicateId, TokenId};
use crate::input::lattice::Lattice;
use crate::tables::Tables;

#[derive(Clone, Copy, Debug, Default)]
pub struct Axiom {
    pub predicate: PredicateId,
    pub range: [Position; 2],
    pub cost: Cost,
    /// `None` on an empty range.
    pub token: Option<TokenId>,
    pub clause: Option<ClauseId>,
    /// Of the token's own weight and of its entry in a treebank's lexicon.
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
    pub fn new(
        tables: &Tables,
        grammar: &BinaryGrammar,
        lattice: &Lattice,
        budget: &Budget,
    ) -> Result<Option<Self>, Limit> {
        let mut cheapest: Vec<Option<i64>> = vec![None; lattice.end() as usize + 1];
        cheapest[0] = Some(0);
        let mut found: Vec<(i64, Axiom)> = Vec::new();
        for (id, token) in (0..).map(TokenId).zip(lattice.tokens()) {
            if id.0 % 256 == 255 {
                budget.check(2 * size_of_val(found.as_slice()))?;
            }
            let Some(before) = cheapest[token.from as usize] else { continue };
            let weight = token.weight.unwrap_or(1.0);
            let tags =
                tables.model.treebank().into_iter().flat_map(|bank| bank.preterminals(token));
            for (terminal, probability) in tags.chain(tables.terminal_of(token).zip(Some(1.0))) {
                for lexical in &grammar.lexical[terminal.index()] {
                    let arrival = before
                        + signed_cost(weight)
                        + signed_cost(probability)
                        + lexical.cost as i64;
                    let least = cheapest[token.to as usize].get_or_insert(arrival);
                    *least = arrival.min(*least);
                    let axiom = Axiom {
                        predicate: lexical.predicate,
                        range: [token.from, token.to],
                        cost: 0,
                        token: Some(id),
                        clause: lexical.clause,
                        logprob: weight.ln() + probability.ln(),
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
        let before = |at| self.all.partition_point(|own| own.token.is_some() && own.range[0] < at);
        &self.all[before(starts.start)..before(starts.end)]
    }

    /// Lets a predicate hold for free on every range of one length.
    pub fn add_everywhere(&mut self, predicate: PredicateId, length: Position) {
        let axiom = |to| Axiom { predicate, range: [to - length, to], ..Axiom::default() };
        self.all.extend((length..=self.end).map(axiom));
    }
}
