//! The weights of a grammar. Grammars that differ only in them share all their other tables.

use std::sync::OnceLock;

use rangeguide_runtime::input::lattice::Lattice;
use rangeguide_runtime::model::Formalism;
use rangeguide_runtime::tables::Tables;
use rangeguide_treebank::extract::with_partial_parses;

use super::Grammar;
use super::searchable::Searchable;
use crate::scoring::scorer::Scorer;
use crate::scoring::subjects::Rules;
use crate::scoring::table::Table;
use crate::{Error, Weights};

pub(super) struct Weighting {
    table: Table,
    searchable: OnceLock<Searchable>,
    for_partial_parses: OnceLock<Option<Grammar>>,
}

impl Weighting {
    pub fn new(table: Table) -> Self {
        Self { table, searchable: OnceLock::new(), for_partial_parses: OnceLock::new() }
    }
}

impl Grammar {
    /// Whether it has weights, written or learnt, so that its trees have a `logprob`.
    pub fn is_weighted(&self) -> bool {
        self.scores().rules.is_some()
    }

    /// Those that it has learnt or has been given. They do not include what its text says.
    pub fn weights(&self) -> &Weights {
        &self.scores().learnt
    }

    /// The same grammar with these in place of its [`weights`](Self::weights). One on a clause, a
    /// tree or a function replaces what the grammar's text gives that.
    pub fn with_weights(&self, weights: Weights) -> Result<Self, Error> {
        let table = Table::new(self.rules(), weights).map_err(Error::Usage)?;
        Ok(Self { weighting: Weighting::new(table).into(), ..self.clone() })
    }

    pub(crate) fn rules(&self) -> Rules<'_> {
        self.body.rules()
    }

    pub(crate) fn scores(&self) -> &Table {
        &self.weighting.table
    }

    /// `weighs_tokens` is false where the weights of edges are counted path by path.
    pub(crate) fn scorer<'a>(&'a self, lattice: &'a Lattice, weighs_tokens: bool) -> Scorer<'a> {
        Scorer::new((self.rules(), self.tables(), self.scores()), lattice, weighs_tokens)
    }

    /// For a treebank's grammar, one with the same weights that takes any sequence of its phrases.
    pub(crate) fn for_partial_parses(&self) -> Option<&Self> {
        let make = || {
            let model = with_partial_parses(self.model().filter(|_| self.is_from_treebank())?)?;
            let tables = Formalism::Clauses(rangeguide_compiler::derive(model));
            Self::new(tables, Vec::new(), Vec::new()).with_weights(self.weights().clone()).ok()
        };
        self.weighting.for_partial_parses.get_or_init(make).as_ref()
    }

    /// The tables are its own, and its route is the search.
    pub(crate) fn searchable(&self, tables: &Tables) -> &Searchable {
        let make = || Searchable::new(&tables.model.grammar, self.scores().rules.as_ref());
        self.weighting.searchable.get_or_init(make)
    }
}
