//! The word filter: the rules that can take part in a parse of one input.

use crate::base::ids::{PredicateId, RuleId, TerminalId};
use crate::base::sparse::Sparse;
use crate::input::lexer::Input;
use crate::model::grammar::Test;
use crate::tables::lookups::Outline;
use crate::tables::plan::{Part, Plan, Rule};

/// A set of rules. One that is used again for each input takes no time for the rest of the grammar.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// Those of one predicate lie together, and in order.
    rules: Vec<RuleId>,
    head_boundaries: usize,
    predicates: Sparse<Progress>,
    /// For each part, whether the input has it or it has a productive rule.
    is_supplied: Sparse<bool>,
    /// The cells of all linked lists of rules.
    cells: Vec<(RuleId, List)>,
    ready: Vec<RuleId>,
    open: Vec<PredicateId>,
}

/// The number of a list's first cell, counted from 1.
type List = u32;
const EMPTY: List = 0;

/// What the filter has found out about one predicate.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Progress {
    /// The rules that wait for it to get a productive one.
    waiting: List,
    productive: List,
    is_reached: bool,
    /// Where its rules lie in the selection.
    start: u32,
    end: u32,
}

impl Selection {
    /// A new one, as [`Self::select`] leaves it.
    pub fn by_words(plan: &Plan, input: &Input<'_>, start: PredicateId) -> Self {
        let mut selection = Self::default();
        selection.select(plan, input, start);
        selection
    }

    /// Keeps the rules that `start` reaches, and whose terminals the input has in order, down to
    /// the last call.
    pub fn select(&mut self, plan: &Plan, input: &Input<'_>, start: PredicateId) {
        self.predicates.reset(plan.predicates.len());
        self.is_supplied.reset(plan.watchers.len());
        self.head_boundaries = 0;
        self.rules.clear();
        self.cells.clear();
        self.find_productive(plan, input);
        self.keep_reachable(plan, start);
    }

    pub fn rules(&self) -> &[RuleId] {
        &self.rules
    }

    #[inline]
    pub fn rules_of(&self, predicate: PredicateId) -> &[RuleId] {
        let Progress { start, end, .. } = self.predicates.get(predicate.index());
        &self.rules[start as usize..end as usize]
    }

    /// The boundaries of the heads of all its rules together.
    pub fn head_boundaries(&self) -> usize {
        self.head_boundaries
    }

    /// A rule is looked at only once its rarest part is there. If another is missing, it waits for
    /// that. The rules of a side are looked at only once some rule waits for it.
    fn find_productive(&mut self, plan: &Plan, input: &Input<'_>) {
        let Self { predicates, is_supplied, cells, ready, .. } = self;
        let terminals = input.terminals().map(|terminal| plan.part_index(Part::Terminal(terminal)));
        for part in terminals.chain([plan.no_part()]) {
            *is_supplied.entry(part) = true;
            ready.extend(&plan.watchers[part]);
        }
        let (outlines, has_tree_sets) = (plan.outlines(), input.has_tree_sets());
        while let Some(id) = ready.pop() {
            let Outline { head, parts: [first, second], is_plain, .. } = outlines[id.index()];
            let is_missing = |part: &usize| !is_supplied.get(*part);
            let missing = if is_plain {
                let part = if is_supplied.get(first as usize) { second } else { first };
                Some(part as usize).filter(is_missing)
            } else {
                plan.rule(id).parts.iter().map(|&part| plan.part_index(part)).find(is_missing)
            };
            match missing {
                Some(callee) if callee < plan.predicates.len() => {
                    let is_first = prepend(id, &mut predicates.entry(callee).waiting, cells);
                    if is_first && plan.predicates[callee].is_side {
                        ready.extend(plan.rules_of(PredicateId::new(callee)));
                    }
                }
                None if is_plain && !has_tree_sets || fits_words(plan, plan.rule(id), input) => {
                    let progress = predicates.entry(head.index());
                    if prepend(id, &mut progress.productive, cells) {
                        *is_supplied.entry(head.index()) = true;
                        ready.extend(&plan.watchers[head.index()]);
                        ready.extend(members(progress.waiting, cells));
                    }
                }
                _ => {}
            }
        }
    }

    fn keep_reachable(&mut self, plan: &Plan, start: PredicateId) {
        let Self { rules, head_boundaries, predicates, cells, open, .. } = self;
        let outlines = plan.outlines();
        predicates.entry(start.index()).is_reached = true;
        open.push(start);
        while let Some(predicate) = open.pop() {
            let (progress, first) = (predicates.entry(predicate.index()), rules.len());
            rules.extend(members(progress.productive, cells));
            (progress.start, progress.end) = (first as u32, rules.len() as u32);
            rules[first..].sort_unstable();
            let mut reach = |next: PredicateId| {
                if next.index() < plan.predicates.len() && !predicates.get(next.index()).is_reached
                {
                    predicates.entry(next.index()).is_reached = true;
                    open.push(next);
                }
            };
            for &rule in &rules[first..] {
                let outline = outlines[rule.index()];
                *head_boundaries += usize::from(outline.head_boundaries);
                if outline.is_plain {
                    reach(PredicateId(outline.parts[0]));
                    reach(PredicateId(outline.parts[1]));
                } else {
                    plan.rule(rule).callees().for_each(&mut reach);
                }
            }
        }
    }
}

/// Whether the list was empty.
#[inline]
fn prepend(rule: RuleId, list: &mut List, cells: &mut Vec<(RuleId, List)>) -> bool {
    cells.push((rule, *list));
    std::mem::replace(list, cells.len() as List) == EMPTY
}

#[inline]
fn members(list: List, cells: &[(RuleId, List)]) -> impl Iterator<Item = RuleId> {
    let cell = |list: List| cells.get((list as usize).wrapping_sub(1));
    std::iter::successors(cell(list), move |&&(_, rest)| cell(rest)).map(|&(rule, _)| rule)
}

#[inline]
fn fits_words(plan: &Plan, rule: &Rule, input: &Input<'_>) -> bool {
    if rule.conditions.is_empty() && rule.clause().is_none() {
        return true;
    }
    let is_present = |terminal: &TerminalId| input.scans.has(*terminal);
    let lexical_tests_hold = rule.conditions.iter().all(|condition| match &condition.test {
        // What one path of a DAG has, another may lack.
        Test::Lex(_) if condition.negated && !input.lattice.is_chain() => true,
        Test::Lex(terminals) => terminals.iter().all(is_present) != condition.negated,
        _ => true,
    });
    let sequences = rule.clause().map_or(&[][..], |clause| &plan.terminal_order[clause.index()]);
    let is_allowed = || {
        let anchorings = rule.clause().and_then(|clause| input.anchorings(clause));
        anchorings.is_none_or(|mut anchorings| anchorings.next().is_some())
    };
    lexical_tests_hold
        && (!input.has_tree_sets() || is_allowed())
        && sequences.iter().all(|sequence| occur_in_order(sequence, input))
}

pub fn occur_in_order(terminals: &[TerminalId], input: &Input<'_>) -> bool {
    let earliest_end = |after, terminal: &TerminalId| {
        let scans = &input.scans[terminal.index()];
        let later = &scans[scans.partition_point(|scan| scan.from < after)..];
        let first_end = later.first()?.to;
        later.iter().take_while(|scan| scan.from < first_end).map(|scan| scan.to).min()
    };
    terminals.iter().try_fold(0, earliest_end).is_some()
}
