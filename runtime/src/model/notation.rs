//! Writes grammars as `.rcg` text that reads back as the same grammar.

use std::fmt;

use crate::base::ids::TerminalId;
use crate::model::Model;
use crate::model::grammar::{Arguments, Clause, Condition, Grammar, Symbol, Test, TokenSet};

impl fmt::Display for Grammar {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_clauses(out, self, |out, id| writeln!(out, "{}", clause(self, &self.clauses[id])))
    }
}

/// The grammar with its weights and, if it is a treebank's, its lexical clauses.
impl fmt::Display for Model {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (grammar, Some(probabilities)) = (&self.grammar, &self.probabilities) else {
            return self.grammar.fmt(out);
        };
        let mut lexicon = vec![None; grammar.terminals.len()];
        if let Some(treebank) = self.treebank() {
            let kind = if treebank.has_dependencies { "dependencies" } else { "phrases" };
            writeln!(out, "#treebank {kind}")?;
            for (word, readings) in &treebank.words {
                for reading in readings {
                    let lexical = &treebank.lexical_predicates[reading.predicate as usize];
                    let words = lexicon[lexical.preterminal.index()].get_or_insert(Vec::new());
                    words.push((word, reading.probability));
                }
            }
        }
        write_clauses(out, grammar, |out, id| {
            let one = &grammar.clauses[id];
            let first = one.head.symbols().next().and_then(Symbol::terminal);
            let Some(words) = first.and_then(|first| lexicon[first.index()].as_ref()) else {
                let text = clause(grammar, one);
                return writeln!(out, "{}[{}] .", &text[..text.len() - 1], probabilities[id]);
            };
            let head = predicate_name(&grammar.predicate(one.head.predicate).name);
            words.iter().try_for_each(|(word, probability)| {
                writeln!(out, "{head}({}) --> [{probability}] .", terminal(word))
            })
        })
    }
}

/// The clauses of the start predicate come first, since that is what names it.
fn write_clauses(
    out: &mut fmt::Formatter<'_>,
    grammar: &Grammar,
    write: impl Fn(&mut fmt::Formatter<'_>, usize) -> fmt::Result,
) -> fmt::Result {
    let (first, rest): (Vec<_>, Vec<_>) = (0..grammar.clauses.len())
        .partition(|&id| grammar.clauses[id].head.predicate == grammar.start);
    if first.is_empty() {
        let start = predicate_name(&grammar.predicate(grammar.start).name);
        writeln!(out, "{start}(X) --> &False() .")?;
    }
    first.into_iter().chain(rest).try_for_each(|id| write(out, id))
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
