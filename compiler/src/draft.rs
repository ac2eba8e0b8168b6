//! A grammar as a reader leaves it.

use rangeguide_runtime::grammar::Clause;
use rangeguide_runtime::ids::{PredicateId, TerminalId};
use rangeguide_runtime::tables::Model;
use rangeguide_runtime::tables::pmcfg::Pmcfg;
use rustc_hash::FxHashMap;

use crate::diagnostics::Diagnostic;
use crate::source::Place;

/// A model, with the places that messages about it point to.
#[derive(Default)]
pub struct Draft {
    pub(crate) model: Model,
    pub(crate) clause_places: Vec<Place>,
    /// Where each predicate is first named.
    pub(crate) predicate_places: Vec<Place>,
    pub(crate) warnings: Vec<Diagnostic>,
    terminals: FxHashMap<String, TerminalId>,
}

/// Starts from this predicate or category.
pub fn set_start(model: &mut Model, name: &str) -> Result<(), Diagnostic> {
    let Some(pmcfg) = &mut model.pmcfg else {
        model.grammar.start = crate::passes::check::start(&model.grammar, name)?;
        return Ok(());
    };
    let names = pmcfg.categories.iter().map(String::as_str);
    pmcfg.start = names.clone().position(|own| own == name).ok_or_else(|| {
        Diagnostic::error(format!("the grammar has no category `{name}` to start from"))
            .suggest(name, names)
    })? as u32;
    model.grammar.predicates[model.grammar.start.index()].name = name.into();
    Ok(())
}

impl Draft {
    pub fn set_start(&mut self, name: &str) -> Result<(), Diagnostic> {
        set_start(&mut self.model, name)
    }

    pub(crate) fn of_pmcfg(pmcfg: Pmcfg) -> Self {
        let mut draft = Self::default();
        draft.model.grammar.add_predicate(pmcfg.categories[pmcfg.start as usize].clone(), 1);
        draft.model.pmcfg = Some(pmcfg);
        draft
    }

    pub(crate) fn add_predicate(
        &mut self,
        name: String,
        arity: usize,
        place: Place,
    ) -> PredicateId {
        self.predicate_places.push(place);
        self.model.grammar.add_predicate(name, arity)
    }

    pub(crate) fn add_clause(&mut self, clause: Clause, place: Place) {
        self.model.grammar.clauses.push(clause);
        self.clause_places.push(place);
    }

    pub(crate) fn has_terminal(&self, name: &str) -> bool {
        self.terminals.contains_key(name)
    }

    pub(crate) fn terminal(&mut self, name: &str) -> TerminalId {
        if let Some(&known) = self.terminals.get(name) {
            return known;
        }
        let id = TerminalId::new(self.terminals.len());
        self.model.grammar.terminals.push(name.into());
        self.terminals.insert(name.into(), id);
        id
    }
}
