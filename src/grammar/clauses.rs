//! A grammar of clauses, and what is worked out for it on first use.

use std::sync::OnceLock;

use rangeguide_compiler::report;
use rangeguide_guide::WholeGrammar;
use rangeguide_runtime::base::budget::Limit;
use rangeguide_runtime::engines::descent::External;
use rangeguide_runtime::engines::incremental::Language;
use rangeguide_runtime::engines::unifying::Dots;
use rangeguide_runtime::model::fcfg::production::Fcfg;
use rangeguide_runtime::model::notation;
use rangeguide_runtime::model::tag::Tag;
use rangeguide_runtime::tables::Tables;

use crate::sentence::habits::Habits;
use crate::{Error, Options};

/// Features that need more room than this are not built into the grammar for prediction. A bound in
/// bytes, unlike one in time, gives the same suggestions in every run.
const MOST_BYTES_FOR_FEATURES: usize = 128 << 20;

pub(crate) struct Clauses {
    pub tables: Tables,
    pub externals: Vec<External>,

    pub habits: OnceLock<Habits>,
    left_to_right: OnceLock<Result<Language, Limit>>,
    with_features: OnceLock<Option<Language>>,
    whole_guiding: OnceLock<WholeGrammar>,
    dots: OnceLock<Option<Dots>>,
}

impl Clauses {
    /// Its TAG, if that has features which can rule a derivation out.
    pub fn tag_that_can_clash(&self) -> Option<&Tag> {
        self.tables.model.tag().filter(|tag| tag.features.can_clash())
    }
    pub fn new(tables: Tables, externals: Vec<External>) -> Self {
        let (habits, left_to_right, with_features, whole_guiding, dots) = Default::default();
        Self { tables, externals, habits, left_to_right, with_features, whole_guiding, dots }
    }

    /// What the engine `unifying` works with, if this is a context-free grammar with features.
    pub fn for_unifying(&self) -> Option<(&Tables, &Fcfg, &Dots)> {
        let (tables, fcfg) = (&self.tables, self.tables.model.fcfg()?);
        Some((tables, fcfg, self.dots.get_or_init(|| Dots::new(tables, fcfg)).as_ref()?))
    }

    /// What prediction works with if it is to respect features. `None` if there are none, or if they
    /// take too many values.
    pub fn left_to_right_with_features(&self) -> Option<&Language> {
        let tag = self.tag_that_can_clash()?;
        let budget = Options::new().budget().at_most(MOST_BYTES_FOR_FEATURES);
        self.with_features
            .get_or_init(|| Language::with_features(&self.tables, tag, &budget).ok())
            .as_ref()
    }

    /// What the guide needs to find out how far a rejected input can be read.
    pub fn whole_guiding(&self) -> &WholeGrammar {
        self.whole_guiding.get_or_init(|| WholeGrammar::new(&self.tables))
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
