//! A parallel multiple context-free grammar (Seki, Matsumura, Fujii and Kasami 1991), with GF's
//! division into one abstract syntax and a concrete one for each language.

use smallvec::SmallVec;

use crate::base::jagged::Jagged;

/// The `pre` choices of one sequence are multiplied out, up to so many ways.
pub const MOST_VARIANTS: usize = 4096;

#[derive(Clone, Debug, Default)]
pub struct Pmcfg {
    /// The names of the abstract functions.
    pub functions: Vec<String>,
    /// The names of the abstract categories.
    pub categories: Vec<String>,
    pub start: u32,
    pub concretes: Vec<Concrete>,
    /// The concrete syntax to parse with, if one has been chosen.
    pub language: Option<u32>,
}

#[derive(Clone, Debug, Default)]
pub struct Concrete {
    pub name: String,
    /// None is empty or has white space.
    pub tokens: Vec<String>,
    pub sequences: Jagged<Symbol>,
    pub choices: Vec<Pre>,
    /// Lists of sequences: one for each constituent.
    pub linearizations: Jagged<u32>,
    /// The productions of each concrete category.
    pub productions: Jagged<Production>,
    /// For each concrete category, the abstract one that it refines, if any.
    pub origins: Vec<Option<u32>>,
    /// For each abstract category, the concrete one whose only constituent is a whole sentence.
    pub roots: Vec<Option<u32>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Production {
    pub label: Label,
    /// `None` is a coercion, which has the constituents of its only argument.
    pub linearization: Option<u32>,
    pub arguments: SmallVec<[u32; 3]>,
}

/// What a production adds to the abstract tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    Function(u32),
    /// Nothing: the tree is that of its only argument.
    Transparent,
    /// The text that it covers. It has no arguments and no linearization.
    Literal(Literal),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    String,
    Int,
    Float,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Argument {
        argument: u16,
        constituent: u32,
    },
    Token(u32),
    /// An index into [`Concrete::choices`].
    Pre(u32),
    Mark(Mark),
    /// GF's `nonExist`: the sequence has no string.
    Missing,
}

/// Says how the next token is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mark {
    /// With no space before it.
    Bind,
    /// The same, but a space is accepted.
    SoftBind,
    /// With a space, but none is needed.
    SoftSpace,
    Capital,
    AllCapitals,
}

/// Forms that depend on the next token. They hold only tokens and marks, or are missing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pre {
    pub default: Vec<Symbol>,
    /// The first form is taken that lists a prefix of the next token.
    pub forms: Vec<(Vec<Symbol>, Vec<String>)>,
}

impl Literal {
    pub const ALL: [Self; 3] = [Self::String, Self::Int, Self::Float];

    pub fn name(self) -> &'static str {
        ["String", "Int", "Float"][self as usize]
    }

    pub fn matches(self, text: &str) -> bool {
        let unsigned = text.strip_prefix('-').unwrap_or(text);
        let is_numeric = unsigned.starts_with(|first: char| first.is_ascii_digit());
        match self {
            Self::String => true,
            Self::Int => is_numeric && unsigned.bytes().all(|byte| byte.is_ascii_digit()),
            Self::Float => is_numeric && text.parse().is_ok_and(f64::is_finite),
        }
    }
}

impl Pre {
    /// The forms that exist, each once.
    pub fn distinct_forms(&self) -> Vec<&[Symbol]> {
        let mut distinct = Vec::new();
        for form in [&self.default].into_iter().chain(self.forms.iter().map(|(form, _)| form)) {
            if !form.contains(&Symbol::Missing) && !distinct.contains(&&form[..]) {
                distinct.push(form);
            }
        }
        distinct
    }
}

impl Concrete {
    /// The symbols of one constituent of a production. A literal has none.
    pub fn sequence(&self, production: &Production, constituent: u32) -> SmallVec<[Symbol; 8]> {
        let Some(linearization) = production.linearization else {
            let passed_on = Symbol::Argument { argument: 0, constituent };
            return production.arguments.iter().map(|_| passed_on).collect();
        };
        match self.linearizations[linearization as usize].get(constituent as usize) {
            Some(&sequence) => self.sequences[sequence as usize].into(),
            None => smallvec::smallvec![Symbol::Missing],
        }
    }

    pub fn production(&self, index: u32) -> &Production {
        &self.productions.items()[index as usize]
    }
}
