//! Lays the planned rules out as tables. It changes no rule: it solves the shape of each, and lists
//! for each predicate and terminal the rules that the word filter has to look at once that is there.

use rangeguide_runtime::base::closure::derivable;
use rangeguide_runtime::base::ids::{PredicateId, RuleId, ShapeId, TerminalId};
use rangeguide_runtime::base::jagged::Jagged;
use rangeguide_runtime::model::grammar::{Argument, Grammar};
use rangeguide_runtime::tables::Derived;
use rangeguide_runtime::tables::cubic::Cubic;
use rangeguide_runtime::tables::plan::{Kind, Part, Plan, PlanPredicate, Role, Rule};
use rustc_hash::FxHashMap;

use super::cubic::lexical_predicates;
use super::graph::CallGraph;
use super::lengths::Lengths;
use super::plan::Planned;
use super::shape;

pub fn tables(grammar: &Grammar, planned: Planned, lengths: &Lengths, cubic: Cubic) -> Derived {
    debug_assert!(planned.grammar.clauses.is_sorted_by_key(|rule| rule.head.predicate));
    debug_assert_eq!(planned.grammar.clauses.len(), planned.roles.len());
    let predicates = predicates(&planned, &cubic);
    let (mut shapes, mut shape_ids) = (Vec::new(), FxHashMap::default());
    let mut ends = vec![0; predicates.len()];
    let mut rules = Vec::new();
    for (clause, (role, tie)) in planned.grammar.clauses.iter().zip(planned.roles) {
        let shape::Solved { shape, parts, conditions } = shape::solve(clause, lengths);
        let shape = *shape_ids.entry(shape).or_insert_with_key(|shape| {
            shapes.push(shape.clone());
            ShapeId::new(shapes.len() - 1)
        });
        rules.push(Rule { head: clause.head.predicate, shape, parts, conditions, role, tie });
        ends[clause.head.predicate.index()] += 1;
    }
    let ends = ends.into_iter().scan(0, |total, count| {
        *total += count;
        Some(*total)
    });
    let mut plan = Plan {
        predicates,
        rules: Jagged::from_ends(ends, rules),
        shapes,
        watchers: Jagged::default(),
        terminal_order: grammar
            .clauses
            .iter()
            .map(|clause| clause.head.arguments.iter().filter_map(terminal_order))
            .collect(),
        is_simple: planned.is_simple,
        is_stratified: planned.is_stratified,
        outlines: Default::default(),
    };
    plan.watchers = watchers(&plan, grammar.terminals.len());
    let mut terminals_by_name: Vec<TerminalId> =
        (0..grammar.terminals.len()).map(TerminalId::new).collect();
    terminals_by_name.sort_unstable_by_key(|terminal| &grammar.terminals[terminal.index()]);
    Derived { terminals_by_name, plan, cubic, terminal_index: Default::default() }
}

fn predicates(planned: &Planned, cubic: &Cubic) -> Vec<PlanPredicate> {
    let graph = CallGraph::new(&planned.grammar);
    let lexical = lexical_predicates(cubic, planned.grammar.terminals.len());
    let on_spine = on_spine(planned);
    let describe = |id: PredicateId| {
        let predicate = planned.grammar.predicate(id);
        PlanPredicate {
            name: predicate.name.clone(),
            arity: predicate.arity,
            kind: planned.kinds[id.index()],
            is_side: !on_spine[id.index()],
            is_recursive: graph.is_recursive(id),
            is_lexical: (0..predicate.arity)
                .any(|argument| lexical[cubic.argument(id, argument).index()]),
        }
    };
    (0..planned.kinds.len()).map(PredicateId::new).map(describe).collect()
}

/// The predicates below which, by way of last calls, a clause is completed.
fn on_spine(planned: &Planned) -> Vec<bool> {
    let is_head =
        |predicate: &u32| matches!(planned.kinds[*predicate as usize], Kind::User | Kind::Heads);
    let rules =
        planned.grammar.clauses.iter().zip(&planned.roles).filter_map(|(clause, (role, _))| {
            let last_helper =
                clause.calls.last().map(|call| call.predicate.0).filter(|last| !is_head(last));
            let needs = if matches!(role, Role::Completes(_)) { None } else { Some(last_helper?) };
            Some((clause.head.predicate.0, needs))
        });
    let heads = (0..planned.kinds.len() as u32).filter(is_head).map(|head| (head, None));
    derivable(planned.kinds.len(), rules.chain(heads))
}

fn terminal_order(argument: &Argument) -> Option<Vec<TerminalId>> {
    let terminals: Vec<TerminalId> =
        argument.iter().filter_map(|symbol| symbol.terminal()).collect();
    (terminals.len() > 1).then_some(terminals)
}

fn watchers(plan: &Plan, terminals: usize) -> Jagged<RuleId> {
    let (rules, no_part) = (plan.rules.items(), plan.predicates.len() + terminals);
    let mut uses = vec![0usize; no_part];
    rules.iter().flat_map(|rule| &rule.parts).for_each(|&part| uses[plan.part_index(part)] += 1);
    // A terminal is missing from most inputs, and so is the anchor that a spine leads to.
    let frequency = |part: &&Part| (part.call().is_some(), uses[plan.part_index(**part)]);
    let is_side = |part: Part| part.call().is_some_and(|callee| plan.predicate(callee).is_side);
    let watched = |(id, rule): (usize, &Rule)| {
        let rarest = rule.parts.iter().filter(|&&part| !is_side(part)).min_by_key(frequency);
        (rarest.map_or(no_part, |&part| plan.part_index(part)) as u32, RuleId::new(id))
    };
    let on_spines = rules.iter().enumerate().filter(|(_, rule)| !is_side(Part::Call(rule.head)));
    Jagged::grouped(no_part + 1, &on_spines.map(watched).collect::<Vec<_>>())
}
