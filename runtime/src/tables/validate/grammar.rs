//! The user's clauses.

use super::{Checked, MOST_SYMBOLS, ensure};
use crate::base::ids::{PredicateId, TerminalId};
use crate::model::grammar::{Arguments, Clause, Grammar, Symbol, Test};

/// Sums of such lengths still fit the tables.
const LONGEST: u32 = 1 << 28;

impl Grammar {
    pub(super) fn has_terminals(&self, terminals: &[TerminalId]) -> bool {
        terminals.iter().all(|terminal| terminal.index() < self.terminals.len())
    }

    fn has_predicate(&self, id: PredicateId, arguments: &Arguments) -> bool {
        self.predicates.get(id.index()).is_some_and(|known| known.arity == arguments.len())
    }

    /// Whether a built-in exists and takes so many arguments.
    pub(super) fn has_built_in(&self, test: &Test, arguments: usize) -> bool {
        match test {
            Test::Call(_) => false,
            Test::StrEq | Test::StrEqLen => arguments == 2,
            Test::StrLen(length) => arguments == 1 && *length <= LONGEST,
            Test::First(set) | Test::Last(set) => {
                arguments == 1 && self.has_terminals(&set.terminals)
            }
            Test::Lex(terminals) => self.has_terminals(terminals),
            Test::True | Test::False | Test::Cut { .. } | Test::Before => true,
            Test::External(index) => *index < self.externals.len(),
        }
    }
}

pub fn check(grammar: &Grammar) -> Checked {
    ensure(
        grammar.predicates.iter().all(|predicate| (1..=MOST_SYMBOLS).contains(&predicate.arity)),
        "a predicate has no arguments, or too many",
    )?;
    ensure(
        grammar.predicates.get(grammar.start.index()).is_some_and(|start| start.arity == 1),
        "the start is no unary predicate",
    )?;
    grammar.clauses.iter().try_for_each(|clause| {
        goals(grammar, clause)?;
        symbols(grammar, clause)
    })
}

fn goals(grammar: &Grammar, clause: &Clause) -> Checked {
    let mut calls = clause.calls.iter().chain([&clause.head]);
    ensure(
        calls.all(|call| grammar.has_predicate(call.predicate, &call.arguments)),
        "a call fits no predicate",
    )?;
    let mut last_cut = 0;
    for condition in &clause.conditions {
        let fits = match condition.test {
            Test::Call(id) => condition.negated && grammar.has_predicate(id, &condition.arguments),
            Test::Cut { calls_before } => {
                let earliest = std::mem::replace(&mut last_cut, calls_before);
                (earliest..=clause.calls.len()).contains(&calls_before)
            }
            ref test => grammar.has_built_in(test, condition.arguments.len()),
        };
        ensure(fits, "a condition does not fit its clause")?;
    }
    Ok(())
}

fn symbols(grammar: &Grammar, clause: &Clause) -> Checked {
    let size: usize = clause.arguments().map(|argument| argument.len().max(1)).sum();
    ensure(size <= MOST_SYMBOLS || clause.always_fails(), "a clause is too long")?;
    let exists = |symbol: &Symbol| match *symbol {
        Symbol::Variable(variable) => variable.index() < size.max(MOST_SYMBOLS),
        Symbol::Terminal(terminal) => grammar.has_terminals(&[terminal]),
    };
    ensure(clause.arguments().flatten().all(exists), "a symbol of a clause is missing")
}
