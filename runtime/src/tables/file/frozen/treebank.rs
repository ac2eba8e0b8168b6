//! The lexicon of a treebank's grammar, as each version stores it.

pub use v2 as v3;

pub mod v2 {
    use crate::base::ids::TerminalId;
    use crate::model::treebank;
    use crate::tables::file::convert::{Frozen, frozen};

    frozen! {
        struct Treebank {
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

    impl Frozen for Treebank {
        type Live = treebank::Treebank;

        fn freeze(live: &Self::Live) -> Self {
            Self {
                has_dependencies: live.has_dependencies,
                lexical_predicates: Frozen::freeze(&live.lexical_predicates),
                words: Frozen::freeze(&live.words),
            }
        }

        fn thaw(self) -> Self::Live {
            Self::Live::new(
                self.has_dependencies,
                self.lexical_predicates.thaw(),
                self.words.thaw(),
            )
        }
    }
}
