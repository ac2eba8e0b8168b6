//! The lexicon of a treebank's grammar, as each version stores it.

pub use v2 as v3;

pub mod v2 {
    use crate::base::ids::TerminalId;
    use crate::model::treebank;
    use crate::tables::file::convert::{Frozen, frozen};

    frozen! {
        struct Treebank as treebank::Treebank {
            has_dependencies: bool,
            lexical_predicates: Vec<LexicalPredicate>,
            words: Vec<(String, Vec<Reading>)>,
        }
        struct LexicalPredicate as treebank::LexicalPredicate {
            name: String,
            preterminal: TerminalId,
        }
        struct Reading as treebank::Reading { predicate: u32, probability: f64 }
    }
}
