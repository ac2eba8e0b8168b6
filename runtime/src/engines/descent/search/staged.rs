//! The walk of any rule: each stage binds one boundary, and checks what can be decided by then.

use smallvec::SmallVec;

use super::{Frame, Pause, Search, Stacks};
use crate::base::ids::Position;
use crate::engines::descent::chart::Truth;
use crate::engines::descent::domains::Domains;
use crate::engines::descent::program::{ActiveCheck, Span, Staged};
use crate::forest::push_step;

impl Search<'_> {
    #[inline(always)]
    pub(super) fn staged(&mut self, rule: &Staged, frame: &mut Frame, fuel: &mut i32) -> Pause {
        let Self { program, memo, chart, task, .. } = self;
        let Stacks { values, cursors, steps, .. } = &mut *self.stacks;
        let values = &mut values[frame.values as usize..frame.values_end as usize];
        let cursors = &mut cursors[frame.cursors as usize..frame.cursors_end as usize];
        let (domains, stages) = (Domains { program, task }, rule.stages.of(&program.stages));
        let (mut stage, mut first_check) = if frame.is_inside {
            (usize::from(frame.stage), usize::from(frame.check))
        } else if domains.admits_head(rule, &stages[0], values) {
            (0, 0)
        } else {
            return Pause::RuleDone;
        };
        loop {
            let checks = stages[stage].checks.of(&program.checks);
            let mut passed = true;
            for (index, check) in checks.iter().enumerate().skip(first_check) {
                let value = |boundary: u16| values[usize::from(boundary)];
                let positions = |span: Span| -> SmallVec<[Position; 16]> {
                    span.of(&program.boundaries).iter().copied().map(value).collect()
                };
                let ((item, is_new), child) = match *check {
                    ActiveCheck::Dense { callee, block, ends: [a, b], child } => {
                        (memo.in_block(chart, callee, block, [value(a), value(b)]), Some(child))
                    }
                    ActiveCheck::Binary { callee, ends: [a, b, c, d], child } => {
                        let positions = [value(a), value(b), value(c), value(d)];
                        (memo.by_hash(chart, callee, &positions), Some(child))
                    }
                    ActiveCheck::Wide { callee, boundaries, child } => {
                        (memo.any(chart, program, callee, &positions(boundaries)), Some(child))
                    }
                    ActiveCheck::Negative { callee, boundaries } => {
                        (memo.any(chart, program, callee, &positions(boundaries)), None)
                    }
                    ActiveCheck::BuiltIn { condition } => {
                        let conditions = &task.tables.derived.plan.rule(rule.id).conditions;
                        passed = self.conditions.holds(&conditions[usize::from(condition)], values);
                        if passed { continue } else { break }
                    }
                };
                if is_new {
                    (frame.stage, frame.check) = (stage as u16, index as u16);
                    return Pause::Needs(item, chart.items[item as usize].callee);
                }
                let truth = chart.truth[item as usize];
                passed = match child {
                    Some(child) => {
                        values[usize::from(child)] = item;
                        if truth == Truth::Open {
                            frame.low = frame.low.min(item);
                        }
                        truth != Truth::Fails
                    }
                    None if truth == Truth::Open => return Pause::Circular(item),
                    None => truth == Truth::Fails,
                };
                if !passed {
                    break;
                }
            }
            first_check = 0;
            if passed && stage + 1 < stages.len() {
                stage += 1;
                cursors[stage] = domains.open(rule, &stages[stage], stage, values);
            } else if passed {
                let children = &values[rule.children.start.into()..rule.children.end.into()];
                push_step(steps, rule.id.0, children);
                // Only a frame that has met an open item can have one for a child.
                let is_open = |&child: &u32| chart.truth[child as usize] == Truth::Open;
                if frame.low != u32::MAX && children.iter().any(is_open) {
                    frame.is_tentative = true;
                } else if task.stops_at_first {
                    return Pause::ItemDone;
                }
                stage = rule.last_visible_stage.into();
            }
            loop {
                if stage == 0 {
                    return Pause::RuleDone;
                }
                if let Some(position) = domains.next(&mut cursors[stage], &stages[stage], values) {
                    values[frame.width as usize + stage - 1] = position;
                    break;
                }
                stage -= 1;
            }
            *fuel -= 1;
            if *fuel <= 0 {
                (frame.stage, frame.check) = (stage as u16, 0);
                return Pause::OutOfFuel;
            }
        }
    }
}
