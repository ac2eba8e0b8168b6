//! Grammars whose predicates and terminals are single letters, and their `.rcg` text.

use std::fmt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Symbol {
    Variable(usize),
    Terminal(char),
}

pub type Argument = Vec<Symbol>;

#[derive(Clone, PartialEq, Eq)]
pub struct Call {
    pub predicate: char,
    pub arguments: Vec<Argument>,
}

#[derive(Clone)]
pub enum BuiltIn {
    StrEq,
    StrEqLen,
    StrLen(usize),
    /// `None` in the set allows the empty range.
    First(Vec<Option<char>>),
    Last(Vec<Option<char>>),
    Lex(Vec<char>),
    True,
    False,
}

#[derive(Clone)]
pub enum Literal {
    Positive(Call),
    Negative(Call),
    BuiltIn { negated: bool, test: BuiltIn, arguments: Vec<Argument> },
    Cut(usize),
}

#[derive(Clone)]
pub struct Clause {
    pub head: Call,
    pub body: Vec<Literal>,
}

/// The first clause's head is the start predicate.
#[derive(Clone)]
pub struct Grammar {
    pub clauses: Vec<Clause>,
}

impl Clause {
    /// The positive calls.
    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.body.iter().filter_map(|literal| match literal {
            Literal::Positive(call) => Some(call),
            _ => None,
        })
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Variable(number) => write!(out, "X{number}"),
            Self::Terminal(letter) => write!(out, "{letter}"),
        }
    }
}

fn joined(parts: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    parts.into_iter().map(|part| part.to_string()).collect::<Vec<_>>().join(separator)
}

fn spell(arguments: &[Argument]) -> String {
    joined(arguments.iter().map(|argument| joined(argument, " ")), ", ")
}

impl fmt::Display for Call {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}({})", self.predicate, spell(&self.arguments))
    }
}

impl BuiltIn {
    fn spell(&self, arguments: &str) -> String {
        let members = |set: &[Option<char>]| {
            joined(set.iter().map(|member| member.map_or("\"\"".into(), String::from)), " ")
        };
        match self {
            Self::StrEq => format!("&StrEq({arguments})"),
            Self::StrEqLen => format!("&StrEqLen({arguments})"),
            Self::StrLen(length) => format!("&StrLen({length}, {arguments})"),
            Self::First(set) => format!("&First({}, {arguments})", members(set)),
            Self::Last(set) => format!("&Last({}, {arguments})", members(set)),
            Self::Lex(letters) => format!("&Lex({})", joined(letters, " ")),
            Self::True => "&True()".into(),
            Self::False => "&False()".into(),
        }
    }
}

impl fmt::Display for Literal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Positive(call) => write!(out, "{call}"),
            Self::Negative(call) => write!(out, "!{call}"),
            Self::BuiltIn { negated, test, arguments } => {
                write!(out, "{}{}", if *negated { "!" } else { "" }, test.spell(&spell(arguments)))
            }
            Self::Cut(variable) => write!(out, "&Cut({})", Symbol::Variable(*variable)),
        }
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.clauses.iter().try_for_each(|Clause { head, body }| {
            writeln!(out, "{head} --> {} .", joined(body, " "))
        })
    }
}
