//! A grammar as a reader leaves it.

use rangeguide_runtime::grammar::Clause;
use rangeguide_runtime::ids::{PredicateId, TerminalId};
use rangeguide_runtime::tables::Model;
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

impl Draft {
    pub fn set_start(&mut self, name: &str) -> Result<(), Diagnostic> {
        self.model.grammar.start = crate::passes::check::start(&self.model.grammar, name)?;
        Ok(())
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
