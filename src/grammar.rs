use std::fmt;
use std::path::Path;
use std::sync::Arc;

use rangeguide_runtime::descent::External;
use rangeguide_runtime::tables::{Tables, file};

use crate::{Error, Loader, Options, Parse, Parser, atomic_file, built_in};

/// A compiled grammar. Clones share it, and so can threads.
#[derive(Clone)]
pub struct Grammar(Arc<Shared>);

struct Shared {
    tables: Tables,
    externals: Vec<External>,
    warnings: Vec<String>,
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

    /// What the compiler found suspicious, ready to be shown.
    pub fn warnings(&self) -> &[String] {
        &self.0.warnings
    }

    /// Writes the tables. The file is replaced whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        atomic_file::write(path.as_ref(), &self.to_bytes())
            .map_err(|error| Error::about_grammar(error.to_string()))
    }

    /// The bytes of its table file, for [`Loader::load_bytes`].
    pub fn to_bytes(&self) -> Vec<u8> {
        file::encode(self.tables())
    }

    pub(crate) fn new(tables: Tables, externals: Vec<External>, warnings: Vec<String>) -> Self {
        Self(Arc::new(Shared { tables, externals, warnings }))
    }

    pub(crate) fn tables(&self) -> &Tables {
        &self.0.tables
    }

    pub(crate) fn externals(&self) -> &[External] {
        &self.0.externals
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
