//! The search: for each item, a backtracking walk over the boundaries of each of its rules.
//!
//! A walk that meets a new item is suspended on an explicit stack. Items that are still open are
//! taken to hold for now, and settled when their component closes (Tarjan 1972).

mod split;
mod staged;

use std::ops::Range;

use super::chart::{Chart, ItemId, Truth};
use super::conditions::Conditions;
use super::domains::Cursor;
use super::memo::Memo;
use super::program::{ActiveRule, Callee, CalleeId, Gate, Program};
use super::{Failure, Task, cycles};
use crate::base::budget::Limit;

/// How many candidates are tried between two looks at the budget, if a row is one word long.
const CANDIDATES_PER_CHECK: i32 = 1 << 14;
const LEAST_CANDIDATES_PER_CHECK: i32 = 64;
/// So many candidates that fail take about as long as one item that is new.
const CANDIDATES_PER_ITEM: usize = 4;

#[derive(Default)]
pub struct Stacks {
    frames: Vec<Frame>,
    /// For each frame, the boundaries and then the children of the step that it is building.
    values: Vec<u32>,
    /// For each frame, one for each stage.
    cursors: Vec<Cursor>,
    /// For each frame, the steps that it has found.
    steps: Vec<u32>,
    /// Finished items whose truth depends on one that is still on the stack.
    pending: Vec<ItemId>,
}

impl Stacks {
    fn bytes(&self) -> usize {
        let words = self.values.len() + self.steps.len() + self.pending.len();
        size_of_val(&self.cursors[..]) + 4 * words
    }
}

struct Frame {
    item: ItemId,
    /// The earliest open item that anything below this one has called.
    low: ItemId,
    rule: u32,
    rules_end: u32,
    width: u32,
    values: u32,
    values_end: u32,
    cursors: u32,
    cursors_end: u32,
    steps: u32,
    stage: u16,
    check: u16,
    /// Whether the walk of `rule` has begun, and goes on at that stage and check.
    is_inside: bool,
    /// Whether a step that it has found has an open child.
    is_tentative: bool,
}

/// Why a walk stops.
enum Pause {
    /// This new item has to be searched first.
    Needs(ItemId, CalleeId),
    /// It is time to look at the budget.
    OutOfFuel,
    RuleDone,
    ItemDone,
    /// The item is called under `!` while it is open.
    Circular(ItemId),
}

pub struct Search<'a> {
    pub task: Task<'a>,
    pub program: &'a Program,
    pub memo: &'a mut Memo,
    pub chart: &'a mut Chart,
    pub stacks: &'a mut Stacks,
    pub conditions: Conditions<'a>,
}

