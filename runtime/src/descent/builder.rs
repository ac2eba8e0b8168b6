//! Builds the program for one input, from the plan, the word filter and the guide.

use rustc_hash::FxHashMap;

use super::Task;
use super::program::{
    ActiveCheck, ActiveRule, ActiveStage, Callee, CalleeId, Pin, Program, Row, Span,
};
use crate::budget::Limit;
use crate::grammar::Test;
use crate::guide::Guide;
use crate::ids::{ClauseId, PredicateId, RuleId, TerminalId};
use crate::lexer::Scan;
use crate::rows::bit;
use crate::tables::lexicon::Anchor;
use crate::tables::plan::{Kind, Part, Rule};
use crate::tables::shape::{Boundary, Check, Link, LinkSource, Side, Stage};

impl Program {
    pub fn build(&mut self, task: Task<'_>, guide: &dyn Guide) -> Result<(), Limit> {
        self.clear();
        let mut builder = Builder {
            program: self,
            task,
            guide,
            is_measured: task.input.lattice.is_measured(),
            callees: FxHashMap::default(),
            copied_rows: FxHashMap::default(),
        };
        builder.callee(Part::Call(task.start), None, None);
        let mut next = 0;
        while let Some(callee) = builder.program.callees.get(next) {
            if let Part::Call(predicate) = callee.part {
                builder.add_rules(next, predicate)?;
            }
            next += 1;
        }
        Ok(())
    }
}

/// What a row in [`Program::words`] is about.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Subject {
    Argument(PredicateId, u16),
    Terminal(CalleeId),
}

struct Builder<'a> {
    program: &'a mut Program,
    task: Task<'a>,
    guide: &'a dyn Guide,
    is_measured: bool,
    callees: FxHashMap<(Part, Pin, Option<ClauseId>), CalleeId>,
    copied_rows: FxHashMap<(Subject, Side), u32>,
}

