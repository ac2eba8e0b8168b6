//! Chooses the predicate or category that a sentence has to be.

use rangeguide_runtime::base::ids::PredicateId;
use rangeguide_runtime::model::Formalism;
use rangeguide_runtime::model::grammar::Grammar;
use rangeguide_runtime::model::pmcfg::syntax::Pmcfg;
use rangeguide_runtime::tables::Tables;
use rangeguide_text::diagnostics::Diagnostic;

/// Tables serve any start, so nothing has to be compiled again.
pub fn set_start(grammar: &mut Formalism<Tables>, name: &str) -> Result<(), Diagnostic> {
    match grammar {
        Formalism::Clauses(tables) => set_start_predicate(&mut tables.model.grammar, name),
        Formalism::Pmcfg(pmcfg) => set_start_category(pmcfg, name),
    }
}

pub(crate) fn set_start_category(pmcfg: &mut Pmcfg, name: &str) -> Result<(), Diagnostic> {
    let names = pmcfg.categories.iter().map(String::as_str);
    pmcfg.start = names.clone().position(|category| category == name).ok_or_else(|| {
        Diagnostic::error(format!("the grammar has no category `{name}` to start from"))
            .suggest(name, names)
    })? as u32;
    Ok(())
}

pub(crate) fn set_start_predicate(grammar: &mut Grammar, name: &str) -> Result<(), Diagnostic> {
    grammar.start = unary_predicate(grammar, name)?;
    Ok(())
}

fn unary_predicate(grammar: &Grammar, name: &str) -> Result<PredicateId, Diagnostic> {
    let Some(predicate) = grammar.predicate_named(name) else {
        let unary = grammar.predicates.iter().filter(|predicate| predicate.arity == 1);
        let error =
            Diagnostic::error(format!("the grammar has no predicate `{name}` to start from"));
        return Err(error.suggest(name, unary.map(|predicate| predicate.name.as_str())));
    };
    wrong_arity_for_start(grammar, predicate).map_or(Ok(predicate), Err)
}

pub(crate) fn wrong_arity_for_start(grammar: &Grammar, start: PredicateId) -> Option<Diagnostic> {
    let (name, arity) = (&grammar.predicate(start).name, grammar.predicate(start).arity);
    (arity != 1).then(|| {
        let error = Diagnostic::error(format!(
            "the start predicate `{name}` takes {arity} arguments, not 1"
        ));
        error.hint(if name.starts_with('&') {
            "this file is a fragment, to be linked to a grammar that calls it"
        } else {
            "a sentence is one range; choose a unary predicate as the start"
        })
    })
}
