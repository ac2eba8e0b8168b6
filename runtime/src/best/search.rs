//! A* over items: the cheapest estimated total leaves the agenda, and joins the final items.

use super::agenda::Agenda;
use super::chart::{Chart, Item, ItemId, Source, Step};
use super::joins::Joins;
use super::{Axioms, BinaryGrammar, Cost, Outside};
use crate::budget::{Budget, Limit};
use crate::ids::{Position, PredicateId};

/// The budget is checked after so many tries of a rule.
const TRIES_PER_CHECK: usize = 1 << 14;

#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub grammar: &'a BinaryGrammar,
    pub joins: &'a Joins,
    pub axioms: &'a Axioms,
    /// Only parses up to this cost are looked for. Under any bound but `Cost::MAX`, the estimated
    /// total of a step must be at least that of either call plus the other's excess.
    pub bound: Cost,
    /// Whether to go on past the best parse, and keep every step.
    pub is_exhaustive: bool,
    pub budget: Budget,
}

/// The memory of the search, which one thread reuses from input to input.
#[derive(Debug, Default)]
pub struct Search {
    found: Found,
    /// For each meeting place and position, its entry in `lists` plus one.
    list_ids: Vec<u32>,
    lists: Vec<List>,
    /// The places in `list_ids` that are in use.
    used: Vec<usize>,
    listed: usize,
}

#[derive(Debug, Default)]
struct Found {
    chart: Chart,
    agenda: Agenda,
    steps: Vec<Step>,
    head: Vec<Position>,
    taken: usize,
    is_cut: bool,
}

/// The final items that meet at one place and position.
#[derive(Debug, Default)]
struct List {
    passive: Vec<Partner>,
    /// Each with its rule, and whether it is that rule's first call.
    waiting: Vec<(Partner, u32, bool)>,
}

#[derive(Clone, Copy, Debug)]
struct Partner {
    item: ItemId,
    total: Cost,
    excess: Cost,
}

impl Search {
    /// The item of the start predicate on the whole input, if it holds within the bound.
    pub fn run(
        &mut self,
        task: &Task<'_>,
        outside: &impl Outside,
    ) -> Result<Option<ItemId>, Limit> {
        self.reset(task)?;
        let (mut goal, mut tries) = (None, 0);
        for (axiom, id) in task.axioms.all.iter().zip(0..) {
            self.found.head.clear();
            self.found.head.extend(axiom.range);
            self.found.offer(task, outside, axiom.predicate, axiom.cost, Source::Axiom(id));
        }
        while let Some((total, id)) = self.found.agenda.pop() {
            let item = &mut self.found.chart.items[id as usize];
            if std::mem::replace(&mut item.is_final, true) {
                continue;
            }
            let (predicate, excess) = (item.predicate, item.excess);
            self.found.taken += 1;
            if predicate == task.grammar.start
                && self.chart().boundaries(id) == [0, task.axioms.end]
            {
                goal = Some(id);
                if !task.is_exhaustive {
                    break;
                }
            }
            tries += 1 + self.expand(task, outside, predicate, Partner { item: id, total, excess });
            if tries >= TRIES_PER_CHECK {
                task.budget.check(self.bytes())?;
                tries = 0;
            }
        }
        Ok(goal)
    }

    pub fn chart(&self) -> &Chart {
        &self.found.chart
    }

    /// All that an exhaustive search has found.
    pub fn steps(&self) -> &[Step] {
        &self.found.steps
    }

    /// The chart and the steps, without the memory that only searching needs.
    pub fn into_found(self) -> (Chart, Vec<Step>) {
        (self.found.chart, self.found.steps)
    }

    /// How many items have left the agenda.
    pub fn items_taken(&self) -> usize {
        self.found.taken
    }

    /// Whether the bound has kept anything out.
    pub fn is_cut(&self) -> bool {
        self.found.is_cut
    }

    /// Lists grow by doubling, so half as much again is taken to be allocated.
    pub fn bytes(&self) -> usize {
        let Found { chart, agenda, steps, .. } = &self.found;
        let lists = self.listed * size_of::<(Partner, u32, bool)>() + 64 * self.used.len();
        let growing = chart.bytes() + agenda.bytes() + size_of_val(steps.as_slice()) + lists;
        growing + growing / 2 + 4 * self.list_ids.len()
    }

