//! A PMCFG, as each version stores it.

use crate::model::pmcfg::syntax;
use crate::tables::file::convert::Frozen;

pub mod v2 {
    use smallvec::SmallVec;

    use crate::base::jagged::Jagged;
    use crate::model::pmcfg::syntax;
    use crate::tables::file::convert::{Frozen, frozen};

    frozen! {
        struct Pmcfg {
            functions: Vec<String>,
            categories: Vec<String>,
            start: u32,
            concretes: Vec<Concrete>,
            language: Option<u32>,
        }
        struct Concrete {
            name: String,
            tokens: Vec<String>,
            sequences: Jagged<Symbol>,
            choices: Vec<Pre>,
            linearizations: Jagged<u32>,
            productions: Jagged<Production>,
            origins: Vec<Option<u32>>,
            roots: Vec<Option<u32>>,
        }
        struct Production {
            label: Label,
            linearization: Option<u32>,
            arguments: SmallVec<[u32; 3]>,
        }
        enum Label { Function(value: u32), Transparent, Literal(value: Literal) }
        enum Literal as syntax::Literal { String, Int, Float }
        enum Symbol as syntax::Symbol {
            Argument { argument: u16, constituent: u32 },
            Token(value: u32),
            Pre(value: u32),
            Mark(value: Mark),
            Missing,
        }
        enum Mark as syntax::Mark { Bind, SoftBind, SoftSpace, Capital, AllCapitals }
        struct Pre as syntax::Pre { default: Vec<Symbol>, forms: Vec<(Vec<Symbol>, Vec<String>)> }
    }
}

/// Adds the types and probabilities of functions, and the names of constituents.
pub mod v3 {
    use smallvec::SmallVec;

    use super::v2::{Literal, Pre, Symbol};
    use crate::base::jagged::Jagged;
    use crate::model::pmcfg::syntax;
    use crate::tables::file::convert::{Frozen, frozen};

    frozen! {
        struct Pmcfg as syntax::Pmcfg {
            functions: Vec<String>,
            categories: Vec<String>,
            signatures: Vec<Signature>,
            is_typed: bool,
            logprobs: Option<Vec<f64>>,
            start: u32,
            concretes: Vec<Concrete>,
            language: Option<u32>,
        }
        struct Signature as syntax::Signature { arguments: Vec<u32>, category: u32 }
        struct Concrete as syntax::Concrete {
            name: String,
            tokens: Vec<String>,
            sequences: Jagged<Symbol>,
            choices: Vec<Pre>,
            linearizations: Jagged<u32>,
            productions: Jagged<Production>,
            origins: Vec<Option<u32>>,
            roots: Vec<Option<u32>>,
            fields: Vec<Vec<String>>,
        }
        struct Production as syntax::Production {
            label: Label,
            linearization: Option<u32>,
            arguments: SmallVec<[u32; 3]>,
        }
        enum Label as syntax::Label {
            Function(value: u32),
            Transparent,
            Literal(value: Literal),
            Argument(value: u16),
        }
    }
}

impl TryFrom<v2::Pmcfg> for v3::Pmcfg {
    type Error = &'static str;

    /// Version 2 has no types, so they are read off the productions, once those have been checked.
    fn try_from(old: v2::Pmcfg) -> Result<Self, Self::Error> {
        let v2::Pmcfg { functions, categories, start, concretes, language } = old;
        let concretes = concretes.into_iter().map(|old| v3::Concrete::from(old).thaw()).collect();
        let mut pmcfg = syntax::Pmcfg {
            functions,
            categories,
            start,
            concretes,
            language,
            ..Default::default()
        };
        pmcfg.validate_concretes()?;
        pmcfg.signatures = pmcfg.signatures_in_use();
        Ok(Self::freeze(&pmcfg))
    }
}

impl From<v2::Concrete> for v3::Concrete {
    fn from(old: v2::Concrete) -> Self {
        let production = |old: v2::Production| v3::Production {
            label: match old.label {
                v2::Label::Function(function) => v3::Label::Function(function),
                v2::Label::Transparent => v3::Label::Transparent,
                v2::Label::Literal(kind) => v3::Label::Literal(kind),
            },
            linearization: old.linearization,
            arguments: old.arguments,
        };
        Self {
            name: old.name,
            tokens: old.tokens,
            sequences: old.sequences,
            choices: old.choices,
            linearizations: old.linearizations,
            productions: old.productions.into_map(production),
            origins: old.origins,
            roots: old.roots,
            fields: Vec::new(),
        }
    }
}
