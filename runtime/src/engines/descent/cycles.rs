//! Items that depend on each other.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::chart::{Chart, ItemId, Truth};
use super::program::Program;
use super::{Failure, Task};
use crate::base::closure;
use crate::forest::steps_in;
use crate::tables::plan::Kind;

/// How much memory [`settle`] takes, roughly.
pub fn bytes_to_settle(chart: &Chart, component: &[ItemId]) -> usize {
    component.iter().map(|&item| 64 + 16 * chart.steps_of(item).len()).sum()
}

/// Decides the open items of a finished component as a least fixed point, and drops the steps that
/// turn out to fail. The step that proved an item goes first, so that first steps never loop.
pub fn settle(chart: &mut Chart, component: &[ItemId]) {
    chart.is_tangled = true;
    let places: FxHashMap<ItemId, u32> = component.iter().copied().zip(0..).collect();
    // One more symbol, which has no rule, stands for all that fails.
    let failing = component.len() as u32;
    let (found, places) = (&*chart, &places);
    let (mut rules, mut first_rules) = (Vec::new(), Vec::new());
    for (&item, place) in component.iter().zip(0..) {
        first_rules.push(rules.len());
        rules.extend(steps_in(found.steps_of(item)).map(|step| {
            let unproven =
                step.children.iter().filter(|&&child| found.truth[child as usize] != Truth::Holds);
            // Each step costs 1, so that the proof of an item is its smallest.
            (place, 1, unproven.map(|child| places.get(child).copied().unwrap_or(failing)))
        }));
    }
    let proofs = closure::cheapest(component.len() + 1, rules);
    let mut proven = Vec::new();
    for ((&item, proof), first_rule) in component.iter().zip(proofs).zip(first_rules) {
        let truth = &mut chart.truth[item as usize];
        if *truth == Truth::Open {
            *truth = if proof.is_some() { Truth::Holds } else { Truth::Fails };
            proven.extend(proof.map(|proof| (item, proof.rule as usize - first_rule)));
        }
    }
    proven.into_iter().for_each(|(item, step)| keep_true_steps(chart, item, step));
}

fn keep_true_steps(chart: &mut Chart, item: ItemId, proof: usize) {
    let steps = || steps_in(chart.steps_of(item)).enumerate();
    let others = steps().filter(|(index, step)| {
        *index != proof
            && step.children.iter().all(|&child| chart.truth[child as usize] == Truth::Holds)
    });
    let mut kept = Vec::new();
    for (_, step) in steps().nth(proof).into_iter().chain(others) {
        kept.extend([step.source, step.children.len() as u32]);
        kept.extend(step.children);
    }
    let span = &mut chart.items[item as usize].steps;
    span.end = span.start + kept.len() as u32;
    chart.steps[span.start as usize..span.end as usize].copy_from_slice(&kept);
}

/// The failure when the last item of `stack` calls the open item `called` under `!`.
#[cold]
pub fn circular_negation(
    task: &Task<'_>,
    program: &Program,
    chart: &Chart,
    stack: &[ItemId],
    called: ItemId,
) -> Failure {
    let in_users_terms = |item: ItemId| {
        let callee = &program.callees[chart.items[item as usize].callee as usize];
        let predicate = callee.part.call()?;
        let is_users = task.tables.derived.plan.predicate(predicate).kind == Kind::User;
        is_users.then(|| (predicate, chart.boundaries(item, callee.width).to_vec()))
    };
    let cycle = cycle_through(chart, stack, called);
    Failure::CircularNegation(cycle.into_iter().filter_map(in_users_terms).collect())
}

/// The cycle that closes then, from `called` on.
fn cycle_through(chart: &Chart, stack: &[ItemId], called: ItemId) -> Vec<ItemId> {
    let mut reached_from = FxHashMap::from_iter([(called, called)]);
    let mut open = VecDeque::from([called]);
    while let Some(item) = open.pop_front() {
        // Items are numbered as they are met, so the stack is sorted.
        if let Ok(depth) = stack.binary_search(&item) {
            let back =
                std::iter::successors(Some(item), |at| (*at != called).then(|| reached_from[at]));
            let mut cycle: Vec<ItemId> = back.collect();
            cycle.reverse();
            cycle.extend(&stack[depth + 1..]);
            return cycle;
        }
        for &child in steps_in(chart.steps_of(item)).flat_map(|step| step.children) {
            if chart.truth[child as usize] == Truth::Open && !reached_from.contains_key(&child) {
                reached_from.insert(child, item);
                open.push_back(child);
            }
        }
    }
    vec![called]
}
