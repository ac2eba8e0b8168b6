//! A* over items: the cheapest estimated total leaves the agenda, and joins the final items.

use super::agenda::Agenda;
use super::chart::{Chart, Item, ItemId, Source, Step};
use super::joins::{Join, Joins};
use super::lists::{Lists, Partner};
use super::{Axioms, BinaryGrammar, Cost, MOST_COST, Outside};
use crate::base::budget::{Budget, Limit};
use crate::base::ids::{Position, PredicateId};

/// The budget is checked after so many tries of a rule.
const TRIES_PER_CHECK: usize = 1 << 14;

#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub grammar: &'a BinaryGrammar,
    pub joins: &'a Joins,
    pub axioms: &'a Axioms,
    /// Only parses up to this cost are looked for.
    pub bound: Cost,
    /// Whether to go on past the best parse, and keep every step.
    pub is_exhaustive: bool,
    pub budget: Budget,
}

/// The memory of the search, which one thread reuses from input to input.
#[derive(Debug, Default)]
pub struct Search {
    found: Found,
    lists: Lists,
}

#[derive(Debug, Default)]
struct Found {
    chart: Chart,
    agenda: Agenda,
    steps: Vec<Step>,
    head: Vec<Position>,
    /// So many of the first items are left from earlier runs on the same input.
    settled: usize,
    taken: usize,
    is_cut: bool,
}

impl Search {
    /// The item of the start predicate on the whole input, if it holds within the bound.
    pub fn run<O: Outside>(
        &mut self,
        task: &Task<'_>,
        outside: &O,
    ) -> Result<Option<ItemId>, Limit> {
        self.clear();
        task.budget.check(128 * task.axioms.all.len())?;
        let (mut goal, mut tries) = (None, 0);
        self.found.offer_settled(task, outside);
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
            let (predicate, excess) =
                (item.predicate, if O::ADDS_EXCESSES { item.excess } else { 0 });
            self.found.taken += 1;
            if predicate == task.grammar.start
                && self.chart().boundaries(id) == [0, task.axioms.end]
            {
                goal = Some(id);
                if !task.is_exhaustive {
                    break;
                }
            }
            let taken = Partner { item: id, rule: 0, is_first_call: false, mark: 0, total, excess };
            tries += 1 + self.expand(task, outside, predicate, taken);
            if tries >= TRIES_PER_CHECK {
                task.budget.check(self.bytes())?;
                tries = 0;
            }
        }
        Ok(goal)
    }

    /// Has to be called before each new input.
    pub fn forget(&mut self) {
        self.found.settled = 0;
    }

    /// Keeps only the final items with one argument, and their derivations. All later runs start
    /// from these, so that their estimates need not allow for anything under them.
    pub fn settle(&mut self) {
        let Found { chart, settled, .. } = &mut self.found;
        let is_known = |&id: &ItemId| (id as usize) < *settled || chart.items[id as usize].is_final;
        *chart = chart.reduced_to(chart.wholes().map(|(id, _)| id).filter(is_known).collect());
        *settled = chart.item_count();
        self.clear();
    }

    /// Gives back the memory that the next run would have reused.
    pub fn shrink(&mut self) {
        (self.lists, self.found.agenda) = Default::default();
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
        let growing = chart.bytes() + agenda.bytes() + size_of_val(&steps[..]) + self.lists.bytes();
        growing + growing / 2
    }

    /// Drops all of the last run but what is settled. Each run begins so.
    pub fn clear(&mut self) {
        let found = &mut self.found;
        if found.settled == 0 {
            found.chart.clear();
        } else if found.chart.item_count() > found.settled {
            found.chart = found.chart.reduced_to((0..found.settled as ItemId).collect());
        }
        found.agenda.clear();
        found.steps.clear();
        (found.taken, found.is_cut) = (0, false);
        self.lists.clear();
    }

    /// Tries every step that has this item and only final ones as calls. Returns how many.
    fn expand(
        &mut self,
        task: &Task<'_>,
        outside: &impl Outside,
        predicate: PredicateId,
        taken: Partner,
    ) -> usize {
        let (Self { found, lists }, joins, index) = (self, task.joins, predicate.index());
        let mut tries = joins.unary[index].len() + joins.active[index].len();
        for &rule in &joins.unary[index] {
            found.apply(task, outside, rule, [taken.item; 2], Source::Unary(rule, taken.item));
        }
        for meeting in &joins.passive[index] {
            let boundaries = found.chart.boundaries(taken.item);
            let list = lists.at(meeting.key(boundaries));
            let taken = Partner { mark: meeting.mark(boundaries), ..taken };
            list.passive.push(taken);
            tries += list.waiting.len();
            for other in &list.waiting {
                found.join(task, outside, other, &taken);
            }
        }
        for join in &joins.active[index] {
            let Some(taken) = found.active(task, outside, join, taken) else { continue };
            let list = lists.at(join.meeting.key(found.chart.boundaries(taken.item)));
            list.waiting.push(taken);
            tries += list.passive.len();
            for other in &list.passive {
                if !found.is_within(task, other.total + taken.excess) {
                    break;
                }
                found.join(task, outside, &taken, other);
            }
        }
        tries
    }
}

