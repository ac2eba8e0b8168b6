//! Decides the built-in predicates. They occur only in grammars that are parsed path by path.

use rustc_hash::FxHashMap;

use super::Task;
use crate::base::ids::{Position, TerminalId};
use crate::input::lattice::Token;
use crate::model::grammar::{Test, TokenSet};
use crate::tables::plan::{Piece, RuleCondition};
use crate::tables::shape::Boundary;

pub struct Conditions<'a> {
    task: Task<'a>,
    spellings: Vec<&'a str>,
    /// For each token its terminal or, after the terminals, a number for its spelling.
    symbols: Vec<u32>,
}

impl<'a> Conditions<'a> {
    pub fn new(task: Task<'a>) -> Self {
        let tokens =
            if task.tables.derived.plan.is_simple { &[] } else { task.input.lattice.tokens() };
        let spellings: Vec<&str> = tokens.iter().map(|token| token.symbol()).collect();
        let terminal_count = task.tables.model.grammar.terminals.len();
        let mut numbers = FxHashMap::default();
        let number = |token: &'a Token| match task.tables.terminal_of(token) {
            Some(terminal) => terminal.0,
            None => {
                let fresh = (terminal_count + numbers.len()) as u32;
                *numbers.entry(token.symbol()).or_insert(fresh)
            }
        };
        let symbols = tokens.iter().map(number).collect();
        Self { task, spellings, symbols }
    }

    pub fn holds(&self, condition: &RuleCondition, values: &[Position]) -> bool {
        let operands = &condition.operands[..];
        let length = |operand: usize| {
            self.stretches(&operands[operand], values).map(<[u32]>::len).sum::<usize>()
        };
        let symbols =
            |operand: usize| self.stretches(&operands[operand], values).flatten().copied();
        let allows = |set: &TokenSet, symbol: Option<u32>| {
            symbol.map_or(set.allows_empty, |symbol| set.terminals.contains(&TerminalId(symbol)))
        };
        let holds = match &condition.test {
            Test::StrEq => length(0) == length(1) && symbols(0).eq(symbols(1)),
            Test::StrEqLen => length(0) == length(1),
            Test::StrLen(wanted) => length(0) == *wanted as usize,
            Test::First(set) => allows(set, symbols(0).next()),
            Test::Last(set) => allows(set, symbols(0).next_back()),
            Test::Before => {
                let positions =
                    || condition.boundaries().map(|boundary| values[usize::from(boundary)]);
                positions().take(operands.len()).lt(positions().skip(operands.len()))
            }
            Test::External(index) => {
                let texts: Vec<Vec<&str>> =
                    operands.iter().map(|pieces| self.spelled(pieces, values)).collect();
                self.task.externals[*index](&texts.iter().map(Vec::as_slice).collect::<Vec<_>>())
            }
            Test::True => true,
            Test::False => false,
            // The word filter, the compiler and the search see to these.
            Test::Lex(_) | Test::Cut { .. } | Test::Call(_) => return true,
        };
        holds != condition.negated
    }

    /// The symbols of each piece.
    fn stretches<'b>(
        &'b self,
        pieces: &'b [Piece],
        values: &'b [Position],
    ) -> impl DoubleEndedIterator<Item = &'b [u32]> {
        pieces.iter().map(|piece| match piece {
            Piece::Range(from, to) => &self.symbols[range(*from, *to, values)],
            Piece::Text(terminal) => std::slice::from_ref(&terminal.0),
        })
    }

    fn spelled(&self, pieces: &[Piece], values: &[Position]) -> Vec<&'a str> {
        let mut words = Vec::new();
        for &piece in pieces {
            match piece {
                Piece::Range(from, to) => words.extend(&self.spellings[range(from, to, values)]),
                Piece::Text(terminal) => {
                    words.push(self.task.tables.model.grammar.terminals[terminal.index()].as_str())
                }
            }
        }
        words
    }
}

fn range(from: Boundary, to: Boundary, values: &[Position]) -> std::ops::Range<usize> {
    let (from, to) = (values[usize::from(from)] as usize, values[usize::from(to)] as usize);
    // Only damaged tables have a range that ends before it starts.
    from..to.max(from)
}
