//! The predicates and rules of the plan fit each other and their shapes.

use super::shape::{self, MOST_BOUNDARIES};
use super::{Checked, ensure};
use crate::model::Model;
use crate::model::grammar::Grammar;
use crate::tables::plan::{Kind, Part, Piece, Plan, Rule, RuleCondition};

pub fn check(plan: &Plan, model: &Model) -> Checked {
    predicates(plan, &model.grammar)?;
    let conditions = plan.shapes.iter().map(shape::check).collect::<Checked<Vec<_>>>()?;
    // Replacing `&Cut` adds clauses, and only a grammar that is not simple has one.
    let (clauses, own_clauses) = (plan.terminal_order.len(), model.grammar.clauses.len());
    let may_have_more = !plan.is_simple && model.tag().is_none();
    let classes = model.lexicon().map_or(0, |lexicon| lexicon.classes.len());
    ensure(
        if plan.is_simple {
            plan.shapes.iter().all(shape::is_simple)
        } else {
            model.tag().is_none()
        } && plan.terminal_order.items().iter().all(|order| model.grammar.has_terminals(order)),
        "the plan does not fit the grammar",
    )?;
    for (head, rules) in plan.rules.iter().enumerate() {
        for rule in rules {
            let has_clause = rule.clause().is_none_or(|clause| {
                clause.index() < clauses && (may_have_more || clause.index() < own_clauses)
            });
            ensure(
                rule.head.index() == head
                    && has_clause
                    && rule.tie.is_none_or(|class| class.index() < classes),
                "a rule belongs to no clause",
            )?;
            ensure(fits_its_shape(plan, &model.grammar, rule), "a rule does not fit its shape")?;
            let is_ready = |&(index, bound): &(usize, usize)| {
                let condition = rule.conditions.get(index);
                condition.is_some_and(|one| one.boundaries().all(|at| usize::from(at) < bound))
            };
            ensure(
                conditions[rule.shape.index()].iter().all(is_ready)
                    && rule.conditions.iter().all(|one| can_test(plan, &model.grammar, one)),
                "a condition does not fit its rule",
            )?;
        }
    }
    ensure(
        plan.watchers.len() == plan.predicates.len() + model.grammar.terminals.len() + 1
            && plan.watchers.items().iter().all(|rule| rule.index() < plan.rule_count()),
        "the index of the rules does not fit them",
    )
}

fn predicates(plan: &Plan, grammar: &Grammar) -> Checked {
    let fits = plan.predicates.iter().enumerate().all(|(index, planned)| {
        match grammar.predicates.get(index) {
            Some(users) => planned.kind == Kind::User && planned.arity == users.arity,
            None => {
                planned.kind != Kind::User && (1..=MOST_BOUNDARIES / 2).contains(&planned.arity)
            }
        }
    });
    ensure(
        fits && grammar.predicates.len() <= plan.predicates.len()
            && plan.rules.len() == plan.predicates.len(),
        "the predicates of the plan are not those of the grammar",
    )
}

fn width(plan: &Plan, grammar: &Grammar, part: Part) -> Option<usize> {
    match part {
        Part::Call(predicate) => Some(2 * plan.predicates.get(predicate.index())?.arity),
        Part::Terminal(terminal) => grammar.has_terminals(&[terminal]).then_some(2),
    }
}

fn fits_its_shape(plan: &Plan, grammar: &Grammar, rule: &Rule) -> bool {
    let Some(shape) = plan.shapes.get(rule.shape.index()) else { return false };
    let widths = rule.parts.iter().map(|&part| width(plan, grammar, part));
    width(plan, grammar, Part::Call(rule.head)) == Some(shape.head_boundaries.into())
        && widths.eq(shape.parts.iter().map(|boundaries| Some(boundaries.len())))
}

fn can_test(plan: &Plan, grammar: &Grammar, condition: &RuleCondition) -> bool {
    let exists = |piece: &Piece| match *piece {
        Piece::Range(..) => true,
        Piece::Text(terminal) => grammar.has_terminals(&[terminal]),
    };
    let has_test = match condition.negated_predicate() {
        Some(id) => width(plan, grammar, Part::Call(id)) == Some(condition.boundaries().count()),
        None => grammar.has_built_in(&condition.test, condition.operands.len()),
    };
    !plan.is_simple && has_test && condition.operands.iter().flatten().all(exists)
}
