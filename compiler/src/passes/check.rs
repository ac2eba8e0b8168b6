//! What is wrong with a grammar, and what is likely to be.

use std::collections::BTreeSet;

use rangeguide_runtime::model::grammar::Clause;

use super::graph::CallGraph;
use super::prune;
use crate::Draft;
use crate::start::wrong_arity_for_start;
use rangeguide_text::diagnostics::{Diagnostic, Diagnostics, MOST_WARNINGS_SHOWN};

/// Planning a clause takes time that grows with the cube of these.
const MOST_SYMBOLS: usize = 1000;
const MOST_VARIABLES: usize = 500;
const MOST_ARGUMENTS: usize = 255;

pub(crate) fn errors(draft: &Draft) -> Result<(), Diagnostics> {
    let grammar = &draft.model.grammar;
    let start = wrong_arity_for_start(grammar, grammar.start);
    let mut errors = Vec::from_iter(
        start.map(|error| error.at(draft.predicate_places[grammar.start.index()].clone())),
    );
    for (clause, place) in grammar.clauses.iter().zip(&draft.clause_places) {
        errors.extend(past_a_limit(clause).map(|error| error.at(place.clone())));
    }
    Diagnostics::unless_empty(errors)
}

fn past_a_limit(clause: &Clause) -> Option<Diagnostic> {
    let symbols = clause.arguments().map(|argument| argument.len().max(1)).sum();
    let calls = clause.calls.iter().chain([&clause.head]);
    let sizes = [
        ("symbols", symbols, MOST_SYMBOLS),
        ("variables", clause.variable_count(), MOST_VARIABLES),
        ("arguments", calls.map(|call| call.arguments.len()).max().unwrap_or(0), MOST_ARGUMENTS),
    ];
    let (kind, count, most) = sizes.into_iter().find(|(_, count, most)| count > most)?;
    let owner = if kind == "arguments" { "a predicate of this clause" } else { "this clause" };
    let error = Diagnostic::error(format!("{owner} has {count} {kind}, and the limit is {most}"));
    (!clause.always_fails()).then(|| error.hint("divide it into several"))
}

pub(crate) fn warnings(draft: &Draft) -> Vec<Diagnostic> {
    let grammar = &draft.model.grammar;
    let productive = prune::productive_predicates(grammar);
    let reachable = CallGraph::new(grammar).reachable_from(grammar.start);
    let mut definitions = vec![None; grammar.predicates.len()];
    for (clause, place) in grammar.clauses.iter().zip(&draft.clause_places) {
        definitions[clause.head.predicate.index()].get_or_insert(place);
    }
    let defined = || {
        let predicates = grammar.predicates.iter().zip(&definitions);
        predicates
            .filter(|(_, place)| place.is_some())
            .map(|(predicate, _)| predicate.name.as_str())
    };
    let start = &grammar.predicate(grammar.start).name;
    let mut warnings = doubts(draft);
    for (index, predicate) in grammar.predicates.iter().enumerate() {
        let name = &predicate.name;
        let warn = |message: String| Diagnostic::warning(message).at(definitions[index].cloned());
        warnings.push(if definitions[index].is_none() {
            let warning =
                Diagnostic::warning(format!("`{name}` is never defined, so it is unproductive"));
            // Looking for the nearest name is slow, and only the first warnings are shown.
            let known =
                defined().take(if warnings.len() < MOST_WARNINGS_SHOWN { usize::MAX } else { 0 });
            warning.at(draft.predicate_places[index].clone()).suggest(name, known)
        } else if !productive[index] {
            warn(format!("`{name}` is unproductive: it derives nothing"))
                .hint("each of its clauses needs a call that never holds")
        } else if !reachable[index] && !name.contains("~m") {
            warn(format!("`{name}` is unreachable from `{start}`"))
        } else {
            continue;
        });
    }
    warnings
}

/// One for each file whose encoding may have been guessed wrongly.
fn doubts(draft: &Draft) -> Vec<Diagnostic> {
    let doubts: BTreeSet<&String> =
        draft.clause_places.iter().filter_map(|place| place.source.doubt.as_ref()).collect();
    doubts.into_iter().map(Diagnostic::warning).collect()
}
