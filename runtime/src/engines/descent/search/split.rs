//! The walk of a rule that cuts one range in two: one pass over the bits that two rows share.

use super::{Frame, Pause, Search};
use crate::base::ids::Position;
use crate::engines::descent::chart::Truth;
use crate::engines::descent::domains::Cursor;
use crate::engines::descent::program::{Half, Split};

impl Half {
    /// Its slot for a cut at 0, and how far on that is for each later cut.
    #[inline(always)]
    fn slots(self, from: Position, to: Position) -> (usize, usize) {
        let [from, to] = self.range(from, 0, to);
        (self.block.slot(from, to), if self.is_left { 1 } else { self.block.row_length as usize })
    }
}

impl Search<'_> {
    #[inline(always)]
    pub(super) fn split(&mut self, rule: &Split, frame: &mut Frame, fuel: &mut i32) -> Pause {
        let (words, layout) = (&self.program.words[..], self.task.input.layout);
        let head = &self.stacks.values[frame.values as usize..][..2];
        let (from, to) = (head[0], head[1]);
        let [ends, starts] = &self.program.gates[frame.rule as usize];
        let cuts = |word: u32| {
            let offset = word as usize * layout.stride;
            words[(ends.base + from) as usize + offset]
                & words[(starts.base + to) as usize + offset]
        };
        let Cursor { mut bits, mut word, .. } = if frame.is_inside {
            self.stacks.cursors[frame.cursors as usize]
        } else if rule.admits(self.program, layout, from, to) {
            Cursor { bits: cuts(from / 64), word: from / 64, last: to }
        } else {
            return Pause::RuleDone;
        };
        let (dense, truth) = (&self.memo.dense[..], &self.chart.truth[..]);
        let steps = &mut self.stacks.steps;
        let [(first, first_step), (second, second_step)] =
            [rule.halves[0].slots(from, to), rule.halves[1].slots(from, to)];
        loop {
            while bits != 0 {
                let cut = word * 64 + bits.trailing_zeros();
                let one = dense[first + cut as usize * first_step];
                let other = dense[second + cut as usize * second_step];
                let truths = (truth[one as usize], truth[other as usize]);
                let mut is_open = false;
                if truths != (Truth::Holds, Truth::Holds) {
                    // The second half is not asked about where the first fails.
                    if truths.0 == Truth::Open {
                        frame.low = frame.low.min(one);
                    }
                    match truths {
                        (Truth::Fails, _) | (Truth::Holds | Truth::Open, Truth::Fails) => {
                            bits &= bits - 1;
                            *fuel -= 1;
                            continue;
                        }
                        (Truth::Unmet, _) | (_, Truth::Unmet) => {
                            self.stacks.cursors[frame.cursors as usize] =
                                Cursor { bits, word, last: to };
                            let half = rule.halves[usize::from(truths.0 != Truth::Unmet)];
                            let range = half.range(from, cut, to);
                            let (item, _) =
                                self.memo.in_block(self.chart, half.callee, half.block, range);
                            return Pause::Needs(item, half.callee);
                        }
                        (_, Truth::Open) => frame.low = frame.low.min(other),
                        (_, Truth::Holds) => {}
                    }
                    (is_open, frame.is_tentative) = (true, true);
                }
                steps.extend_from_slice(&[rule.id.0, rule.part_count, one, other]);
                steps.truncate(steps.len() - 2 + rule.part_count as usize);
                if self.task.stops_at_first && !is_open {
                    return Pause::ItemDone;
                }
                bits &= bits - 1;
                *fuel -= 1;
            }
            if word >= to / 64 {
                return Pause::RuleDone;
            }
            word += 1;
            bits = cuts(word);
        }
    }
}
