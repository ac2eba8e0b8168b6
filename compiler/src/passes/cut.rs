//! Replaces `&Cut` by negation, so that its meaning depends on no order of search, and on no guide.
//!
//! `A(α) --> before &Cut(X) after .` becomes `A(α) --> before !Earlier(α, X) after .` with
//! `Earlier(α, Z) --> before &Before(X, Z) .`

use std::borrow::Cow;

use rangeguide_runtime::base::ids::VariableId;
use rangeguide_runtime::model::grammar::{
    Argument, Arguments, Call, Clause, Condition, Grammar, Symbol, Test,
};
use smallvec::smallvec;

fn first_cut(clause: &Clause) -> Option<(usize, usize)> {
    clause.conditions.iter().enumerate().find_map(|(index, condition)| match condition.test {
        Test::Cut { calls_before } => Some((index, calls_before)),
        _ => None,
    })
}

/// The user's clauses and predicates keep their numbers.
pub fn to_negation(grammar: &Grammar) -> Cow<'_, Grammar> {
    let mut result = Cow::Borrowed(grammar);
    for index in 0..grammar.clauses.len() {
        while let Some((cut, calls_before)) = first_cut(&result.clauses[index]) {
            replace(result.to_mut(), index, cut, calls_before);
        }
    }
    result
}

fn replace(grammar: &mut Grammar, index: usize, cut: usize, calls_before: usize) {
    let mut clause = std::mem::take(&mut grammar.clauses[index]);
    let mut earlier = Clause {
        calls: clause.calls[..calls_before].to_vec(),
        conditions: clause.conditions[..cut].to_vec(),
        ..Clause::default()
    };
    let committed = committed_arguments(&clause.conditions[cut], &earlier);
    let mut fresh =
        (clause.variable_count()..).map(|index| Symbol::Variable(VariableId::new(index)));
    // An argument without variables would not be tied to the head's own range.
    for argument in &mut clause.head.arguments {
        if argument.iter().all(|symbol| symbol.terminal().is_some()) {
            argument.extend(fresh.next());
            let arguments = smallvec![argument[argument.len() - 1..].into()];
            let is_empty = Condition { negated: false, test: Test::StrLen(0), arguments };
            earlier.conditions.push(is_empty.clone());
            clause.conditions.push(is_empty);
        }
    }
    let later: Arguments =
        fresh.take(committed.len()).map(|variable| smallvec![variable]).collect();
    let joined = |first: &Arguments, second: &Arguments| {
        first.iter().chain(second).cloned().collect::<Arguments>()
    };
    let name = format!(
        "{}~cut{}",
        grammar.predicate(clause.head.predicate).name,
        grammar.predicates.len()
    );
    let predicate = grammar.add_predicate(name, clause.head.arguments.len() + later.len());
    earlier.head = Call { predicate, arguments: joined(&clause.head.arguments, &later) };
    earlier.conditions.push(Condition {
        negated: false,
        test: Test::Before,
        arguments: joined(&committed, &later),
    });
    let arguments = joined(&clause.head.arguments, &committed);
    clause.conditions[cut] = Condition { negated: true, test: Test::Call(predicate), arguments };
    grammar.clauses[index] = clause;
    grammar.clauses.push(earlier);
}

/// The variables of the cut or, if it has none, of all that stands before it.
fn committed_arguments(cut: &Condition, before: &Clause) -> Arguments {
    let mut variables: Vec<VariableId> =
        cut.arguments.iter().flatten().filter_map(|symbol| symbol.variable()).collect();
    if variables.is_empty() {
        variables.extend(before.arguments().flatten().filter_map(|symbol| symbol.variable()));
        variables.sort_unstable();
        variables.dedup();
    }
    variables
        .into_iter()
        .map(|variable| Argument::from_elem(Symbol::Variable(variable), 1))
        .collect()
}
