//! Which arguments can be empty, and what lies between them. Items that break this are never made.

use rangeguide_runtime::base::jagged::Jagged;
use rangeguide_runtime::engines::best::{BinaryGrammar, Gap, Rule};

pub fn settle(grammar: &mut BinaryGrammar) {
    settle_nullable(grammar);
    for predicate in &mut grammar.predicates {
        predicate.gaps = (1..predicate.arity()).map(|_| Gap::Filled).collect();
    }
    // Each use of a predicate can only weaken what is known of it.
    let by_head = grammar.rules_by_head();
    let mut open: Vec<u32> = by_head.items().to_vec();
    while let Some(id) = open.pop() {
        let rule = grammar.rules[id as usize].clone();
        for (call, callee) in rule.calls.iter().enumerate() {
            for index in 0..grammar.predicate(*callee).gaps.len() {
                let found = gap_in(grammar, &rule, call, index);
                let known = &mut grammar.predicates[callee.index()].gaps[index];
                if found < *known {
                    *known = found;
                    open.extend(&by_head[callee.index()]);
                }
            }
        }
    }
}

fn settle_nullable(grammar: &mut BinaryGrammar) {
    let Some(empty) = grammar.empty else { return };
    grammar.predicates[empty.index()].nullable[0] = true;
    let rules = grammar.rules.iter().zip(0..);
    let uses: Vec<(u32, usize)> =
        rules.flat_map(|(rule, id)| rule.calls.iter().map(move |call| (call.0, id))).collect();
    let uses = Jagged::grouped(grammar.predicates.len(), &uses);
    let mut open = uses[empty.index()].to_vec();
    while let Some(id) = open.pop() {
        let rule = &grammar.rules[id];
        for (index, argument) in grammar.shapes[rule.shape.index()].iter().enumerate() {
            if !grammar.predicate(rule.head).nullable[index]
                && argument.iter().all(|&variable| grammar.is_nullable(rule, variable))
            {
                grammar.predicates[rule.head.index()].nullable[index] = true;
                open.extend(&uses[rule.head.index()]);
            }
        }
    }
}

/// What a rule puts between an argument of one of its calls and the next.
fn gap_in(grammar: &BinaryGrammar, rule: &Rule, call: usize, argument: usize) -> Gap {
    let mut found = None;
    for (index, variables) in grammar.shape(rule).iter().enumerate() {
        if let Some(gap) = &mut found {
            match grammar.predicate(rule.head).gaps[index - 1] {
                Gap::Unordered => return Gap::Unordered,
                between => *gap = between.max(*gap),
            }
        }
        for &variable in variables {
            if variable.call == call && variable.argument == argument + 1 {
                return found.unwrap_or(Gap::Unordered);
            } else if variable.call == call && variable.argument == argument {
                found = Some(Gap::MaybeEmpty);
            } else if !grammar.is_nullable(rule, variable) {
                found = found.and(Some(Gap::Filled));
            }
        }
    }
    Gap::Unordered
}
