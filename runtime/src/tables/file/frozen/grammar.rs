//! A grammar of clauses, as each version stores it.

pub use v1 as v3;

pub mod v1 {
    use smallvec::SmallVec;

    use crate::base::ids::{PredicateId, TerminalId, VariableId};
    use crate::model::grammar;
    use crate::tables::file::convert::{Frozen, frozen};

    frozen! {
        struct Grammar as grammar::Grammar {
            predicates: Vec<Predicate>,
            terminals: Vec<String>,
            clauses: Vec<Clause>,
            externals: Vec<String>,
            start: PredicateId,
        }
        struct Predicate as grammar::Predicate { name: String, arity: usize }
        enum Symbol as grammar::Symbol { Variable(value: VariableId), Terminal(value: TerminalId) }
        struct Call as grammar::Call {
            predicate: PredicateId,
            arguments: SmallVec<[SmallVec<[Symbol; 2]>; 2]>,
        }
        struct Clause as grammar::Clause {
            head: Call,
            calls: Vec<Call>,
            conditions: Vec<Condition>,
            variable_names: String,
        }
        struct Condition as grammar::Condition {
            negated: bool,
            test: Test,
            arguments: SmallVec<[SmallVec<[Symbol; 2]>; 2]>,
        }
        enum Test as grammar::Test {
            Call(value: PredicateId),
            StrEq,
            StrEqLen,
            StrLen(value: u32),
            First(value: TokenSet),
            Last(value: TokenSet),
            Lex(value: Vec<TerminalId>),
            True,
            False,
            Cut { calls_before: usize },
            Before,
            External(value: usize),
        }
        struct TokenSet as grammar::TokenSet { terminals: Vec<TerminalId>, allows_empty: bool }
    }
}
