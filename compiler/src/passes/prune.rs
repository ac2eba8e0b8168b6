//! Finds the clauses that can never be used, whatever the input.

use rangeguide_runtime::grammar::{Clause, Grammar, Test};

use super::graph::closure;

/// Whether a built-in rules the clause out. SYNTAX grammars list their terminals in such clauses.
pub fn always_fails(clause: &Clause) -> bool {
    let fails =
        |(test, negated)| matches!((test, negated), (&Test::False, false) | (&Test::True, true));
    clause.conditions.iter().map(|condition| (&condition.test, condition.negated)).any(fails)
}

pub fn productive_predicates(grammar: &Grammar) -> Vec<bool> {
    let rule = |clause: &Clause| {
        (
            clause.head.predicate.index(),
            clause.calls.iter().map(|call| call.predicate.index()).collect(),
        )
    };
    closure(
        grammar.predicates.len(),
        grammar.clauses.iter().filter(|clause| !always_fails(clause)).map(rule),
    )
}

pub fn productive_clauses(grammar: &Grammar) -> Vec<bool> {
    let productive = productive_predicates(grammar);
    let is_productive = |clause: &Clause| {
        !always_fails(clause) && clause.calls.iter().all(|call| productive[call.predicate.index()])
    };
    grammar.clauses.iter().map(is_productive).collect()
}
