//! The class of a grammar, and the clauses that keep it out of a narrower one.

use rangeguide_runtime::base::ids::ClauseId;
use rangeguide_runtime::model::grammar::{Clause, Grammar, Symbol, lone_variable};

use crate::passes::prune::productive_clauses;

/// Each class includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    ContextFree,
    Simple,
    Positive,
    Negative,
}

pub struct Classification {
    pub class: Class,
    /// The most arguments that a predicate has.
    pub fan_out: usize,
    /// The clauses that need this class, each with the reason.
    pub causes: Vec<(ClauseId, String)>,
}

/// A clause that can never be used does not count, as for [simplicity](crate::passes::simple).
pub fn classify(grammar: &Grammar) -> Classification {
    let productive = productive_clauses(grammar);
    let clauses =
        || (0..).map(ClauseId).zip(&grammar.clauses).filter(|(id, _)| productive[id.index()]);
    let fan_out = clauses().map(|(_, clause)| widest(clause)).max().unwrap_or(1);
    let rated: Vec<_> = clauses().map(|(id, clause)| (id, clause, class_of(clause))).collect();
    let class = rated.iter().map(|(.., (class, _))| *class).max().unwrap_or(Class::ContextFree);
    let is_cause = |clause: &Clause, needed: Class| match class {
        Class::ContextFree => false,
        Class::Simple => widest(clause) == fan_out,
        Class::Positive | Class::Negative => needed == class,
    };
    let causes = rated.into_iter().filter(|(_, clause, (needed, _))| is_cause(clause, *needed));
    Classification {
        class,
        fan_out,
        causes: causes.map(|(id, _, (_, reason))| (id, reason)).collect(),
    }
}

fn widest(clause: &Clause) -> usize {
    clause.calls.iter().chain([&clause.head]).map(|call| call.arguments.len()).max().unwrap_or(1)
}

fn class_of(clause: &Clause) -> (Class, String) {
    if clause.conditions.iter().any(|condition| condition.negated) {
        return (Class::Negative, "has a negative call".into());
    }
    if clause.is_simple() {
        let class = if widest(clause) == 1 { Class::ContextFree } else { Class::Simple };
        return (class, format!("has a predicate with {} arguments", widest(clause)));
    }
    let mut uses = vec![(0, 0); clause.variable_count()];
    for (index, argument) in clause.arguments().enumerate() {
        for variable in argument.iter().copied().filter_map(Symbol::variable) {
            let (in_head, in_body) = &mut uses[variable.index()];
            *(if index < clause.head.arguments.len() { in_head } else { in_body }) += 1;
        }
    }
    let mut called = clause.calls.iter().flat_map(|call| &call.arguments);
    let reasons = [
        (called.any(|argument| lone_variable(argument).is_none()), "is combinatorial"),
        (uses.iter().any(|&(head, body)| head > 1 || body > 1), "is non-linear"),
        (uses.iter().any(|&(head, body)| (head == 0) != (body == 0)), "is erasing"),
        (!clause.conditions.is_empty(), "calls a built-in"),
    ];
    let reasons: Vec<&str> =
        reasons.iter().filter(|(applies, _)| *applies).map(|(_, reason)| *reason).collect();
    (Class::Positive, reasons.join(", "))
}