impl Search<'_> {
    pub fn run(mut self) -> Result<(), Failure> {
        let mut frames = std::mem::take(&mut self.stacks.frames);
        frames.clear();
        let outcome = self.run_on(&mut frames);
        self.stacks.frames = frames;
        outcome
    }

    fn run_on(&mut self, frames: &mut Vec<Frame>) -> Result<(), Failure> {
        self.stacks.steps.clear();
        self.stacks.pending.clear();
        let (root, _) =
            self.memo.any(self.chart, self.program, 0, &[0, self.task.input.lattice.end()]);
        frames.push(self.enter(root, &self.program.callees[0], 0, 0));
        // One candidate may take a look at every word of a row, or at every token.
        let full_tank = (CANDIDATES_PER_CHECK / self.task.input.layout.words as i32)
            .max(LEAST_CANDIDATES_PER_CHECK);
        let (mut fuel, mut candidates) = (full_tank, 0);
        while let Some((frame, below)) = frames.split_last_mut() {
            fuel -= 1;
            if fuel <= 0 {
                candidates += (full_tank - fuel) as usize;
                fuel = full_tank;
                let work = self.chart.work().max(candidates / CANDIDATES_PER_ITEM);
                self.task.budget.check_pace(work, self.task.input.layout.positions)?;
                self.check_budget(size_of_val(below))?;
            }
            match self.resume(frame, &mut fuel) {
                Pause::OutOfFuel | Pause::RuleDone => {}
                Pause::Needs(item, callee) => {
                    let callee = &self.program.callees[callee as usize];
                    if callee.part.call().is_some() {
                        let next = self.enter(item, callee, frame.values_end, frame.cursors_end);
                        frames.push(next);
                    } else {
                        self.scan(item, callee);
                    }
                }
                Pause::ItemDone => {
                    self.finish(frame)?;
                    if let Some(parent) = below.last_mut() {
                        parent.low = parent.low.min(frame.low);
                    }
                    frames.pop();
                }
                Pause::Circular(called) => {
                    let stack: Vec<ItemId> = frames.iter().map(|frame| frame.item).collect();
                    let Self { task, program, chart, .. } = self;
                    return Err(cycles::circular_negation(task, program, chart, &stack, called));
                }
            }
        }
        Ok(())
    }

    fn check_budget(&self, more_bytes: usize) -> Result<(), Limit> {
        let bytes = self.chart.bytes() + self.memo.bytes() + self.stacks.bytes();
        self.task.budget.check(bytes + more_bytes)
    }

    /// Decides the item of a terminal.
    #[inline]
    fn scan(&mut self, item: ItemId, callee: &Callee) {
        let range = self.chart.boundaries(item, 2);
        let range = (range[0], range[1]);
        let steps = &mut self.stacks.steps;
        let start = steps.len();
        let found = self.program.scan(callee, self.task.input.lattice, range, steps);
        self.chart.truth[item as usize] = if found == 0 { Truth::Fails } else { Truth::Holds };
        self.chart.set_steps(item, &steps[start..]);
        steps.truncate(start);
    }

    #[inline(always)]
    fn enter(&mut self, item: ItemId, callee: &Callee, values: u32, cursors: u32) -> Frame {
        let stacks = &mut *self.stacks;
        let (values_end, cursors_end) = (values + callee.values, cursors + callee.stages);
        if stacks.values.len() < values_end as usize {
            stacks.values.resize(values_end as usize, 0);
        }
        if stacks.cursors.len() < cursors_end as usize {
            stacks.cursors.resize(cursors_end as usize, Cursor::default());
        }
        let heads = stacks.values[values as usize..].as_chunks_mut::<2>().0;
        // Only damaged tables ask for a range that ends before it starts.
        let mut is_forward = true;
        for (head, range) in
            heads.iter_mut().zip(self.chart.boundaries(item, callee.width).as_chunks().0)
        {
            *head = *range;
            is_forward &= range[0] <= range[1];
        }
        Frame {
            item,
            low: ItemId::MAX,
            rule: if is_forward { callee.members.start } else { callee.members.end },
            rules_end: callee.members.end,
            width: callee.width,
            values,
            values_end,
            cursors,
            cursors_end,
            steps: stacks.steps.len() as u32,
            stage: 0,
            check: 0,
            is_inside: false,
            is_tentative: false,
        }
    }

    #[inline(always)]
    fn finish(&mut self, frame: &Frame) -> Result<(), Limit> {
        let Stacks { steps, pending, .. } = self.stacks;
        if steps.len() == frame.steps as usize {
            self.chart.truth[frame.item as usize] = Truth::Fails;
        } else {
            self.chart.set_steps(frame.item, &steps[frame.steps as usize..]);
            steps.truncate(frame.steps as usize);
            if frame.is_tentative {
                pending.push(frame.item);
            } else {
                self.chart.truth[frame.item as usize] = Truth::Holds;
            }
        }
        if frame.low >= frame.item && pending.last().is_some_and(|&last| last >= frame.item) {
            return self.settle(frame.item);
        }
        Ok(())
    }

    /// Decides the component that began with this item.
    #[inline(never)]
    fn settle(&mut self, first: ItemId) -> Result<(), Limit> {
        let pending = &self.stacks.pending;
        let start = pending.iter().rposition(|&item| item < first).map_or(0, |at| at + 1);
        let bytes = cycles::bytes_to_settle(self.chart, &pending[start..]);
        if bytes > 1 << 20 {
            self.check_budget(bytes)?;
        }
        cycles::settle(self.chart, &pending[start..]);
        self.stacks.pending.truncate(start);
        Ok(())
    }

    /// Goes on with the frame's walk until it needs a new item or has tried everything.
    #[inline(always)]
    fn resume(&mut self, frame: &mut Frame, fuel: &mut i32) -> Pause {
        let program = self.program;
        loop {
            if !frame.is_inside {
                let gates = &program.gates[frame.rule as usize..frame.rules_end as usize];
                let head = &self.stacks.values[frame.values as usize..][..frame.width as usize];
                let Some(skipped) = self.first_open(gates, head) else { return Pause::ItemDone };
                frame.rule += skipped as u32;
                *fuel -= 1;
            }
            let pause = match &program.rules[frame.rule as usize] {
                ActiveRule::Split(rule) => self.split(rule, frame, fuel),
                ActiveRule::Staged(rule) => self.staged(rule, frame, fuel),
            };
            frame.is_inside = !matches!(pause, Pause::RuleDone);
            frame.rule += u32::from(!frame.is_inside);
            if frame.is_inside || *fuel <= 0 {
                return pause;
            }
        }
    }

    #[inline(always)]
    fn first_open(&self, gates: &[Gate], head: &[u32]) -> Option<usize> {
        let layout = self.task.input.layout;
        let meets = |gate: &Gate, offset: usize| self.program.passing(gate, head, offset) != 0;
        if layout.words == 1 || !self.program.has_gates {
            return gates.iter().position(|gate| meets(gate, 0));
        }
        let within = self.words_within(head);
        gates.iter().position(|gate| within.clone().any(|word| meets(gate, word * layout.stride)))
    }

    /// The words of a row in which the boundaries of a rule with this head can lie.
    #[inline(always)]
    fn words_within(&self, head: &[u32]) -> Range<usize> {
        match *head {
            [from, to] if self.task.tables.derived.plan.is_simple => {
                from as usize / 64..to as usize / 64 + 1
            }
            _ => 0..self.task.input.layout.words,
        }
    }
}
