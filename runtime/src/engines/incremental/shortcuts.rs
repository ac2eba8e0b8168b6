//! Keeps right recursion linear where one token of lookahead does not (Leo 1991).
//!
//! In `List -> x "," List | x` with an optional comma after the list, each `x` may be the last, and
//! so completes every list that is open. Those goals form a chain: each has one waiter, which it
//! completes in turn. A shortcut completes only the top of the chain. The categories between are
//! made afterwards, and only below the tops that a whole parse uses.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::chart::{Category, Chart, Column, Item, NONE, Ref, Specialized};
use super::machine::{Machine, Next};
use crate::base::budget::{Budget, Limit};
use crate::model::pmcfg::syntax::Concrete;

/// Stands for a production. In place of arguments it has the category at the bottom of the chain.
pub const SHORTCUT: u32 = u32::MAX;
/// Most chains are short, so a column looks for shortcuts only once it has so many categories.
pub const LEAST_CATEGORIES: usize = 12;
const CATEGORIES_PER_CHECK: usize = 1 << 12;

/// The chains of one chart.
#[derive(Default)]
pub struct Chains {
    tops: FxHashMap<Ref, Option<Ref>>,
    path: Vec<(Ref, Ref)>,
}

impl Chains {
    pub fn clear(&mut self) {
        if !self.is_empty() {
            self.tops = FxHashMap::default();
        }
    }

    /// Whether no shortcut can have been taken.
    pub fn is_empty(&self) -> bool {
        self.tops.is_empty()
    }

    /// The highest goal of the chain whose waiter starts further left than it does. Below such a
    /// goal no category is in a cycle, so the order of their productions does not matter.
    ///
    /// `is_whole` tells the constituents whose categories are never resumed.
    pub fn top(
        &mut self,
        (machine, is_whole): (&Machine, &[bool]),
        closed: &[Arc<Column>],
        mut goal: Ref,
    ) -> Option<Ref> {
        let ends_whole = |waiter: &Item| match machine.symbols[waiter.dot as usize + 1] {
            Next::End { constituent } => is_whole[constituent as usize],
            _ => false,
        };
        let mut top = None;
        while let Some(waiter) = only_waiter(closed, goal).filter(ends_whole) {
            if let Some(&known) = self.tops.get(&goal) {
                top = known;
                break;
            }
            self.path.push((goal, waiter.goal));
            goal = waiter.goal;
        }
        while let Some((goal, above)) = self.path.pop() {
            top = top.or((above.column < goal.column).then_some(goal));
            self.tops.insert(goal, top);
        }
        top
    }
}

fn only_waiter(closed: &[Arc<Column>], goal: Ref) -> Option<Item> {
    let mut waiters = closed[goal.column as usize].waiters_of(goal.index);
    // The caller waits for the root too.
    waiters.next().filter(|_| goal != Ref::ROOT && waiters.next().is_none())
}

/// Replaces each shortcut that the root reaches by the categories that it has passed over.
pub fn fill_in(
    (chart, root): (&mut Chart, Ref),
    (machine, concrete): (&Machine, &Concrete),
    budget: &Budget,
) -> Result<(), Limit> {
    let mut offsets = vec![0];
    for column in &chart.columns {
        offsets.push(offsets[offsets.len() - 1] + column.categories.len());
    }
    let mut is_seen = vec![false; offsets[chart.columns.len()]];
    let (mut filler, mut open) = (Filler::default(), Vec::new());
    let mut visit = |category: Ref, open: &mut Vec<Ref>| {
        let slot = offsets[category.column as usize] + category.index as usize;
        // A category that was filled in has no slot, and only one parent.
        if slot >= offsets[category.column as usize + 1]
            || !std::mem::replace(&mut is_seen[slot], true)
        {
            open.push(category);
        }
    };
    visit(root, &mut open);
    for done in 1usize.. {
        let Some(category) = open.pop() else { break };
        filler.fill_below(chart, machine, category);
        let first = machine.production(concrete, chart.goal_of(category).1.constituent, 0);
        for found in chart.column(category).productions_of(category.index) {
            let arity = concrete.production(first + found.production).arguments.len();
            chart.arguments(found.arguments, arity).for_each(|child| visit(child, &mut open));
        }
        if done.is_multiple_of(CATEGORIES_PER_CHECK) {
            budget.check(chart.bytes() + filler.bytes())?;
        }
    }
    Ok(())
}

#[derive(Default)]
struct Filler {
    /// The category for a goal in a column, for the columns in `indexed`.
    categories: FxHashMap<(u32, Ref), u32>,
    indexed: FxHashSet<u32>,
}

impl Filler {
    fn bytes(&self) -> usize {
        let filled_in = size_of::<Category>() + size_of::<Specialized>() + 2 * size_of::<Ref>();
        2 * self.categories.len() * (size_of::<((u32, Ref), u32)>() + filled_in)
    }

    fn fill_below(&mut self, chart: &mut Chart, machine: &Machine, top: Ref) {
        let productions = || chart.column(top).productions_of(top.index).copied();
        if productions().all(|found| found.production != SHORTCUT) {
            return;
        }
        let (shortcuts, others): (Vec<_>, Vec<_>) =
            productions().partition(|found| found.production == SHORTCUT);
        // Every goal of a chain is in an earlier column than its category.
        let (earlier, later) = chart.columns.split_at_mut(top.column as usize);
        let column = Arc::make_mut(&mut later[0]);
        if self.indexed.insert(top.column) {
            let goals = column.categories.iter().map(|category| (top.column, category.goal));
            self.categories.extend(goals.zip(0..));
        }
        column.categories[top.index as usize].first_production = NONE;
        others.into_iter().for_each(|found| append(column, top.index, found));
        for shortcut in shortcuts {
            self.climb((earlier, column), machine, shortcut.arguments);
        }
    }

    /// Completes one waiter after another, up to a category that is there already.
    fn climb(
        &mut self,
        (earlier, column): (&[Arc<Column>], &mut Column),
        machine: &Machine,
        mut below: Ref,
    ) {
        while let Some(waiter) = only_waiter(earlier, column.categories[below.index as usize].goal)
            && let Next::Call { argument, arity, .. } = machine.symbols[waiter.dot as usize]
        {
            let arguments = Ref { index: column.arguments.len() as u32, ..below };
            column.arguments.extend((0..arity).map(|at| match waiter.arguments {
                _ if at == argument => below,
                Ref::ORIGINAL => Ref::ORIGINAL,
                old => earlier[old.column as usize].arguments[old.index as usize + usize::from(at)],
            }));
            let new = column.categories.len() as u32;
            let above = *self.categories.entry((below.column, waiter.goal)).or_insert(new);
            if above == new {
                column.categories.push(Category {
                    goal: waiter.goal,
                    first_production: NONE,
                    last_production: NONE,
                    first_goal: NONE,
                });
            }
            let found = Specialized { production: waiter.production, arguments, next: NONE };
            append(column, above, found);
            if above != new {
                return;
            }
            below.index = above;
        }
    }
}

fn append(column: &mut Column, category: u32, found: Specialized) {
    let (category, place) =
        (&mut column.categories[category as usize], column.productions.len() as u32);
    match category.first_production {
        NONE => category.first_production = place,
        _ => column.productions[category.last_production as usize].next = place,
    }
    category.last_production = place;
    column.productions.push(Specialized { next: NONE, ..found });
}
