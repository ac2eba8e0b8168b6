//! The guiding grammar: each argument of a predicate becomes a unary predicate of its own
//! (Barthélemy, Boullier, Deschamp and de la Clergerie 2001, section 3).
//!
//! ```text
//! A(a X, b Y) --> A(X, Y) .    becomes    A.1(a X) --> A.1(X) .    A.2(b Y) --> A.2(Y) .
//! ```

use rangeguide_runtime::base::ids::PredicateId;
use rangeguide_runtime::model::grammar::{Call, Clause, Grammar, Symbol, lone_variable};
use smallvec::smallvec;

pub struct Guiding {
    pub grammar: Grammar,
    /// For each predicate of the original, the one that stands for its first argument.
    pub first_argument: Vec<PredicateId>,
    /// For each clause of the original. Its guiding clauses follow those of the one before.
    pub origins: Vec<Origin>,
}

pub struct Origin {
    pub arity: usize,
    /// What the clause calls but none of its guiding clauses does.
    pub dropped: Vec<PredicateId>,
}

pub fn to_unary(original: &Grammar) -> Guiding {
    let mut grammar = Grammar { terminals: original.terminals.clone(), ..Grammar::default() };
    let mut first_argument = Vec::new();
    for predicate in &original.predicates {
        first_argument.push(PredicateId::new(grammar.predicates.len()));
        for argument in 1..=predicate.arity {
            grammar.add_predicate(format!("{}.{argument}", predicate.name), 1);
        }
    }
    grammar.start = first_argument[original.start.index()];
    let components =
        |predicate: PredicateId| (first_argument[predicate.index()].0..).map(PredicateId);
    let mut origins = Vec::new();
    for clause in &original.clauses {
        let called =
            || clause.calls.iter().flat_map(|call| components(call.predicate).zip(&call.arguments));
        let stands_in = |argument: &[Symbol], head: &[Symbol]| {
            lone_variable(argument).is_some() && head.contains(&argument[0])
        };
        for (predicate, head) in components(clause.head.predicate).zip(&clause.head.arguments) {
            let kept = called().filter(|(_, argument)| stands_in(argument, head));
            grammar.clauses.push(Clause {
                head: Call { predicate, arguments: smallvec![head.clone()] },
                calls: kept
                    .map(|(predicate, argument)| Call {
                        predicate,
                        arguments: smallvec![argument.clone()],
                    })
                    .collect(),
                conditions: Vec::new(),
                variable_names: clause.variable_names.clone(),
            });
        }
        let unplaced = called().filter(|(_, argument)| {
            !clause.head.arguments.iter().any(|head| stands_in(argument, head))
        });
        let mut dropped: Vec<PredicateId> = unplaced.map(|(predicate, _)| predicate).collect();
        for condition in &clause.conditions {
            if let Some(predicate) = condition.negated_predicate() {
                dropped.extend(components(predicate).take(condition.arguments.len()));
            }
        }
        origins.push(Origin { arity: clause.head.arguments.len(), dropped });
    }
    Guiding { grammar, first_argument, origins }
}
