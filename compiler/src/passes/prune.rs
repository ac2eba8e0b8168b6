//! Finds the clauses that can never be used, whatever the input.
//!
//! If the only clause of `B` is `B(X) --> B(X) .`, that is one of them, and so is `S(X) --> B(X) .`

use rangeguide_runtime::base::closure::derivable;
use rangeguide_runtime::model::grammar::{Clause, Grammar};

pub fn productive_predicates(grammar: &Grammar) -> Vec<bool> {
    let possible = grammar.clauses.iter().filter(|clause| !clause.always_fails());
    let rules = possible
        .map(|clause| (clause.head.predicate.0, clause.calls.iter().map(|call| call.predicate.0)));
    derivable(grammar.predicates.len(), rules)
}

pub fn productive_clauses(grammar: &Grammar) -> Vec<bool> {
    let productive = productive_predicates(grammar);
    let is_productive = |clause: &Clause| {
        !clause.always_fails() && clause.calls.iter().all(|call| productive[call.predicate.index()])
    };
    grammar.clauses.iter().map(is_productive).collect()
}
