//! The word filter: the rules that can take part in a parse of one input.

use crate::grammar::Test;
use crate::ids::{PredicateId, RuleId, TerminalId};
use crate::lexer::Input;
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
        let mut missing = plan.part_counts.clone();
        let mut ready: Vec<RuleId> =
            (0..plan.rule_count()).filter(|&rule| missing[rule] == 0).map(RuleId::new).collect();
        let mut supply = |part: Part, ready: &mut Vec<RuleId>| {
            for &user in &plan.users[plan.part_index(part)] {
                missing[user.index()] -= 1;
                if missing[user.index()] == 0 {
                    ready.push(user);
                }
            }
        };
        for terminal in (0..input.scans.len()).filter(|&terminal| !input.scans[terminal].is_empty())
        {
            supply(Part::Terminal(TerminalId::new(terminal)), &mut ready);
        }
        let mut productive = vec![false; plan.rule_count()];
        let mut supplied = vec![false; plan.predicates.len()];
        while let Some(id) = ready.pop() {
            let rule = plan.rule(id);
            if fits_words(plan, rule, input) {
                productive[id.index()] = true;
                if !std::mem::replace(&mut supplied[rule.head.index()], true) {
                    supply(Part::Call(rule.head), &mut ready);
                }
            }
        }
        Self::reachable(plan, start, &productive)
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
                let callees = plan.rule(id).callees();
                open.extend(
                    callees.filter(|next| !std::mem::replace(&mut seen[next.index()], true)),
                );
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

fn fits_words(plan: &Plan, rule: &Rule, input: &Input<'_>) -> bool {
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
