//! The guide's grammar.

use super::{Checked, ensure};
use crate::base::ids::{CubicId, TerminalId};
use crate::model::grammar::Grammar;
use crate::tables::cubic::{Body, Cubic, CubicClause};
use crate::tables::plan::Plan;

pub fn check(cubic: &Cubic, plan: &Plan, grammar: &Grammar) -> Checked {
    let mut next = Cubic::terminal(TerminalId::new(grammar.terminals.len())).index();
    let mut firsts = cubic.first_argument.iter();
    for predicate in &plan.predicates {
        ensure(firsts.next().is_some_and(|id| id.index() == next), "the guide is misnumbered")?;
        next += predicate.arity;
    }
    let exists = |predicate: &CubicId| predicate.index() < cubic.predicate_count();
    let is_whole = |clause: &CubicClause| match clause.body {
        Body::One(only) => [clause.head, only].iter().all(exists),
        Body::Concatenation(one, other) | Body::Conjunction(one, other) => {
            [clause.head, one, other].iter().all(exists)
        }
    };
    ensure(
        next <= cubic.predicate_count()
            && [cubic.clauses.len(), cubic.dropped.len()] == [plan.rule_count(); 2]
            && cubic.clauses.items().iter().all(is_whole)
            && cubic.dropped.items().iter().all(exists),
        "a part of the guide is missing",
    )
}
