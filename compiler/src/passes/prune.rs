//! Finds the clauses that can never be used, whatever the input.

use rangeguide_runtime::model::grammar::{Clause, Grammar};

use super::graph::closure;

pub fn productive_predicates(grammar: &Grammar) -> Vec<bool> {
    let rule = |clause: &Clause| {
        (
            clause.head.predicate.index(),
            clause.calls.iter().map(|call| call.predicate.index()).collect(),
        )
    };
    closure(
        grammar.predicates.len(),
        grammar.clauses.iter().filter(|clause| !clause.always_fails()).map(rule),
    )
}

pub fn productive_clauses(grammar: &Grammar) -> Vec<bool> {
    let productive = productive_predicates(grammar);
    let is_productive = |clause: &Clause| {
        !clause.always_fails() && clause.calls.iter().all(|call| productive[call.predicate.index()])
    };
    grammar.clauses.iter().map(is_productive).collect()
}
