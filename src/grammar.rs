use std::fmt;
use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

use rangeguide_runtime::descent::External;
use rangeguide_runtime::tables::{Tables, file};

use crate::{Error, Loader, Options, Parse, Parser, Sentence, built_in};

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

    /// Parses words between white space, with the default options.
    pub fn parse(&self, sentence: &str) -> Parse {
        self.parser(Options::new()).parse(&Sentence::new(sentence))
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
        let path = path.as_ref();
        write_atomically(path, &file::encode(self.tables())).map_err(|error| {
            Error::about_grammar(format!("cannot write {}: {error}", path.display()))
        })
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

fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // A link stays a link, and a device or a pipe is not replaced by a file.
    let path = path.canonicalize().unwrap_or_else(|_| path.into());
    if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return std::fs::write(path, bytes);
    }
    let folder =
        path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Unlike the default way, this leaves the permissions to the umask.
    let mut file =
        tempfile::Builder::new().make_in(folder, |name| std::fs::File::create_new(name))?;
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(path).map(drop).map_err(|failure| failure.error)
}
