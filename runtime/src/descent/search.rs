//! The search: for each item, a backtracking walk over the boundaries of each of its rules.
//!
//! A walk that meets a new item is suspended on an explicit stack. Items that are still open are
//! taken to hold for now, and settled when their component closes (Tarjan 1972).

use super::chart::{Chart, ItemId, Truth};
use super::conditions::Conditions;
use super::domains::{Cursor, Domains};
use super::memo::Memo;
use super::program::{ActiveCheck, Program};
use super::{Failure, Task, cycles};
use crate::forest::push_step;
use crate::tables::plan::{Kind, Part};

/// How many candidates are tried between two looks at the budget.
const CANDIDATES_PER_CHECK: u32 = 4096;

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
    /// The steps of a terminal.
    tokens: Vec<u32>,
}

impl Stacks {
    fn bytes(&self) -> usize {
        let words = self.values.len() + self.steps.len() + self.pending.len();
        size_of_val(&self.frames[..]) + size_of_val(&self.cursors[..]) + 4 * words
    }
}

#[derive(Clone, Copy)]
struct Frame {
    item: ItemId,
    /// The earliest open item that anything below this one has called.
    low: ItemId,
    rule: u32,
    rules_end: u32,
    width: u32,
    stage: u16,
    /// The check to go on with, or `None` before a rule has been entered.
    check: Option<u16>,
    values: u32,
    values_end: u32,
    cursors: u32,
    cursors_end: u32,
    steps: u32,
    /// Whether a step that it has found has an open child.
    is_tentative: bool,
}