impl Builder<'_> {
    /// `clause` is the one that the calling rule completes.
    fn callee(&mut self, part: Part, pin: Pin, clause: Option<ClauseId>) -> CalleeId {
        let Task { tables, input, .. } = self.task;
        let anchor = match (part, &tables.model.lexicon) {
            (Part::Terminal(terminal), Some(lexicon)) => lexicon.anchors[terminal.index()],
            _ => None,
        };
        let is_tied_piece =
            |predicate| tables.derived.plan.predicate(predicate).kind == Kind::TiedPiece;
        let pin = pin.filter(|_| anchor.is_some() || part.call().is_some_and(is_tied_piece));
        let clause = clause.filter(|_| anchor.is_some() && input.has_tree_sets());
        if let Some(&known) = self.callees.get(&(part, pin, clause)) {
            return known;
        }
        let (width, members) = match part {
            Part::Call(predicate) => {
                (2 * tables.derived.plan.predicate(predicate).arity, Span::default())
            }
            Part::Terminal(terminal) => (2, self.add_scans(terminal, anchor, pin, clause)),
        };
        let id = self.program.callees.len() as CalleeId;
        self.program.callees.push(Callee { part, pin, width, members, values: width, stages: 0 });
        self.callees.insert((part, pin, clause), id);
        id
    }

    fn add_scans(
        &mut self,
        terminal: TerminalId,
        anchor: Option<Anchor>,
        pin: Pin,
        clause: Option<ClauseId>,
    ) -> Span {
        let input = self.task.input;
        let tuples =
            anchor.and_then(|anchor| Some((input.tuples.get(&anchor.class)?, anchor.place)));
        let tuple = tuples
            .map(|(tuples, place)| (&tuples[pin.map_or(0, |(_, tuple)| tuple as usize)], place));
        let fits = |scan: &&Scan| {
            let anchors = tuple.map_or(std::slice::from_ref(&scan.token), |(tuple, _)| tuple);
            tuple.is_none_or(|(tuple, place)| tuple[usize::from(place)] == scan.token)
                && clause.is_none_or(|clause| input.allows(clause, anchors))
        };
        let start = self.program.scans.len();
        self.program.scans.extend(input.scans[terminal.index()].iter().filter(fits));
        Span::since(start, &self.program.scans)
    }

    fn add_rules(&mut self, callee: usize, predicate: PredicateId) -> Result<(), Limit> {
        let Task { tables, input, selection, budget, .. } = self.task;
        let start = self.program.rules.len();
        for id in tables.derived.plan.rules_of(predicate) {
            if !selection.contains(id) || !self.guide.keeps(id) {
                continue;
            }
            let tuples =
                tables.derived.plan.rule(id).tie.map(|class| (class, &input.tuples[&class]));
            match tuples {
                Some((class, tuples)) if tuples.len() > 1 => {
                    for tuple in 0..tuples.len() {
                        self.add_rule(callee, id, Some((class, tuple as u32)));
                        budget.check(self.program.bytes())?;
                    }
                }
                _ => self.add_rule(callee, id, self.program.callees[callee].pin),
            }
            if !budget.has_room_for(self.program.bytes()) {
                return budget.check(self.program.bytes());
            }
        }
        self.program.callees[callee].members = Span::since(start, &self.program.rules);
        Ok(())
    }

    fn add_rule(&mut self, callee: usize, id: RuleId, pin: Pin) {
        let plan = &self.task.tables.derived.plan;
        let rule = plan.rule(id);
        let shape = plan.shape(rule);
        let first_child = shape.boundary_count() as u16;
        let children = first_child..first_child + rule.parts.len() as u16;
        let parts: smallvec::SmallVec<[CalleeId; 4]> =
            rule.parts.iter().map(|&part| self.callee(part, pin, rule.clause())).collect();
        let owner = &mut self.program.callees[callee];
        owner.values = owner.values.max(children.end.into());
        owner.stages = owner.stages.max(shape.stages.len());
        self.program.rules.push(ActiveRule {
            id,
            shape: rule.shape,
            first_stage: self.program.stages.len() as u32,
            last_stage: shape.stages.len() as u16 - 1,
            last_visible_stage: shape.last_visible_stage,
            children,
        });
        for (index, stage) in shape.stages.iter().enumerate() {
            let binds = (index > 0).then(|| shape.head_boundaries + index as u16 - 1);
            let (lower, upper) = self.add_gaps(stage, binds);
            let rows_start = self.program.rows.len();
            if index == 0 {
                self.add_head_rows(id, shape.head_boundaries / 2);
            }
            for link in &stage.links {
                let row = self.row(rule, &parts, link);
                self.program.rows.extend(row);
            }
            let checks_start = self.program.checks.len();
            for &check in &stage.checks {
                let check = self.check(rule, &parts, check, first_child);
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
    }

    fn add_gaps(&mut self, stage: &Stage, binds: Option<Boundary>) -> (Span, Span) {
        let gaps = if self.is_measured { &stage.measured_gaps } else { &stage.gaps };
        let mut add = |starts_there: bool| {
            let start = self.program.gaps.len();
            self.program
                .gaps
                .extend(gaps.iter().filter(|gap| (Some(gap.from) == binds) == starts_there));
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
                match self.task.tables.derived.plan.shape(rule).parts[usize::from(part)][..] {
                    [from, to] => ActiveCheck::Unary { callee, from, to, child },
                    ref all => {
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
                ActiveCheck::Negative {
                    callee: self.callee(Part::Call(predicate), None, None),
                    boundaries,
                }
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
        let mask = |base| Row { base, plane: 1, other: 0, step: 0, boundary: link.boundary };
        let (part, argument) = match link.source {
            LinkSource::Part { part, argument } => (usize::from(part), argument),
            LinkSource::Condition(index) => {
                let (Test::First(set) | Test::Last(set)) =
                    &rule.conditions[usize::from(index)].test
                else {
                    return None;
                };
                let input = self.task.input;
                let scans =
                    set.terminals.iter().flat_map(|terminal| &input.scans[terminal.index()]);
                return Some(mask(add_mask(
                    &mut self.program.words,
                    input.layout.words,
                    scans,
                    link.side,
                )));
            }
        };
        let subject = match rule.parts[part] {
            Part::Call(predicate) => Subject::Argument(predicate, argument),
            Part::Terminal(_) => Subject::Terminal(parts[part]),
        };
        let base = match self.copied_rows.get(&(subject, link.side)) {
            Some(&base) => base,
            None => {
                let base = self.add_rows(subject, link.side)?;
                self.copied_rows.insert((subject, link.side), base);
                base
            }
        };
        Some(match subject {
            Subject::Argument(..) => self.guide_row(base, link.boundary, link.other),
            Subject::Terminal(_) => mask(base),
        })
    }

    fn add_rows(&mut self, subject: Subject, side: Side) -> Option<u32> {
        match subject {
            Subject::Argument(predicate, argument) => {
                Some(self.copy_rows(self.guide.rows(predicate, argument.into())?, side))
            }
            Subject::Terminal(callee) => {
                let Program { callees, scans, words, .. } = self.program;
                let scans = callees[callee as usize].members.of(scans);
                Some(add_mask(words, self.task.input.layout.words, scans.iter(), side))
            }
        }
    }

    fn copy_rows(&mut self, rows: &[u64], side: Side) -> u32 {
        let (layout, words) = (self.task.input.layout, &mut self.program.words);
        let base = words.len();
        match side {
            Side::End => words.extend_from_slice(rows),
            Side::Start => {
                words.resize(base + rows.len(), 0);
                layout.transpose(rows, &mut words[base..]);
            }
        }
        layout.unite(&mut words[base..]);
        base as u32
    }

    fn guide_row(&self, base: u32, boundary: Boundary, other: Option<Boundary>) -> Row {
        let layout = self.task.input.layout;
        let plane = layout.stride as u32;
        match other {
            Some(other) => Row { base, plane, other, step: 1, boundary },
            None => {
                Row { base: base + layout.union_row() as u32, plane, other: 0, step: 0, boundary }
            }
        }
    }
}

/// Adds one row with the positions where the scans start or end. Terminals get no more than that,
/// so that an unguided parse of a long input takes linear memory.
fn add_mask<'a>(
    words: &mut Vec<u64>,
    length: usize,
    scans: impl Iterator<Item = &'a Scan>,
    side: Side,
) -> u32 {
    let base = words.len();
    words.resize(base + length, 0);
    for scan in scans {
        let position = if side == Side::Start { scan.from } else { scan.to } as usize;
        words[base + position / 64] |= bit(position);
    }
    base as u32
}