    fn reset(&mut self, task: &Task<'_>) -> Result<(), Limit> {
        for (place, list) in self.used.drain(..).zip(&mut self.lists) {
            self.list_ids[place] = 0;
            // Any list may be the long one next time, so that all would end up long.
            list.passive.clear();
            list.passive.shrink_to(64);
            list.waiting.clear();
            list.waiting.shrink_to(64);
        }
        let found = &mut self.found;
        found.chart.clear();
        found.agenda.clear();
        found.steps.clear();
        (found.taken, found.is_cut, self.listed) = (0, false, 0);
        let places = task.joins.place_count * (task.axioms.end as usize + 1);
        task.budget.check(4 * places + 128 * task.axioms.all.len())?;
        self.list_ids.resize(places, 0);
        Ok(())
    }

    fn list_at(&mut self, place: usize) -> usize {
        if self.list_ids[place] == 0 {
            self.used.push(place);
            self.list_ids[place] = self.used.len() as u32;
            if self.lists.len() < self.used.len() {
                self.lists.push(List::default());
            }
        }
        self.listed += 1;
        self.list_ids[place] as usize - 1
    }

    /// Tries every step that has this item and only final ones as calls. Returns how many.
    fn expand(
        &mut self,
        task: &Task<'_>,
        outside: &impl Outside,
        predicate: PredicateId,
        own: Partner,
    ) -> usize {
        let joins = task.joins;
        let mut tries = joins.unary[predicate.index()].len();
        for &rule in &joins.unary[predicate.index()] {
            self.found.apply(task, outside, rule, [own.item; 2], Source::Unary(rule, own.item));
        }
        for meeting in &joins.passive[predicate.index()] {
            let list =
                self.list_at(meeting.list(self.chart().boundaries(own.item), joins.place_count));
            let list = &mut self.lists[list];
            list.passive.push(own);
            tries += list.waiting.len();
            for &(other, rule, is_first_call) in &list.waiting {
                self.found.join(task, outside, rule, is_first_call, other, own);
            }
        }
        for join in &joins.active[predicate.index()] {
            let place = join.meeting.list(self.chart().boundaries(own.item), joins.place_count);
            let list = self.list_at(place);
            let list = &mut self.lists[list];
            list.waiting.push((own, join.rule, join.is_first_call));
            tries += 1 + list.passive.len();
            for &other in &list.passive {
                self.found.join(task, outside, join.rule, join.is_first_call, own, other);
            }
        }
        tries
    }
}

impl Found {
    #[inline(always)]
    fn join(
        &mut self,
        task: &Task<'_>,
        outside: &impl Outside,
        rule: u32,
        is_first_call: bool,
        active: Partner,
        passive: Partner,
    ) {
        if (active.total + passive.excess).max(passive.total + active.excess) > task.bound {
            self.is_cut = true;
            return;
        }
        let calls =
            if is_first_call { [active.item, passive.item] } else { [passive.item, active.item] };
        self.apply(task, outside, rule, calls, Source::Binary(rule, calls));
    }

    #[inline]
    fn apply(
        &mut self,
        task: &Task<'_>,
        outside: &impl Outside,
        rule: u32,
        calls: [ItemId; 2],
        source: Source,
    ) {
        let rule = &task.grammar.rules[rule as usize];
        let boundaries = calls.map(|call| self.chart.boundaries(call));
        let gaps = &task.grammar.predicate(rule.head).gaps;
        if task.joins.layouts[rule.shape.index()].compose(boundaries, gaps, &mut self.head) {
            let below: Cost = source.calls().iter().map(|&call| self.chart.cost(call)).sum();
            self.offer(task, outside, rule.head, below + rule.cost, source);
        }
    }

    /// The item's boundaries are in `self.head`.
    #[inline]
    fn offer(
        &mut self,
        task: &Task<'_>,
        outside: &impl Outside,
        predicate: PredicateId,
        cost: Cost,
        source: Source,
    ) {
        let Some(estimate) = outside.estimate(predicate, &self.head) else { return };
        let excess = cost - estimate.inside;
        let total = excess + estimate.through;
        if total > task.bound {
            self.is_cut = true;
            return;
        }
        let item = Item { predicate, is_final: false, cost, excess, source };
        let (head, is_better) = self.chart.offer(item, &self.head);
        if is_better {
            self.agenda.push(total, head);
        }
        if task.is_exhaustive {
            self.steps.push(Step { head, source });
        }
    }
}
