//! A PMCFG, as each version stores it.

pub use v2 as v3;

pub mod v2 {
    use smallvec::SmallVec;

    use crate::base::jagged::Jagged;
    use crate::model::pmcfg::syntax;
    use crate::tables::file::convert::{Frozen, frozen};

    frozen! {
        struct Pmcfg as syntax::Pmcfg {
            functions: Vec<String>,
            categories: Vec<String>,
            start: u32,
            concretes: Vec<Concrete>,
            language: Option<u32>,
        }
        struct Concrete as syntax::Concrete {
            name: String,
            tokens: Vec<String>,
            sequences: Jagged<Symbol>,
            choices: Vec<Pre>,
            linearizations: Jagged<u32>,
            productions: Jagged<Production>,
            origins: Vec<Option<u32>>,
            roots: Vec<Option<u32>>,
        }
        struct Production as syntax::Production {
            label: Label,
            linearization: Option<u32>,
            arguments: SmallVec<[u32; 3]>,
        }
        enum Label as syntax::Label { Function(value: u32), Transparent, Literal(value: Literal) }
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
