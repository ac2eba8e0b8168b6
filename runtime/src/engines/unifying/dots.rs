//! The places in the productions, and the rules of the plan that they belong to.
//!
//! The plan of such a grammar peels one symbol after another off the left of a clause, until two are
//! left. So what follows a symbol is always one node of the forest.

use crate::base::ids::{ClauseId, PredicateId, RuleId};
use crate::base::jagged::Jagged;
use crate::features::fcfg::Analysis;
use crate::model::fcfg::production::Fcfg;
use crate::model::grammar::{Clause, Symbol};
use crate::tables::Tables;
use crate::tables::plan::{Part, Role};

/// A symbol of a production, which is next to be found.
#[derive(Clone, Copy)]
pub(super) struct Dot {
    pub clause: ClauseId,
    pub symbol: Part,
    /// The number of the symbol among all predicates, and then all terminals.
    pub symbol_index: u32,
    /// How many calls come before it.
    pub call: u16,
    pub is_first: bool,
    /// The rule that joins it with what follows. The last of several symbols has none.
    pub rule: Option<RuleId>,
    /// Whether what follows comes first among the parts of that rule, as a terminal does.
    pub is_swapped: bool,
}

/// What the engine needs of a grammar, worked out once.
pub struct Dots {
    pub(super) analysis: Analysis,
    /// Those of a production lie together, in its order.
    pub(super) dots: Vec<Dot>,
    /// For each symbol, the dots that have it and end their production.
    pub(super) ending_in: Jagged<u32>,
    pub(super) empty: Vec<(ClauseId, RuleId)>,
}

fn symbols(clause: &Clause) -> Option<Vec<Part>> {
    let mut calls = clause.calls.iter();
    let part = |symbol| match symbol {
        Symbol::Terminal(terminal) => Some(Part::Terminal(terminal)),
        Symbol::Variable(_) => Some(Part::Call(calls.next()?.predicate)),
    };
    clause.head.symbols().map(part).collect()
}

impl Dots {
    /// `None` if the plan does not have the form that the compiler gives it.
    pub fn new(tables: &Tables, fcfg: &Fcfg) -> Option<Self> {
        let (grammar, plan) = (&tables.model.grammar, &tables.derived.plan);
        let rules = || (0..).map(RuleId).zip(plan.rules.items());
        let mut callers = vec![None; plan.predicates.len()];
        for (id, rule) in rules() {
            rule.callees().for_each(|callee| callers[callee.index()] = Some(id));
        }
        let (mut dots, mut last_dots, mut empty) = (Vec::new(), Vec::new(), Vec::new());
        for (last_rule, rule) in rules() {
            let Role::Completes(completion) = &rule.role else { continue };
            let (clause, first) = (completion.clause, dots.len());
            let symbols = symbols(&grammar.clauses[clause.index()])?;
            let mut call = 0;
            for (place, &symbol) in symbols.iter().enumerate() {
                let (symbol_index, is_first) = (plan.part_index(symbol) as u32, place == 0);
                let (rule, is_swapped) = (None, false);
                dots.push(Dot { clause, symbol, symbol_index, call, is_first, rule, is_swapped });
                call += u16::from(symbol.call().is_some());
            }
            // From the last rule up to that of the head.
            let (mut next, mut head) = (Some(last_rule), rule.head);
            let mut rest = symbols.get(1..).and_then(<[Part]>::last).copied();
            for dot in dots[first..].iter_mut().rev().skip(usize::from(symbols.len() > 1)) {
                let rule = plan.rule(next?);
                let mut parts = Vec::from_iter([dot.symbol].into_iter().chain(rest));
                (dot.rule, dot.is_swapped) = (next, rule.parts[..] != parts);
                parts.reverse();
                if dot.is_swapped && rule.parts[..] != parts {
                    return None;
                }
                head = rule.head;
                (next, rest) = (callers[head.index()], Some(Part::Call(head)));
            }
            if head != head_of(tables, clause) {
                return None;
            }
            match dots[first..].last() {
                Some(last) => last_dots.push((last.symbol_index, dots.len() as u32 - 1)),
                None if rule.parts.is_empty() => empty.push((clause, last_rule)),
                None => return None,
            }
        }
        let symbol_count = plan.predicates.len() + grammar.terminals.len();
        let ending_in = Jagged::grouped(symbol_count, &last_dots);
        Some(Self { analysis: Analysis::new(grammar, fcfg), dots, ending_in, empty })
    }
}

pub(super) fn head_of(tables: &Tables, clause: ClauseId) -> PredicateId {
    tables.model.grammar.clauses[clause.index()].head.predicate
}
