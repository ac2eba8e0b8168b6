//! A grammar as a reader leaves it.

use rangeguide_runtime::base::ids::{PredicateId, TerminalId};
use rangeguide_runtime::model::Model;
use rangeguide_runtime::model::grammar::Clause;
use rangeguide_runtime::model::pmcfg::syntax::Pmcfg;
use rustc_hash::FxHashMap;

use rangeguide_text::diagnostics::Diagnostic;
use rangeguide_text::source::Place;

use crate::start::{set_start_category, set_start_predicate};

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

/// What a reader gives: a grammar, and what it found suspicious.
pub enum Parsed {
    Clauses(Box<Draft>),
    Pmcfg {
        pmcfg: Box<Pmcfg>,
        warnings: Vec<Diagnostic>,
        /// The warning that the start is a guess, which holds until one is chosen.
        guessed_start: Option<Diagnostic>,
    },
}

impl From<Draft> for Parsed {
    fn from(draft: Draft) -> Self {
        Self::Clauses(draft.into())
    }
}

impl Parsed {
    /// Starts from this predicate or category.
    pub fn set_start(&mut self, name: &str) -> Result<(), Diagnostic> {
        match self {
            Self::Clauses(draft) => draft.set_start(name),
            Self::Pmcfg { pmcfg, guessed_start, .. } => {
                *guessed_start = None;
                set_start_category(pmcfg, name)
            }
        }
    }
}

impl Draft {
    pub(crate) fn set_start(&mut self, name: &str) -> Result<(), Diagnostic> {
        set_start_predicate(&mut self.model.grammar, name)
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
