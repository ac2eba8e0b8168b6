//! The cubic form that the guide runs, as an ordinary grammar.

use rangeguide_runtime::base::ids::{CubicId, PredicateId, TerminalId, VariableId};
use rangeguide_runtime::model::grammar::{Argument, Call, Clause, Grammar, Predicate, Symbol};
use rangeguide_runtime::tables::Tables;
use rangeguide_runtime::tables::cubic::{Body, Cubic};
use smallvec::smallvec;

pub fn cubic_grammar(tables: &Tables) -> Grammar {
    let (cubic, terminals) = (&tables.derived.cubic, &tables.model.grammar.terminals);
    let (x, y) = (Symbol::Variable(VariableId(0)), Symbol::Variable(VariableId(1)));
    let call = |predicate: CubicId, argument: &[Symbol]| Call {
        predicate: PredicateId(predicate.0),
        arguments: smallvec![Argument::from(argument)],
    };
    let clause = |head: Call, calls: Vec<Call>| Clause {
        head,
        calls,
        variable_names: "X Y".into(),
        ..Clause::default()
    };
    let mut clauses: Vec<Clause> = Vec::new();
    for one in cubic.clauses.items() {
        clauses.push(match one.body {
            Body::One(only) => clause(call(one.head, &[x]), vec![call(only, &[x])]),
            Body::Conjunction(a, b) => {
                clause(call(one.head, &[x]), vec![call(a, &[x]), call(b, &[x])])
            }
            Body::Concatenation(a, b) => {
                clause(call(one.head, &[x, y]), vec![call(a, &[x]), call(b, &[y])])
            }
        });
    }
    let mut is_called = vec![false; cubic.predicate_count()];
    clauses.iter().flat_map(Clause::callees).for_each(|callee| is_called[callee.index()] = true);
    let scans = (0..terminals.len())
        .map(TerminalId::new)
        .map(|id| call(Cubic::terminal(id), &[Symbol::Terminal(id)]));
    let leaves = [call(Cubic::EMPTY, &[]), call(Cubic::ANY, &[x])].into_iter().chain(scans);
    clauses.extend(
        leaves
            .filter(|head| is_called[head.predicate.index()])
            .map(|head| clause(head, Vec::new())),
    );

    let mut names = vec!["empty~".to_owned(), "any~".to_owned()];
    names.extend((1..=terminals.len()).map(|number| format!("terminal~{number}")));
    for predicate in &tables.derived.plan.predicates {
        names
            .extend((1..=predicate.arity).map(|argument| format!("{}.{argument}", predicate.name)));
    }
    names.extend(
        (1..=cubic.predicate_count() - names.len()).map(|number| format!("inner~{number}")),
    );
    Grammar {
        predicates: names.into_iter().map(|name| Predicate { name, arity: 1 }).collect(),
        terminals: terminals.clone(),
        clauses,
        externals: Vec::new(),
        start: PredicateId(cubic.argument(tables.model.grammar.start, 0).0),
    }
}
