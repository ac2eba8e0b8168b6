//! A parallel multiple context-free grammar (Seki, Matsumura, Fujii and Kasami 1991), with GF's
//! division into one abstract syntax and a concrete one for each language.

use smallvec::SmallVec;

use crate::base::jagged::Jagged;

/// The `pre` choices of one sequence are multiplied out, up to so many ways.
pub const MOST_VARIANTS: usize = 4096;
/// Stands for a probability of 0, so that trees with such a function can still be ranked.
pub const LEAST_LOGPROB: f64 = -745.0;

#[derive(Clone, Debug, Default)]
pub struct Pmcfg {
    /// The names of the abstract functions.
    pub functions: Vec<String>,
    /// The names of the abstract categories.
    pub categories: Vec<String>,
    /// The type of each function.
    pub signatures: Vec<Signature>,
    /// Whether the grammar declares those types. If not, each is read off the first production of
    /// its function, and other productions may have other categories.
    pub is_typed: bool,
    /// The natural logarithm of each function's probability, if the grammar gives them.
    pub logprobs: Option<Vec<f64>>,
    pub start: u32,
    /// There may be none.
    pub concretes: Vec<Concrete>,
    /// The concrete syntax to parse with, if one has been chosen.
    pub language: Option<u32>,
}

/// The abstract categories that a function takes and gives.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Signature {
    pub arguments: Vec<u32>,
    pub category: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Concrete {
    pub name: String,
    /// As the grammar spells them, which need not be NFC. Each is either without white space or
    /// [blank](is_blank).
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
    /// For each abstract category, the names of its constituents. A grammar may give none.
    pub fields: Vec<Vec<String>>,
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
    /// The argument at this place of a long rule, which has been cut into short productions. That
    /// argument comes last, after the production for the earlier ones if there are any.
    Argument(u16),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Pre {
    pub default: Vec<Symbol>,
    /// The first form is taken that lists a prefix of the next token.
    pub forms: Vec<(Vec<Symbol>, Vec<String>)>,
}

/// Whether a token is only white space, or empty. Such a token is written, and never read.
pub fn is_blank(token: &str) -> bool {
    token.chars().all(char::is_whitespace)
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

    /// The form that stands before a token, or at the end. If that is missing, another one does.
    pub fn form_before(&self, next: Option<&str>) -> &[Symbol] {
        let fits = |prefixes: &[String]| {
            next.is_some_and(|token| prefixes.iter().any(|prefix| token.starts_with(prefix)))
        };
        let listed = self.forms.iter().find(|(_, prefixes)| fits(prefixes));
        let form = listed.map_or(&self.default[..], |(form, _)| form);
        let other = || self.distinct_forms().first().copied().unwrap_or(form);
        if form.contains(&Symbol::Missing) { other() } else { form }
    }
}

impl Pmcfg {
    /// For a grammar that declares no types: those of the first production of each function.
    pub fn signatures_in_use(&self) -> Vec<Signature> {
        let mut signatures = vec![None; self.functions.len()];
        for concrete in &self.concretes {
            let origin = |category| concrete.origin(category).unwrap_or(self.start);
            for (category, production) in concrete.all_productions() {
                if let Label::Function(function) = production.label {
                    signatures[function as usize].get_or_insert_with(|| Signature {
                        arguments: production.arguments.iter().copied().map(origin).collect(),
                        category: origin(category),
                    });
                }
            }
        }
        let unused = Signature { arguments: Vec::new(), category: self.start };
        signatures.into_iter().map(|found| found.unwrap_or_else(|| unused.clone())).collect()
    }
}

impl Concrete {
    /// The symbols of one constituent of a production. A literal has none.
    #[inline]
    pub fn sequence(
        &self,
        production: &Production,
        constituent: u32,
    ) -> impl DoubleEndedIterator<Item = Symbol> + use<'_> {
        let passed_on = Symbol::Argument { argument: 0, constituent };
        let (written, implied) = match production.linearization {
            None => (&[][..], production.arguments.first().map(|_| passed_on)),
            Some(list) => match self.linearizations[list as usize].get(constituent as usize) {
                Some(&sequence) => (&self.sequences[sequence as usize], None),
                None => (&[][..], Some(Symbol::Missing)),
            },
        };
        written.iter().copied().chain(implied)
    }

    /// Each with its category.
    pub fn all_productions(&self) -> impl Iterator<Item = (u32, &Production)> {
        let lists = self.productions.iter().zip(0..);
        lists.flat_map(|(list, category)| list.iter().map(move |production| (category, production)))
    }

    /// The abstract category of a concrete one, or of what a coercion leads to.
    fn origin(&self, category: u32) -> Option<u32> {
        let coerced = || self.productions[category as usize].first()?.arguments.first();
        self.origins[category as usize].or_else(|| self.origins[*coerced()? as usize])
    }

    pub fn production(&self, index: u32) -> &Production {
        &self.productions.items()[index as usize]
    }
}
