//! Decides the built-in predicates. They occur only in grammars that are parsed path by path.

use rustc_hash::FxHashMap;

use super::Task;
use crate::grammar::{Test, TokenSet};
use crate::ids::Position;
use crate::lattice::Token;
use crate::tables::plan::{Operand, RuleCondition};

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
        let range = |from: u16, to: u16| {
            values[usize::from(from)] as usize..values[usize::from(to)] as usize
        };
        let length = |operand: usize| match &operands[operand] {
            Operand::Range(from, to) => range(*from, *to).len(),
            Operand::Text(text) => text.len(),
        };
        let symbol = |operand: usize, offset: usize| match &operands[operand] {
            Operand::Range(from, _) => self.symbols[values[usize::from(*from)] as usize + offset],
            Operand::Text(text) => text[offset].0,
        };
        let allows = |set: &TokenSet, offset: Option<usize>| match offset {
            Some(offset) => set.terminals.iter().any(|terminal| terminal.0 == symbol(0, offset)),
            None => set.allows_empty,
        };
        let holds = match &condition.test {
            Test::StrEq => match *operands {
                [Operand::Range(a, b), Operand::Range(c, d)] => {
                    self.symbols[range(a, b)] == self.symbols[range(c, d)]
                }
                _ => {
                    length(0) == length(1)
                        && (0..length(0)).all(|at| symbol(0, at) == symbol(1, at))
                }
            },
            Test::StrEqLen => length(0) == length(1),
            Test::StrLen(wanted) => length(0) == *wanted as usize,
            Test::First(set) => allows(set, (length(0) > 0).then_some(0)),
            Test::Last(set) => allows(set, length(0).checked_sub(1)),
            Test::Before => {
                let (earlier, later) = operands.split_at(operands.len() / 2);
                let place = |operand: &Operand| match *operand {
                    Operand::Range(from, to) => {
                        Some((values[usize::from(from)], values[usize::from(to)]))
                    }
                    Operand::Text(_) => None,
                };
                earlier.iter().map(place).lt(later.iter().map(place))
            }
            Test::External(index) => self.ask_external(*index, operands, values),
            Test::True => true,
            Test::False => false,
            // The word filter, the compiler and the search see to these.
            Test::Lex(_) | Test::Cut { .. } | Test::Call(_) => return true,
        };
        holds != condition.negated
    }

    fn ask_external(&self, index: usize, operands: &[Operand], values: &[Position]) -> bool {
        let terminals = &self.task.tables.model.grammar.terminals;
        let spell = |operand: &Operand| match operand {
            Operand::Range(from, to) => {
                let (from, to) = (values[usize::from(*from)], values[usize::from(*to)]);
                std::borrow::Cow::Borrowed(&self.spellings[from as usize..to as usize])
            }
            Operand::Text(text) => text.iter().map(|id| terminals[id.index()].as_str()).collect(),
        };
        let owned: Vec<_> = operands.iter().map(spell).collect();
        let arguments: Vec<&[&str]> = owned.iter().map(|argument| &argument[..]).collect();
        self.task.externals[index](&arguments)
    }
}
