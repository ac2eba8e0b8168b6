//! The word filter: the rules that can take part in a parse of one input.

use crate::base::ids::{PredicateId, RuleId, TerminalId};
use crate::input::lexer::Input;
use crate::model::grammar::Test;
use crate::tables::plan::{Part, Plan, Rule};

/// A set of rules.
#[derive(Clone, Debug)]
pub struct Selection {
    contains: Vec<bool>,
    rules: Vec<RuleId>,
}

impl Selection {
    pub fn all(plan: &Plan) -> Self {
        let rules: Vec<RuleId> = (0..plan.rule_count()).map(RuleId::new).collect();
        Self { contains: vec![true; rules.len()], rules }
    }

    /// The rules that `start` reaches, and whose terminals the input has in order, down to the
    /// last call.
    pub fn by_words(plan: &Plan, input: &Input<'_>, start: PredicateId) -> Self {
        Self::reachable(plan, start, &productive_rules(plan, input))
    }

    fn reachable(plan: &Plan, start: PredicateId, productive: &[bool]) -> Self {
        let mut selection = Self { contains: vec![false; productive.len()], rules: Vec::new() };
        let mut seen = vec![false; plan.predicates.len()];
        seen[start.index()] = true;
        let mut open = vec![start];
        while let Some(predicate) = open.pop() {
            for id in plan.rules_of(predicate).filter(|id| productive[id.index()]) {
                selection.contains[id.index()] = true;
                selection.rules.push(id);
                for next in plan.rule(id).callees() {
                    if !std::mem::replace(&mut seen[next.index()], true) {
                        open.push(next);
                    }
                }
            }
        }
        selection
    }

    #[inline]
    pub fn contains(&self, rule: RuleId) -> bool {
        self.contains[rule.index()]
    }

    pub fn rules(&self) -> &[RuleId] {
        &self.rules
    }
}

/// A rule is looked at only once its rarest part is there. If another is missing, it waits for that.
/// The rules of a side are looked at only once some rule waits for it.
fn productive_rules(plan: &Plan, input: &Input<'_>) -> Vec<bool> {
    const END: u32 = u32::MAX;
    let mut ready = plan.watchers[plan.watchers.len() - 1].to_vec();
    for terminal in input.terminals() {
        ready.extend(&plan.watchers[plan.part_index(Part::Terminal(terminal))]);
    }
    let mut productive = vec![false; plan.rule_count()];
    let mut is_supplied = vec![false; plan.predicates.len()];
    // For each predicate, a linked list of the rules that wait for it.
    let (mut newest, mut waiting) = (vec![END; plan.predicates.len()], Vec::new());
    while let Some(id) = ready.pop() {
        let rule = plan.rule(id);
        let is_missing = |part: &&Part| match **part {
            Part::Call(callee) => !is_supplied[callee.index()],
            Part::Terminal(terminal) => input.scans[terminal.index()].is_empty(),
        };
        match rule.parts.iter().find(is_missing) {
            Some(Part::Call(callee)) => {
                let earlier = std::mem::replace(&mut newest[callee.index()], waiting.len() as u32);
                waiting.push((id, earlier));
                if earlier == END && plan.predicate(*callee).is_side {
                    ready.extend(plan.rules_of(*callee));
                }
            }
            None if fits_words(plan, rule, input) => {
                productive[id.index()] = true;
                if !std::mem::replace(&mut is_supplied[rule.head.index()], true) {
                    ready.extend(&plan.watchers[rule.head.index()]);
                    let mut next = newest[rule.head.index()];
                    while let Some(&(rule, earlier)) = waiting.get(next as usize) {
                        ready.push(rule);
                        next = earlier;
                    }
                }
            }
            _ => {}
        }
    }
    productive
}

#[inline]
fn fits_words(plan: &Plan, rule: &Rule, input: &Input<'_>) -> bool {
    if rule.conditions.is_empty() && rule.clause().is_none() {
        return true;
    }
    let is_present = |terminal: &TerminalId| !input.scans[terminal.index()].is_empty();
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
