use std::fmt;
use std::path::Path;
use std::sync::Arc;

use rangeguide_compiler::report;
use rangeguide_runtime::descent::External;
use rangeguide_runtime::notation;
use rangeguide_runtime::tables::{Tables, file};

use crate::languages::Prepared;
use crate::{Error, Loader, Options, Parse, Parser, atomic_file, built_in};

/// A compiled grammar. Clones share it, and so can threads.
#[derive(Clone)]
pub struct Grammar {
    shared: Arc<Shared>,
    language: usize,
}

struct Shared {
    tables: Tables,
    externals: Vec<External>,
    warnings: Vec<String>,
    /// One for each language, or else one.
    prepared: Vec<Prepared>,
    best: crate::best::Compiled,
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

    /// Parses a sentence as people type it, with the default options. See [`Parser::parse_text`].
    pub fn parse(&self, sentence: &str) -> Parse {
        self.parser(Options::new()).parse_text(sentence)
    }

    /// A parser for many sentences. Each thread needs its own.
    pub fn parser(&self, options: Options) -> Parser {
        Parser::new(self.clone(), options)
    }

    /// Whether it is a TAG, so that its trees have a derived tree and dependencies.
    pub fn is_tag(&self) -> bool {
        self.tables().model.tag.is_some()
    }

    /// Whether its clauses have probabilities, so that trees come best first.
    pub fn is_weighted(&self) -> bool {
        self.tables().model.probabilities.is_some()
    }

    /// What the compiler found suspicious, ready to be shown.
    pub fn warnings(&self) -> &[String] {
        &self.shared.warnings
    }

    /// Writes the tables. The file is replaced whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        atomic_file::write(path.as_ref(), &self.to_bytes())
            .map_err(|error| Error::about_grammar(error.to_string()))
    }

    /// The bytes of its table file, for [`Loader::load_bytes`].
    pub fn to_bytes(&self) -> Vec<u8> {
        let language = Some(self.language as u32);
        if self.pmcfg().is_none_or(|pmcfg| Some(pmcfg.language.unwrap_or(0)) == language) {
            return file::encode(self.tables());
        }
        let mut tables = self.tables().clone();
        tables.model.pmcfg.iter_mut().for_each(|pmcfg| pmcfg.language = language);
        file::encode(&tables)
    }

    pub(crate) fn new(tables: Tables, externals: Vec<External>, warnings: Vec<String>) -> Self {
        let pmcfg = tables.model.pmcfg.as_ref();
        let language = pmcfg.and_then(|own| own.language).unwrap_or(0) as usize;
        let prepared = (0..pmcfg.map_or(1, |own| own.concretes.len())).map(|_| Prepared::default());
        let (prepared, best) = (prepared.collect(), Default::default());
        let shared = Shared { prepared, best, tables, externals, warnings };
        Self { shared: Arc::new(shared), language }
    }

    pub(crate) fn language_index(&self) -> usize {
        self.language
    }

    pub(crate) fn with_language_index(&self, language: usize) -> Self {
        Self { language, ..self.clone() }
    }

    pub(crate) fn prepared(&self) -> &Prepared {
        &self.shared.prepared[self.language]
    }

    /// Whether unification can rule out a derivation.
    pub(crate) fn has_features(&self) -> bool {
        self.tables().model.tag.as_ref().is_some_and(|tag| tag.features.can_clash())
    }

    /// Names a clause that keeps the grammar from being simple.
    pub(crate) fn why_not_simple(&self) -> Option<String> {
        if self.tables().derived.plan.is_simple {
            return None;
        }
        let grammar = &self.tables().model.grammar;
        let (id, reason) = report::classify(grammar).causes.into_iter().next().unwrap_or_default();
        let text = notation::clause(grammar, grammar.clauses.get(id.index())?);
        Some(format!("clause {} {reason}: `{text}`", id.0 + 1))
    }

    pub(crate) fn tables(&self) -> &Tables {
        &self.shared.tables
    }

    pub(crate) fn compiled(&self) -> &crate::best::Compiled {
        &self.shared.best
    }

    pub(crate) fn externals(&self) -> &[External] {
        &self.shared.externals
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let grammar = &self.tables().model.grammar;
        let start = &grammar.predicate(grammar.start).name;
        out.debug_struct("Grammar")
            .field("start", start)
            .field("clauses", &grammar.clauses.len())
            .finish()
    }
}
