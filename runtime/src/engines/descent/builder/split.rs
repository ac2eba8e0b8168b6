//! Finds the rules that only cut one range in two. They make most steps of most forests.

use std::ops::Range;

use super::Builder;
use super::rows::Subject;
use crate::base::ids::RuleId;
use crate::engines::descent::program::{ActiveRule, CalleeId, Gate, Half, RowAt, Split};
use crate::tables::plan::Part;
use crate::tables::shape::{Boundary, Side, Stage};

/// The boundaries of such a rule.
const FROM: Boundary = 0;
const TO: Boundary = 1;
const CUT: Boundary = 2;

impl Builder<'_> {
    pub(super) fn split(&mut self, id: RuleId, parts: &[CalleeId]) -> Option<(Gate, ActiveRule)> {
        let plan = &self.task.tables.derived.plan;
        let (rule, shape) = (plan.rule(id), plan.shape(plan.rule(id)));
        if !self.program.has_gates || shape.head_boundaries != 2 || !rule.conditions.is_empty() {
            return None;
        }
        let (left, right) = match (&shape.parts[..], shape.stages.len()) {
            ([only], 1) if only[..] == [FROM, TO] => (0, None),
            ([one, other], 2) => match (&one[..], &other[..]) {
                ([FROM, CUT], [CUT, TO]) => (0, Some(1)),
                ([CUT, TO], [FROM, CUT]) => (1, Some(0)),
                _ => return None,
            },
            _ => return None,
        };
        let half = |part: usize| {
            let block = self.program.callees[parts[part] as usize].block?;
            Some(Half { callee: parts[part], block, is_left: part == left })
        };
        let halves = [half(0)?, half(parts.len() - 1)?];
        let ends = self.half_rows(parts[left], Side::End, shape.stages.get(1));
        let starts = match right {
            Some(right) => self.half_rows(parts[right], Side::Start, shape.stages.get(1)),
            None => self.scanned_rows(Subject::Lengths(0..1, Side::Start)),
        };
        let split = Split {
            id,
            lengths: self.lengths(&shape.stages[0], FROM, TO),
            head_rows: self.guide.head_rows(id, 0).map(|rows| self.copy_rows(rows, Side::End)),
            halves,
            part_count: parts.len() as u32,
        };
        Some(([RowAt::by(ends, FROM), RowAt::by(starts, TO)], ActiveRule::Split(split)))
    }

    /// The best that is known of a half, whose end on this side is the cut.
    fn half_rows(&mut self, callee: CalleeId, side: Side, stage: Option<&Stage>) -> u32 {
        let Part::Call(predicate) = self.program.callees[callee as usize].part else {
            return self.scanned_rows(Subject::Scans(callee, side));
        };
        self.guide_rows(predicate, 0, side).unwrap_or_else(|| {
            let (from, to) = if side == Side::End { (FROM, CUT) } else { (CUT, TO) };
            let lengths = stage.map_or(0..u32::MAX, |stage| self.lengths(stage, from, to));
            self.scanned_rows(Subject::Lengths(lengths, side))
        })
    }

    /// What the gaps of a stage leave of `to - from`.
    fn lengths(&self, stage: &Stage, from: Boundary, to: Boundary) -> Range<u32> {
        self.gaps(stage).iter().fold(0..u32::MAX, |Range { start, end }, gap| {
            if (gap.from, gap.to) == (from, to) {
                start.max(gap.least.max(0) as u32)..end
            } else if (gap.from, gap.to) == (to, from) {
                start..end.min((1 - i64::from(gap.least)).max(0) as u32)
            } else {
                start..end
            }
        })
    }
}