enum Pause {
    /// This new item has to be searched first.
    Needs(ItemId),
    /// It is time to look at the budget.
    OutOfFuel,
    Finished,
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
        self.stacks.frames.clear();
        self.stacks.steps.clear();
        self.stacks.pending.clear();
        let (root, _) = self.memo.unary(self.chart, 0, 0, self.task.input.lattice.end());
        let mut frame = self.enter(root, 0, 0);
        let mut fuel = CANDIDATES_PER_CHECK;
        loop {
            if fuel == 0 {
                fuel = CANDIDATES_PER_CHECK;
                self.task
                    .budget
                    .check(self.chart.bytes() + self.memo.bytes() + self.stacks.bytes())?;
            }
            fuel -= 1;
            match self.resume(&mut frame, &mut fuel)? {
                Pause::OutOfFuel => {}
                Pause::Needs(item) => {
                    if !self.scan(item) {
                        self.stacks.frames.push(frame);
                        frame = self.enter(item, frame.values_end, frame.cursors_end);
                    }
                }
                Pause::Finished => {
                    self.finish(&frame);
                    let Some(parent) = self.stacks.frames.pop() else { return Ok(()) };
                    frame = Frame { low: parent.low.min(frame.low), ..parent };
                }
            }
        }
    }

    /// Decides the item if it is a terminal.
    #[inline]
    fn scan(&mut self, item: ItemId) -> bool {
        let callee = &self.program.callees[self.chart.items[item as usize].callee as usize];
        let Part::Terminal(_) = callee.part else { return false };
        let range = self.chart.boundaries(item, 2);
        let range = (range[0], range[1]);
        let steps = &mut self.stacks.tokens;
        steps.clear();
        if self.task.input.lattice.is_chain() {
            // The terminal's row has let the range through, and only one token lies there.
            steps.extend([range.0, 0]);
        } else {
            let scans = callee.members.of(&self.program.scans);
            let later = &scans[scans.partition_point(|scan| (scan.from, scan.to) < range)..];
            let exact = later.iter().take_while(|scan| (scan.from, scan.to) == range);
            steps.extend(exact.flat_map(|scan| [scan.token.0, 0]));
        }
        self.chart.truth[item as usize] =
            if steps.is_empty() { Truth::Fails } else { Truth::Holds };
        self.chart.set_steps(item, steps);
        true
    }

    #[inline]
    fn enter(&mut self, item: ItemId, values: u32, cursors: u32) -> Frame {
        let callee = &self.program.callees[self.chart.items[item as usize].callee as usize];
        let stacks = &mut *self.stacks;
        let (values_end, cursors_end) =
            (values as usize + callee.values, cursors as usize + callee.stages);
        if stacks.values.len() < values_end {
            stacks.values.resize(values_end, 0);
        }
        if stacks.cursors.len() < cursors_end {
            stacks.cursors.resize(cursors_end, Cursor::default());
        }
        for (value, &at) in stacks.values[values as usize..]
            .iter_mut()
            .zip(self.chart.boundaries(item, callee.width))
        {
            *value = at;
        }
        Frame {
            item,
            low: ItemId::MAX,
            rule: callee.members.start,
            rules_end: callee.members.end,
            width: callee.width as u32,
            stage: 0,
            check: None,
            values,
            values_end: values_end as u32,
            cursors,
            cursors_end: cursors_end as u32,
            steps: stacks.steps.len() as u32,
            is_tentative: false,
        }
    }

    #[inline]
    fn finish(&mut self, frame: &Frame) {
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
            let first = pending.iter().rposition(|&item| item < frame.item).map_or(0, |at| at + 1);
            cycles::settle(self.chart, &pending[first..]);
            pending.truncate(first);
        }
    }

    /// Goes on with the frame's walk until it needs a new item or has tried everything.
    #[inline]
    fn resume(&mut self, frame: &mut Frame, fuel: &mut u32) -> Result<Pause, Failure> {
        let program = self.program;
        let Stacks { frames, values, cursors, steps, .. } = &mut *self.stacks;
        let values = &mut values[frame.values as usize..frame.values_end as usize];
        let cursors = &mut cursors[frame.cursors as usize..frame.cursors_end as usize];
        let domains = Domains { program, task: &self.task };
        let mut resumed_at = frame.check;
        while frame.rule < frame.rules_end {
            let rule = &program.rules[frame.rule as usize];
            let stages =
                &program.stages[rule.first_stage as usize..][..=usize::from(rule.last_stage)];
            let (mut stage, mut first_check) = match resumed_at.take() {
                Some(check) => (usize::from(frame.stage), usize::from(check)),
                None if domains.admits_head(rule, &stages[0], values) => (0, 0),
                None => {
                    frame.rule += 1;
                    continue;
                }
            };
            'walk: loop {
                let checks = stages[stage].checks.of(&program.checks);
                let mut passed = true;
                for (index, &check) in checks.iter().enumerate().skip(first_check) {
                    let value = |boundary: u16| values[usize::from(boundary)];
                    let ((item, is_new), child) = match check {
                        ActiveCheck::Unary { callee, from, to, child } => (
                            self.memo.unary(self.chart, callee, value(from), value(to)),
                            Some(child),
                        ),
                        ActiveCheck::Wide { callee, boundaries, child } => {
                            let boundaries = boundaries.of(&program.boundaries);
                            (self.memo.at(self.chart, callee, boundaries, values), Some(child))
                        }
                        ActiveCheck::Negative { callee, boundaries } => {
                            let boundaries = boundaries.of(&program.boundaries);
                            (self.memo.at(self.chart, callee, boundaries, values), None)
                        }
                        ActiveCheck::BuiltIn { condition } => {
                            let conditions =
                                &self.task.tables.derived.plan.rule(rule.id).conditions;
                            passed =
                                self.conditions.holds(&conditions[usize::from(condition)], values);
                            if passed { continue } else { break }
                        }
                    };
                    if is_new {
                        (frame.stage, frame.check) = (stage as u16, Some(index as u16));
                        return Ok(Pause::Needs(item));
                    }
                    let truth = self.chart.truth[item as usize];
                    passed = match child {
                        Some(child) => {
                            values[usize::from(child)] = item;
                            if truth == Truth::Open {
                                frame.low = frame.low.min(item);
                            }
                            truth != Truth::Fails
                        }
                        None if truth == Truth::Open => {
                            let stack =
                                frames.iter().chain([&*frame]).map(|frame| frame.item).collect();
                            return Err(circular_negation(
                                &self.task, program, self.chart, stack, item,
                            ));
                        }
                        None => truth == Truth::Fails,
                    };
                    if !passed {
                        break;
                    }
                }
                first_check = 0;
                if passed && stage < usize::from(rule.last_stage) {
                    stage += 1;
                    cursors[stage] = domains.open(rule, &stages[stage], stage, values);
                } else if passed {
                    let children = &values[rule.children.start.into()..rule.children.end.into()];
                    push_step(steps, rule.id.0, children);
                    // Only a frame that has met an open item can have one for a child.
                    let is_open = |&child: &u32| self.chart.truth[child as usize] == Truth::Open;
                    if frame.low != ItemId::MAX && children.iter().any(is_open) {
                        frame.is_tentative = true;
                    } else if self.task.stops_at_first {
                        return Ok(Pause::Finished);
                    }
                    stage = rule.last_visible_stage.into();
                }
                loop {
                    if stage == 0 {
                        break 'walk;
                    }
                    if let Some(position) =
                        domains.next(&mut cursors[stage], &stages[stage], values)
                    {
                        values[frame.width as usize + stage - 1] = position;
                        break;
                    }
                    stage -= 1;
                }
                if *fuel == 0 {
                    (frame.stage, frame.check) = (stage as u16, Some(0));
                    return Ok(Pause::OutOfFuel);
                }
                *fuel -= 1;
            }
            frame.rule += 1;
        }
        Ok(Pause::Finished)
    }
}

#[cold]
fn circular_negation(
    task: &Task<'_>,
    program: &Program,
    chart: &Chart,
    stack: Vec<ItemId>,
    called: ItemId,
) -> Failure {
    let in_users_terms = |item: ItemId| {
        let callee = &program.callees[chart.items[item as usize].callee as usize];
        let predicate = callee.part.call()?;
        let is_users = task.tables.derived.plan.predicate(predicate).kind == Kind::User;
        is_users.then(|| (predicate, chart.boundaries(item, callee.width).to_vec()))
    };
    let cycle = cycles::cycle_through(chart, &stack, called);
    Failure::CircularNegation(cycle.into_iter().filter_map(in_users_terms).collect())
}
