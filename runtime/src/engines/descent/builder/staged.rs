//! Resolves the stages of any rule.

use super::Builder;
use super::rows::{OPEN, Subject, add_mask};
use crate::base::ids::RuleId;
use crate::engines::descent::program::{
    ActiveCheck, ActiveRule, ActiveStage, CalleeId, Gate, Row, RowAt, Span, Staged,
};
use crate::model::grammar::Test;
use crate::tables::plan::{Part, Rule};
use crate::tables::shape::{Boundary, Check, Gap, Link, LinkSource, Side, Stage};

impl Builder<'_> {
    pub(super) fn staged(
        &mut self,
        callee: usize,
        id: RuleId,
        parts: &[CalleeId],
    ) -> (Gate, ActiveRule) {
        let plan = &self.task.tables.derived.plan;
        let (rule, shape) = (plan.rule(id), plan.shape(plan.rule(id)));
        let first_child = shape.boundary_count() as u16;
        let children = first_child..first_child + rule.parts.len() as u16;
        let owner = &mut self.program.callees[callee];
        owner.values = owner.values.max(children.end.into());
        owner.stages = owner.stages.max(shape.stages.len() as u32);
        let first_stage = self.program.stages.len();
        for (index, stage) in shape.stages.iter().enumerate() {
            let binds = (index > 0).then(|| shape.head_boundaries + index as u16 - 1);
            let (lower, upper) = self.add_gaps(stage, binds);
            let rows_start = self.program.rows.len();
            if index == 0 {
                self.add_head_rows(id, shape.head_boundaries / 2);
            }
            for link in &stage.links {
                let row = self.row(rule, parts, link);
                self.program.rows.extend(row);
            }
            let checks_start = self.program.checks.len();
            for &check in &stage.checks {
                let check = self.check(rule, parts, check, first_child);
                self.program.checks.push(check);
            }
            self.program.stages.push(ActiveStage {
                lower,
                upper,
                rows: Span::since(rows_start, &self.program.rows),
                checks: Span::since(checks_start, &self.program.checks),
                has_equations: self.is_measured && !stage.equations.is_empty(),
            });
        }
        let stages = Span::since(first_stage, &self.program.stages);
        let last_visible_stage = shape.last_visible_stage;
        let staged = Staged { id, shape: rule.shape, stages, last_visible_stage, children };
        (self.gate(stages), ActiveRule::Staged(staged))
    }

    /// Two rows of the first boundary that the rule binds or, if it binds none, one of its head.
    fn gate(&mut self, stages: Span) -> Gate {
        let (program, stride) = (&*self.program, self.task.input.layout.stride);
        let stages = stages.of(&program.stages);
        let rows = stages.get(1).unwrap_or(&stages[0]).rows.of(&program.rows).iter();
        let mut rows = rows.filter(|row| program.has_gates && row.plane as usize == stride);
        let open = RowAt::fixed(OPEN);
        match (rows.next().copied(), rows.next()) {
            (None, _) => [open; 2],
            (Some(row), _) if stages.len() == 1 => {
                let itself = self.scanned_rows(Subject::Lengths(0..1, Side::Start));
                [row.at, RowAt::by(itself, row.boundary)]
            }
            (Some(row), other) => [row.at, other.map_or(open, |other| other.at)],
        }
    }

    pub(super) fn gaps<'s>(&self, stage: &'s Stage) -> &'s [Gap] {
        if self.is_measured { &stage.measured_gaps } else { &stage.gaps }
    }

    fn add_gaps(&mut self, stage: &Stage, binds: Option<Boundary>) -> (Span, Span) {
        let gaps = self.gaps(stage);
        let mut add = |starts_there: bool| {
            let start = self.program.gaps.len();
            let fitting = gaps.iter().filter(|gap| (Some(gap.from) == binds) == starts_there);
            self.program.gaps.extend(fitting);
            Span::since(start, &self.program.gaps)
        };
        (add(false), add(true))
    }

    fn check(
        &mut self,
        rule: &Rule,
        parts: &[CalleeId],
        check: Check,
        first_child: u16,
    ) -> ActiveCheck {
        let start = self.program.boundaries.len();
        match check {
            Check::Part(part) => {
                let (callee, child) = (parts[usize::from(part)], first_child + part);
                let all = &self.task.tables.derived.plan.shape(rule).parts[usize::from(part)];
                match (&all[..], self.program.callees[callee as usize].block) {
                    (&[a, b], Some(block)) => {
                        ActiveCheck::Dense { callee, block, ends: [a, b], child }
                    }
                    (&[a, b, c, d], _) => ActiveCheck::Binary { callee, ends: [a, b, c, d], child },
                    _ => {
                        self.program.boundaries.extend(all);
                        let boundaries = Span::since(start, &self.program.boundaries);
                        ActiveCheck::Wide { callee, boundaries, child }
                    }
                }
            }
            Check::Condition(index) => {
                let condition = &rule.conditions[usize::from(index)];
                let Some(predicate) = condition.negated_predicate() else {
                    return ActiveCheck::BuiltIn { condition: index };
                };
                self.program.boundaries.extend(condition.boundaries());
                let boundaries = Span::since(start, &self.program.boundaries);
                let callee = self.callee(Part::Call(predicate), None, None);
                ActiveCheck::Negative { callee, boundaries }
            }
        }
    }

    fn add_head_rows(&mut self, rule: RuleId, arity: u16) {
        for argument in 0..arity {
            if let Some(rows) = self.guide.head_rows(rule, argument.into()) {
                let base = self.copy_rows(rows, Side::End);
                let row = self.guide_row(base, 2 * argument + 1, Some(2 * argument));
                self.program.rows.push(row);
            }
        }
    }

    /// The row behind a link, unless nothing is known.
    fn row(&mut self, rule: &Rule, parts: &[CalleeId], link: &Link) -> Option<Row> {
        let mask = match link.source {
            LinkSource::Part { part, argument } => match rule.parts[usize::from(part)] {
                Part::Call(predicate) => {
                    let base = self.guide_rows(predicate, argument, link.side)?;
                    return Some(self.guide_row(base, link.boundary, link.other));
                }
                Part::Terminal(_) => {
                    self.scanned_rows(Subject::Mask(parts[usize::from(part)], link.side))
                }
            },
            LinkSource::Condition(index) => {
                let (Test::First(set) | Test::Last(set)) =
                    &rule.conditions[usize::from(index)].test
                else {
                    return None;
                };
                let input = self.task.input;
                let scans = set.terminals.iter().flat_map(|id| &input.scans[id.index()]);
                add_mask(&mut self.program.words, input.layout.words, scans, link.side)
            }
        };
        Some(Row { at: RowAt::fixed(mask), plane: 1, boundary: link.boundary })
    }

    fn guide_row(&self, base: u32, boundary: Boundary, other: Option<Boundary>) -> Row {
        let layout = self.task.input.layout;
        let union = RowAt::fixed(base + layout.union_row() as u32);
        let at = other.map_or(union, |other| RowAt::by(base, other));
        Row { at, plane: layout.stride as u32, boundary }
    }
}
