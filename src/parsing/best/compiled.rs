//! The tables of the search. They are made from the model on first use, and shared by all threads.

use std::sync::OnceLock;

use rangeguide_guide::costs::WeightedGrammar;
use rangeguide_runtime::engines::best::{BinaryGrammar, Joins};
use rangeguide_runtime::model::Model;
use rangeguide_runtime::model::notation;

use super::summaries::Summaries;
use crate::Error;

#[derive(Default)]
pub(crate) struct Compiled(OnceLock<Result<Searchable, Error>>);

pub(super) struct Searchable {
    pub binary: BinaryGrammar,
    pub joins: Joins,
    guiding: OnceLock<WeightedGrammar>,
    pub summaries: Summaries,
}

impl Compiled {
    /// The error says why the search cannot take the grammar.
    pub(super) fn searchable(&self, model: &Model) -> Result<&Searchable, Error> {
        let made = self.0.get_or_init(|| Searchable::new(model));
        made.as_ref().map_err(Clone::clone)
    }
}

impl Searchable {
    fn new(model: &Model) -> Result<Self, Error> {
        let refusal = |cause: &str| {
            Error::Usage(format!("the engine `best` needs a simple RCG, but {cause}; use `auto`"))
        };
        if model.tag().is_some() {
            return Err(refusal("this is a TAG"));
        }

        let binary = BinaryGrammar::new(model).map_err(|id| {
            let clause = notation::clause(&model.grammar, &model.grammar.clauses[id.index()]);
            refusal(&format!("`{clause}` is not simple"))
        })?;
        let (joins, summaries) = (Joins::new(&binary), Summaries::default());
        Ok(Self { binary, joins, guiding: OnceLock::new(), summaries })
    }

    pub fn guiding(&self) -> &WeightedGrammar {
        self.guiding.get_or_init(|| WeightedGrammar::new(&self.binary))
    }
}
