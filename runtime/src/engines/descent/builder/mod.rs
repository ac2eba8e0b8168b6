//! Builds the program for one input, from the plan, the word filter and the guide.

mod rows;
mod split;
mod staged;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Task;
use super::program::{Block, Callee, CalleeId, Pin, Program, Span};
use crate::base::budget::Limit;
use crate::base::ids::{ClauseId, PredicateId, RuleId, TerminalId};
use crate::base::sparse::Sparse;
use crate::engines::guide::Guide;
use crate::input::lexer::Scan;
use crate::model::lexicon::Anchor;
use crate::tables::plan::{Kind, Part};

/// Up to so many positions, rows and slots for all ranges cost less than they save, even unguided.
const MOST_POSITIONS_FOR_ALL_RANGES: usize = 512;
/// How many slots the memo may have for an input that is no longer, and for one that is. Few of
/// the latter are used, and each of those then takes a page of memory.
const MOST_SLOTS: [usize; 2] = [256 << 20, 16 << 20];
const CALLEES_PER_CHECK: usize = 64;

/// What the builder has made so far. Only the memory is kept from input to input.
#[derive(Default)]
pub struct Known {
    /// The callee of each part, unless that has a pin or a clause.
    callees: Sparse<Option<CalleeId>>,
    special_callees: FxHashMap<(Part, Pin, Option<ClauseId>), Option<CalleeId>>,
    /// The rows of ends, then those of starts, for each argument in the numbering of the cubic form.
    guide_rows: Sparse<[Option<u32>; 2]>,
    scanned_rows: FxHashMap<rows::Subject, u32>,
}

impl Program {
    pub fn build(
        &mut self,
        task: Task<'_>,
        guide: &dyn Guide,
        known: &mut Known,
    ) -> Result<(), Limit> {
        let Task { tables, input, budget, .. } = task;
        self.clear();
        let parts = tables.derived.plan.predicates.len() + tables.model.grammar.terminals.len();
        known.callees.reset(parts);
        known.special_callees.clear();
        known.guide_rows.reset(tables.derived.cubic.predicate_count());
        known.scanned_rows.clear();
        let is_short = input.layout.positions <= MOST_POSITIONS_FOR_ALL_RANGES;
        self.has_gates = is_short || guide.rows(task.start, 0).is_some();
        // The open row comes first.
        self.words.resize(if self.has_gates { input.layout.size() } else { 1 }, u64::MAX);
        let mut builder = Builder {
            program: self,
            task,
            guide,
            known,
            is_measured: input.lattice.is_measured(),
            most_slots: MOST_SLOTS[usize::from(!is_short)],
        };
        builder.callee(Part::Call(task.start), None, None);
        let mut next = 0;
        while let Some(callee) = builder.program.callees.get(next) {
            if let Part::Call(predicate) = callee.part {
                builder.add_rules(next, predicate)?;
            }
            next += 1;
            if !is_short || next % CALLEES_PER_CHECK == 0 {
                budget.check(builder.program.bytes())?;
            }
        }
        Ok(())
    }
}

struct Builder<'a> {
    program: &'a mut Program,
    task: Task<'a>,
    guide: &'a dyn Guide,
    known: &'a mut Known,
    is_measured: bool,
    most_slots: usize,
}

impl Builder<'_> {
    /// `clause` is the one that the calling rule completes.
    fn callee(&mut self, part: Part, pin: Pin, clause: Option<ClauseId>) -> CalleeId {
        let Task { tables, input, .. } = self.task;
        let plan = &tables.derived.plan;
        let anchor = match (part, tables.model.lexicon()) {
            (Part::Terminal(terminal), Some(lexicon)) => lexicon.anchors[terminal.index()],
            _ => None,
        };
        let is_tied_piece = |predicate| plan.predicate(predicate).kind == Kind::TiedPiece;
        let pin = pin.filter(|_| anchor.is_some() || part.call().is_some_and(is_tied_piece));
        let clause = clause.filter(|_| anchor.is_some() && input.has_tree_sets());
        let known = match (pin, clause) {
            (None, None) => self.known.callees.entry(plan.part_index(part)),
            _ => self.known.special_callees.entry((part, pin, clause)).or_default(),
        };
        if let Some(known) = *known {
            return known;
        }
        *known = Some(self.program.callees.len() as CalleeId);
        let (width, members) = match part {
            Part::Call(predicate) => (2 * plan.predicate(predicate).arity as u32, Span::default()),
            Part::Terminal(terminal) => (2, self.add_scans(terminal, anchor, pin, clause)),
        };
        let block = if width == 2 { self.add_block(part) } else { None };
        let callees = &mut self.program.callees;
        callees.push(Callee { part, pin, width, members, values: width, stages: 1, block });
        callees.len() as CalleeId - 1
    }

    fn add_block(&mut self, part: Part) -> Option<Block> {
        let positions = self.task.input.layout.positions;
        let row_length = if self.is_measured && part.call().is_none() { 0 } else { positions };
        let end = positions.saturating_mul(row_length.max(1)).saturating_add(self.program.slots);
        (end <= self.most_slots && self.task.budget.has_room_for(16 * end)).then(|| Block {
            offset: std::mem::replace(&mut self.program.slots, end) as u32,
            row_length: row_length as u32,
        })
    }

    fn add_scans(
        &mut self,
        terminal: TerminalId,
        anchor: Option<Anchor>,
        pin: Pin,
        clause: Option<ClauseId>,
    ) -> Span {
        let input = self.task.input;
        let mut scans = &input.scans[terminal.index()];
        let tuple = anchor.and_then(|anchor| {
            let tuples = input.tuples.get(&anchor.class)?;
            let tuple = tuples.get(pin.map_or(0, |(_, tuple)| tuple as usize))?;
            let token = tuple[usize::from(anchor.place)];
            let place = scans.binary_search(&Scan::of(input.lattice, token)).ok()?;
            scans = &scans[place..=place];
            Some(&tuple[..])
        });
        let fits = |scan: &&Scan| {
            let anchors = tuple.unwrap_or(std::slice::from_ref(&scan.token));
            clause.is_none_or(|clause| input.allows(clause, anchors))
        };
        let start = self.program.scans.len();
        self.program.scans.extend(scans.iter().filter(fits));
        Span::since(start, &self.program.scans)
    }

    fn add_rules(&mut self, callee: usize, predicate: PredicateId) -> Result<(), Limit> {
        let Task { tables, input, selection, budget, .. } = self.task;
        let start = self.program.rules.len();
        for &id in selection.rules_of(predicate) {
            if !self.guide.keeps(id) {
                continue;
            }
            let tie = tables.derived.plan.rule(id).tie;
            match tie.and_then(|class| Some((class, input.tuples.get(&class)?.len() as u32))) {
                Some((class, tuples @ 2..)) => {
                    for tuple in 0..tuples {
                        self.add_rule(callee, id, Some((class, tuple)));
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
        let rule = self.task.tables.derived.plan.rule(id);
        let mut parts = SmallVec::<[CalleeId; 4]>::new();
        rule.parts.iter().for_each(|&part| parts.push(self.callee(part, pin, rule.clause())));
        let (gate, rule) = match self.split(id, &parts) {
            Some(split) => split,
            None => self.staged(callee, id, &parts),
        };
        self.program.gates.push(gate);
        self.program.rules.push(rule);
    }
}
