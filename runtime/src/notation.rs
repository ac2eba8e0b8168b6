//! Writes grammars as `.rcg` text that reads back as the same grammar.

use std::fmt;

use crate::grammar::{Arguments, Clause, Condition, Grammar, Symbol, Test, TokenSet};
use crate::ids::TerminalId;

impl fmt::Display for Grammar {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The first clause names the start predicate.
        let (first, rest): (Vec<_>, Vec<_>) =
            self.clauses.iter().partition(|clause| clause.head.predicate == self.start);
        if first.is_empty() {
            writeln!(
                out,
                "{}(X) --> &False() .",
                predicate_name(&self.predicate(self.start).name)
            )?;
        }
        first.into_iter().chain(rest).try_for_each(|one| writeln!(out, "{}", clause(self, one)))
    }
}

/// One clause, with its full stop.
pub fn clause(grammar: &Grammar, clause: &Clause) -> String {
    let writer = Writer { grammar, clause };
    let mut calls = clause.calls.iter().map(|call| {
        writer.call(&predicate_name(&grammar.predicate(call.predicate).name), &call.arguments)
    });
    let head = predicate_name(&grammar.predicate(clause.head.predicate).name);
    let mut pieces = vec![writer.call(&head, &clause.head.arguments), "-->".into()];
    // A cut divides the body, so each call stays on its side of it.
    let is_cut = |condition: &Condition| matches!(condition.test, Test::Cut { .. });
    let mut written = 0;
    for group in clause.conditions.split_inclusive(is_cut) {
        let calls_before = match group.last().map(|condition| &condition.test) {
            Some(&Test::Cut { calls_before }) => calls_before,
            _ => clause.calls.len(),
        };
        pieces.extend(calls.by_ref().take(calls_before - written));
        written = calls_before;
        pieces.extend(group.iter().map(|condition| writer.condition(condition)));
    }
    pieces.extend(calls);
    pieces.join(" ") + " ."
}

/// A terminal, in quotes unless it reads as one without them.
pub fn terminal(name: &str) -> String {
    let is_plain = name.starts_with(char::is_lowercase)
        && name.chars().all(|c| c.is_alphanumeric() || c == '_')
        && name != "ε";
    if is_plain { name.into() } else { quoted(name) }
}

/// A predicate's name, in quotes if it holds what would end it.
pub fn predicate_name(name: &str) -> String {
    let bare = name.strip_prefix('&').unwrap_or(name);
    let is_plain = bare.starts_with(char::is_alphabetic)
        && bare.chars().all(|c| c.is_alphanumeric() || "_.~-".contains(c));
    if is_plain { name.into() } else { quoted(name) }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

struct Writer<'a> {
    grammar: &'a Grammar,
    clause: &'a Clause,
}

impl Writer<'_> {
    fn call(&self, name: &str, arguments: &Arguments) -> String {
        format!("{name}({})", self.arguments(arguments))
    }

    fn arguments(&self, arguments: &Arguments) -> String {
        let spell = |argument: &[Symbol]| {
            argument.iter().map(|&symbol| self.symbol(symbol)).collect::<Vec<_>>().join(" ")
        };
        arguments.iter().map(|argument| spell(argument)).collect::<Vec<_>>().join(", ")
    }

    fn symbol(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Terminal(id) => terminal(&self.grammar.terminals[id.index()]),
            Symbol::Variable(id) => self.clause.variable_name(id),
        }
    }

    fn terminals(&self, terminals: &[TerminalId]) -> String {
        terminals.iter().map(|&id| self.symbol(Symbol::Terminal(id))).collect::<Vec<_>>().join(" ")
    }

    fn set(&self, set: &TokenSet) -> String {
        let empty = if set.allows_empty { " \"\"" } else { "" };
        format!("{}{empty}", self.terminals(&set.terminals))
    }

    fn condition(&self, condition: &Condition) -> String {
        let arguments = self.arguments(&condition.arguments);
        let call = match &condition.test {
            Test::Call(id) => {
                format!("{}({arguments})", predicate_name(&self.grammar.predicate(*id).name))
            }
            Test::StrEq => format!("&StrEq({arguments})"),
            Test::StrEqLen => format!("&StrEqLen({arguments})"),
            Test::StrLen(length) => format!("&StrLen({length}, {arguments})"),
            Test::First(set) => format!("&First({}, {arguments})", self.set(set)),
            Test::Last(set) => format!("&Last({}, {arguments})", self.set(set)),
            Test::Lex(terminals) => format!("&Lex({})", self.terminals(terminals)),
            Test::True => format!("&True({arguments})"),
            Test::False => format!("&False({arguments})"),
            Test::Cut { .. } => format!("&Cut({arguments})"),
            Test::Before => format!("&Before({arguments})"),
            Test::External(index) => format!("&{}({arguments})", self.grammar.externals[*index]),
        };
        if condition.negated { format!("!{call}") } else { call }
    }
}
