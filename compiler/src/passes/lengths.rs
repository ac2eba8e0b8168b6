//! Length analysis: the least and the greatest length of each argument, and which are equally long.
//!
//! From `A(a X, b Y) --> A(X, Y) .` and `A(a, b) --> .` it follows that both arguments have at least
//! one token, that they have no greatest length, and that the second is as long as the first.

use petgraph::unionfind::UnionFind;
use rangeguide_runtime::base::jagged::Jagged;
use rangeguide_runtime::model::grammar::{Clause, Grammar, Symbol, Test, lone_variable};

use super::graph::CallGraph;
use super::prune;

/// A greatest length that is still growing after so many rounds has no bound.
const ROUNDS_BEFORE_UNBOUNDED: usize = 4;
/// No input is this long. Keeping below it keeps sums of lengths from overflowing.
pub const UNBOUNDED: u32 = 1 << 28;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Length {
    pub least: u32,
    pub greatest: u32,
    /// The first argument of the same predicate that is always as long as this one.
    pub like: usize,
}

/// For each predicate, the lengths of its arguments. An unproductive one has `least` unbounded.
pub type Lengths = Vec<Vec<Length>>;

pub fn of_arguments(grammar: &Grammar) -> Lengths {
    let productive = prune::productive_clauses(grammar);
    let clauses = grammar.clauses.iter().zip(productive).filter(|(_, productive)| *productive);
    let clauses: Vec<_> = clauses.map(|(clause, _)| (clause.head.predicate.0, clause)).collect();
    let clauses = Jagged::grouped(grammar.predicates.len(), &clauses);
    // Each property starts as strong as can be, and clauses weaken it until all of them agree.
    let strongest = Length { least: UNBOUNDED, greatest: 0, like: 0 };
    let mut lengths: Lengths =
        grammar.predicates.iter().map(|predicate| vec![strongest; predicate.arity]).collect();
    for component in &CallGraph::new(grammar).components {
        for weaken in [weaken_bounds, weaken_likeness] {
            for round in 0.. {
                let mut has_changed = false;
                for clause in
                    component.iter().rev().flat_map(|predicate| &clauses[predicate.index()])
                {
                    let forms = head_forms(clause, &lengths);
                    let head = &mut lengths[clause.head.predicate.index()];
                    let before = head.clone();
                    weaken(head, &forms, round);
                    has_changed |= *head != before;
                }
                if !has_changed {
                    break;
                }
            }
        }
    }
    lengths
}

fn weaken_bounds(head: &mut [Length], forms: &[Form], round: usize) {
    for (length, form) in head.iter_mut().zip(forms) {
        length.least = length.least.min(form.least);
        if form.greatest > length.greatest {
            length.greatest =
                if round < ROUNDS_BEFORE_UNBOUNDED { form.greatest } else { UNBOUNDED };
        }
    }
}

fn weaken_likeness(head: &mut [Length], forms: &[Form], _round: usize) {
    let classes: Vec<_> =
        head.iter().zip(forms).map(|(length, form)| (length.like, &form.sum)).collect();
    for (length, class) in head.iter_mut().zip(&classes) {
        length.like = classes.iter().position(|other| other == class).unwrap_or(0);
    }
}

/// What one clause says about the length of one argument of its head.
struct Form {
    least: u32,
    greatest: u32,
    /// A constant, and the classes of equally long variables that are added to it.
    sum: (u32, Vec<usize>),
}

fn head_forms(clause: &Clause, lengths: &Lengths) -> Vec<Form> {
    let variables = clause.variable_count();
    let mut classes = UnionFind::<usize>::new(variables);
    let mut bounds = vec![(0, UNBOUNDED); variables];
    let mut narrow = |argument: &[Symbol], least: u32, greatest: u32| {
        if let Some(variable) = lone_variable(argument) {
            let known = &mut bounds[variable.index()];
            *known = (known.0.max(least), known.1.min(greatest));
        }
    };
    let mut equate = |one: &[Symbol], other: &[Symbol]| {
        if let Some((one, other)) = lone_variable(one).zip(lone_variable(other)) {
            classes.union(one.index(), other.index());
        }
    };
    for call in &clause.calls {
        for (argument, length) in call.arguments.iter().zip(&lengths[call.predicate.index()]) {
            narrow(argument, length.least, length.greatest);
            equate(argument, &call.arguments[length.like]);
        }
    }
    for condition in &clause.conditions {
        if let Some((least, greatest)) = bounds_from(&condition.test, condition.negated) {
            narrow(&condition.arguments[0], least, greatest);
        } else if matches!(condition.test, Test::StrEq | Test::StrEqLen) && !condition.negated {
            equate(&condition.arguments[0], &condition.arguments[1]);
        }
    }
    let form = |argument: &[Symbol]| {
        let mut form = Form { least: 0, greatest: 0, sum: (0, Vec::new()) };
        for symbol in argument {
            let (least, greatest) =
                symbol.variable().map_or((1, 1), |variable| bounds[variable.index()]);
            form.least = (form.least + least).min(UNBOUNDED);
            form.greatest = (form.greatest + greatest).min(UNBOUNDED);
            match symbol.variable().filter(|_| least != greatest || least == UNBOUNDED) {
                Some(variable) => form.sum.1.push(classes.find(variable.index())),
                None => form.sum.0 = (form.sum.0 + least).min(UNBOUNDED),
            }
        }
        form.sum.1.sort_unstable();
        form
    };
    clause.head.arguments.iter().map(|argument| form(argument)).collect()
}

/// The least and greatest length that a built-in with one range allows.
pub fn bounds_from(test: &Test, negated: bool) -> Option<(u32, u32)> {
    match (test, negated) {
        (Test::StrLen(length), false) => Some((*length, *length)),
        (Test::StrLen(0), true) => Some((1, UNBOUNDED)),
        (Test::First(set) | Test::Last(set), _) if set.allows_empty == negated => {
            Some((1, UNBOUNDED))
        }
        _ => None,
    }
}