impl Found {
    fn offer_settled(&mut self, task: &Task<'_>, outside: &impl Outside) {
        for id in 0..self.settled as ItemId {
            self.chart.items[id as usize].is_final = false;
            let (predicate, boundaries) = (self.chart.predicate(id), self.chart.boundaries(id));
            let Some(estimate) = outside.estimate(predicate, boundaries) else { continue };
            let excess = self.chart.cost(id) - estimate.inside;
            self.chart.items[id as usize].excess = excess;
            if self.is_within(task, excess + estimate.through) {
                self.agenda.push(excess + estimate.through, id);
            }
        }
    }

    #[inline(always)]
    fn is_within(&mut self, task: &Task<'_>, total: Cost) -> bool {
        self.is_cut |= total > task.bound;
        total <= task.bound
    }

    /// The item as the active call of a rule, unless no partner can keep it within the bound.
    #[inline(always)]
    fn active(
        &mut self,
        task: &Task<'_>,
        outside: &impl Outside,
        &Join { rule, is_first_call, probes, meeting }: &Join,
        taken: Partner,
    ) -> Option<Partner> {
        let (boundaries, mut through) =
            (self.chart.boundaries(taken.item), taken.total - taken.excess);
        let in_rule = outside.least_outside_in_rule(rule, usize::from(!is_first_call), boundaries);
        let by_context = if in_rule > 0 { self.chart.cost(taken.item) + in_rule } else { 0 };
        if by_context > task.bound {
            self.is_cut = true;
            return None;
        }
        for probe in probes {
            let least = outside.least_through(probe.argument, probe.ends(boundaries))?;
            through = through.max(if probe.adds_excess { least } else { 0 });
        }
        let (mark, excess) = (meeting.mark(boundaries), taken.excess + outside.excess_of(rule));
        let total = by_context.max(through + excess);
        let active = Partner { rule, is_first_call, mark, total, excess, ..taken };
        self.is_within(task, active.total).then_some(active)
    }

    #[inline(always)]
    fn join(
        &mut self,
        task: &Task<'_>,
        outside: &impl Outside,
        active: &Partner,
        passive: &Partner,
    ) {
        let total = (active.total + passive.excess).max(passive.total + active.excess);
        if active.mark + passive.mark >= 0 && self.is_within(task, total) {
            let calls = match active.is_first_call {
                true => [active.item, passive.item],
                false => [passive.item, active.item],
            };
            self.apply(task, outside, active.rule, calls, Source::Binary(active.rule, calls));
        }
    }

    #[inline(always)]
    fn apply(
        &mut self,
        task: &Task<'_>,
        outside: &impl Outside,
        rule: u32,
        calls: [ItemId; 2],
        source: Source,
    ) {
        let rule = &task.grammar.rules[rule as usize];
        let boundaries = [self.chart.boundaries(calls[0]), self.chart.boundaries(calls[1])];
        let gaps = &task.grammar.predicate(rule.head).gaps;
        if task.joins.layouts[rule.shape.index()].compose(boundaries, gaps, &mut self.head) {
            let second = if source.calls().len() == 2 { self.chart.cost(calls[1]) } else { 0 };
            let below = self.chart.cost(calls[0]) + second;
            self.offer(task, outside, rule.head, MOST_COST.min(below + rule.cost), source);
        }
    }

    /// The item's boundaries are in `self.head`.
    #[inline(always)]
    fn offer(
        &mut self,
        task: &Task<'_>,
        outside: &impl Outside,
        predicate: PredicateId,
        cost: Cost,
        source: Source,
    ) {
        if !self.is_within(task, cost + outside.least_outside(predicate, &self.head)) {
            return;
        }
        let Some(estimate) = outside.estimate(predicate, &self.head) else { return };
        let excess = cost - estimate.inside;
        let total = excess + estimate.through;
        if self.is_within(task, total) {
            self.add(task, Item { predicate, is_final: false, cost, excess, source }, total);
        }
    }

    #[inline]
    fn add(&mut self, task: &Task<'_>, item: Item, total: Cost) {
        let (head, is_better) = self.chart.offer(item, &self.head);
        if is_better {
            self.agenda.push(total, head);
        }
        if task.is_exhaustive {
            self.steps.push(Step { head, source: item.source });
        }
    }
}
