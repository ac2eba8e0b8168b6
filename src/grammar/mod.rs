//! A compiled grammar, and how it is loaded.

pub(crate) mod built_in;
pub(crate) mod clauses;
#[cfg(feature = "cli")]
pub(crate) mod editing;
mod in_language;
pub(crate) mod languages;
pub(crate) mod loader;
pub(crate) mod searchable;
mod summaries;
mod weights;

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use rangeguide_runtime::engines::descent::External;
use rangeguide_runtime::engines::incremental::Language;
use rangeguide_runtime::model::{Formalism, Model};
use rangeguide_runtime::tables::{Tables, file};

use crate::scoring::subjects::Rules;
use crate::scoring::table::Table;
use crate::{Error, Loader, atomic_file};
use clauses::Clauses;
use languages::{InLanguage, Multilingual};
use weights::Weighting;

/// A compiled grammar. Clones share it, and so can threads.
#[derive(Clone)]
pub struct Grammar {
    body: Body,
    weighting: Arc<Weighting>,
    warnings: Arc<[String]>,
}

#[derive(Clone)]
enum Body {
    Clauses(Arc<Clauses>),
    Pmcfg { all: Arc<Multilingual>, language: usize },
}

impl Body {
    fn rules(&self) -> Rules<'_> {
        match self {
            Self::Clauses(clauses) => Rules::Clauses(&clauses.tables.model),
            Self::Pmcfg { all, language } => Rules::Functions(all.in_language(*language).pmcfg),
        }
    }
}

/// The two kinds of grammar that have engines of their own.
#[derive(Clone, Copy)]
pub(crate) enum Kind<'a> {
    Clauses(&'a Clauses),
    Pmcfg(InLanguage<'a>),
}

impl Grammar {
    /// Loads a source file or folder, compiled tables, or a built-in grammar such as `english`.
    pub fn load(grammar: impl AsRef<Path>) -> Result<Self, Error> {
        Loader::new().load(grammar)
    }

    /// Compiles a grammar from its text.
    ///
    /// ```
    /// let grammar = rangeguide::Grammar::from_text("S(X Y) --> S(X) S(Y) .  S(fish) --> .")?;
    /// assert_eq!(grammar.parse("fish fish fish fish").count()?.to_string(), "5");
    /// # Ok::<(), rangeguide::Error>(())
    /// ```
    pub fn from_text(text: &str) -> Result<Self, Error> {
        Loader::new().load_text(text)
    }

    /// The names that [`Self::load`] knows without a file.
    pub fn built_in_names() -> impl Iterator<Item = &'static str> {
        built_in::GRAMMARS.iter().map(|(name, _)| *name)
    }

    /// Whether it is a TAG, so that its trees have a derived tree and dependencies.
    pub fn is_tag(&self) -> bool {
        self.model().and_then(Model::tag).is_some()
    }

    /// What the compiler found suspicious, ready to be shown.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Writes the tables. The file is replaced whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        atomic_file::write(path.as_ref(), &self.to_bytes())
            .map_err(|error| Error::about_grammar(error.to_string()))
    }

    /// The bytes of its table file, for [`Loader::load_bytes`].
    pub fn to_bytes(&self) -> Vec<u8> {
        let learnt = Box::new(self.weights().iter());
        match self.kind() {
            Kind::Clauses(clauses) => file::encode(&clauses.tables, learnt),
            Kind::Pmcfg(pmcfg) => pmcfg.to_bytes(learnt),
        }
    }

    pub(crate) fn new(
        grammar: Formalism<Tables>,
        externals: Vec<External>,
        warnings: Vec<String>,
    ) -> Self {
        let body = match grammar {
            Formalism::Clauses(tables) => Body::Clauses(Clauses::new(tables, externals).into()),
            Formalism::Pmcfg(pmcfg) => Body::Pmcfg {
                language: pmcfg.language.unwrap_or(0) as usize,
                all: Multilingual::new(pmcfg).into(),
            },
        };
        let weighting = Weighting::new(Table::written(body.rules())).into();
        Self { body, weighting, warnings: warnings.into() }
    }

    pub(crate) fn kind(&self) -> Kind<'_> {
        match &self.body {
            Body::Clauses(clauses) => Kind::Clauses(clauses),
            Body::Pmcfg { all, language } => Kind::Pmcfg(all.in_language(*language)),
        }
    }

    /// `None` for a PMCFG.
    pub(crate) fn tables(&self) -> Option<&Tables> {
        match self.kind() {
            Kind::Clauses(clauses) => Some(&clauses.tables),
            Kind::Pmcfg(_) => None,
        }
    }

    /// `None` for a PMCFG.
    pub(crate) fn model(&self) -> Option<&Model> {
        self.tables().map(|tables| &tables.model)
    }

    /// `None` for a grammar of clauses.
    pub(crate) fn pmcfg(&self) -> Option<InLanguage<'_>> {
        match self.kind() {
            Kind::Clauses(_) => None,
            Kind::Pmcfg(pmcfg) => Some(pmcfg),
        }
    }

    /// The predicate or category that a sentence has to be.
    pub(crate) fn start_name(&self) -> &str {
        match self.kind() {
            Kind::Clauses(clauses) => {
                let grammar = &clauses.tables.model.grammar;
                &grammar.predicate(grammar.start).name
            }
            Kind::Pmcfg(InLanguage { pmcfg, .. }) => &pmcfg.categories[pmcfg.start as usize],
        }
    }

    /// Whether unification can rule out a derivation.
    pub(crate) fn has_features(&self) -> bool {
        self.is_fcfg()
            || matches!(self.kind(), Kind::Clauses(clauses) if clauses.tag_that_can_clash().is_some())
    }

    /// Whether it is a context-free grammar with features.
    pub(crate) fn is_fcfg(&self) -> bool {
        self.model().is_some_and(|model| model.fcfg().is_some())
    }

    /// What prediction, generation and the parsing of a PMCFG work with.
    pub(crate) fn left_to_right(&self) -> Result<&Language, Error> {
        match self.kind() {
            Kind::Clauses(clauses) => clauses.left_to_right(),
            Kind::Pmcfg(pmcfg) => pmcfg.left_to_right(),
        }
    }

    /// The tables that the guide runs on. For a PMCFG they are those of its guiding grammar.
    pub(crate) fn guiding_tables(&self) -> &Tables {
        match self.kind() {
            Kind::Clauses(clauses) => &clauses.tables,
            Kind::Pmcfg(pmcfg) => pmcfg.guiding_tables(),
        }
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let clauses = self.model().map_or(0, |model| model.grammar.clauses.len());
        out.debug_struct("Grammar")
            .field("start", &self.start_name())
            .field("clauses", &clauses)
            .finish()
    }
}
