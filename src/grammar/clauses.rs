//! A grammar of clauses, and what is worked out for it on first use.

use std::sync::OnceLock;

use rangeguide_compiler::report;
use rangeguide_runtime::base::budget::Limit;
use rangeguide_runtime::engines::descent::External;
use rangeguide_runtime::engines::incremental::Language;
use rangeguide_runtime::model::notation;
use rangeguide_runtime::tables::Tables;

use crate::sentence::habits::Habits;
use crate::{Error, Options};

pub(crate) struct Clauses {
    pub tables: Tables,
    pub externals: Vec<External>,

    pub habits: OnceLock<Habits>,
    left_to_right: OnceLock<Result<Language, Limit>>,
}

impl Clauses {
    pub fn new(tables: Tables, externals: Vec<External>) -> Self {
        Self { tables, externals, habits: OnceLock::new(), left_to_right: OnceLock::new() }
    }

    /// Names a clause that keeps the grammar from being simple.
    pub fn why_not_simple(&self) -> Option<String> {
        if self.tables.derived.plan.is_simple {
            return None;
        }
        let grammar = &self.tables.model.grammar;
        let (id, reason) = report::classify(grammar).causes.into_iter().next().unwrap_or_default();
        let text = notation::clause(grammar, grammar.clauses.get(id.index())?);
        Some(format!("clause {} {reason}: `{text}`", id.0 + 1))
    }

    pub fn left_to_right(&self) -> Result<&Language, Error> {
        if let Some(cause) = self.why_not_simple() {
            return Err(Error::Usage(format!(
                "prediction and generation need a simple RCG, a TAG or a PMCFG, but {cause}. Such a \
                 clause can look at any part of the input, so what may follow a prefix is undecidable"
            )));
        }
        // This is a part of loading, so the limits of one sentence do not apply.
        let prepare = || Language::of_plan(&self.tables, &Options::new().budget());
        self.left_to_right.get_or_init(prepare).as_ref().map_err(Error::from_preparing)
    }
}
