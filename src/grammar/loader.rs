use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rangeguide_compiler::readers::{self, Context};
use rangeguide_compiler::{Compiled, Parsed, set_start};
use rangeguide_runtime::engines::descent::External;
use rangeguide_runtime::model::Formalism;
use rangeguide_runtime::tables::file;
use rangeguide_text::diagnostics::{self, Diagnostic, Diagnostics};
use rangeguide_text::source::{self, Encoding, Source};

use crate::grammar::built_in;
use crate::grammar::languages::language_named;
use crate::names::named;
use crate::{Error, Grammar, Weights};

/// A way in which grammars are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// `.rcg` text, which includes the notation of the SYNTAX system.
    Rcg,
    /// TuLiPA's RCG text.
    Tulipa,
    /// NLTK's CFG and PCFG text.
    Nltk,
    /// The tulipac text format for TAGs.
    Tulipac,
    /// The folder of an XTAG release.
    Xtag,
    /// XMG's XML: a grammar file with a lemma and a morph file beside it, or their folder.
    Xmg,
    /// Compiled tables.
    Tables,
    /// The `.rules` file of disco-dop, with its `.lex` file beside it.
    Discodop,
    /// Text for a parallel multiple context-free grammar.
    Pmcfg,
    /// A grammar that GF has compiled.
    Pgf,
    /// NLTK's feature grammars.
    Fcfg,
}

named!(Format, "format":
    Rcg = "rcg" | "syntax",
    Tulipa = "tulipa",
    Nltk = "nltk" | "cfg" | "pcfg",
    Fcfg = "fcfg",
    Tulipac = "tulipac",
    Xtag = "xtag",
    Xmg = "xmg",
    Discodop = "discodop" | "disco-dop",
    Pmcfg = "pmcfg",
    Pgf = "pgf" | "gf",
    Tables = "tables",
);

/// A grammar as it has been read, before the loader's choices are applied to it.
struct Read {
    compiled: Compiled,
    /// Those that its tables have, with the name of their file.
    learnt: Option<(String, Weights)>,
}

/// Loads grammars in other ways than the default one.
///
/// ```
/// use rangeguide::Loader;
///
/// let grammar = Loader::new()
///     .predicate("Rhyme", |words| words[0][0].chars().last() == words[1][0].chars().last())
///     .load_text("S(X and Y) --> &StrLen(1, X) &StrLen(1, Y) &Rhyme(X, Y) .")?;
/// assert!(grammar.parse("wear and tear").is_accepted());
/// assert!(!grammar.parse("salt and pepper").is_accepted());
/// # Ok::<(), rangeguide::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Loader {
    format: Option<Format>,
    start: Option<String>,
    language: Option<String>,
    encoding: Option<Result<Encoding, String>>,
    modules: Vec<PathBuf>,
    weights: Option<PathBuf>,
    empty_anchors: Option<bool>,
    predicates: Vec<(String, External)>,
}

impl Loader {
    /// A loader that detects the format, and starts where the grammar says.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads this format, whatever the file looks like.
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Reads files in this encoding, such as `latin1` or `koi8-r`, unless they have a byte-order mark.
    pub fn encoding(self, name: &str) -> Self {
        Self { encoding: Some(name.parse()), ..self }
    }

    #[cfg(feature = "cli")]
    pub(crate) fn decoding(self, encoding: Option<Encoding>) -> Self {
        Self { encoding: encoding.map(Ok), ..self }
    }

    /// Starts from this predicate or category.
    pub fn start(self, name: &str) -> Self {
        Self { start: Some(name.into()), ..self }
    }

    /// Parses with this concrete syntax of a GF grammar or a PMCFG.
    pub fn language(self, name: &str) -> Self {
        Self { language: Some(name.into()), ..self }
    }

    /// Adds a file: for an RCG, one whose `&` predicates it calls; for XMG, a lemma or morph file;
    /// for XTAG or a `.tag` grammar, one whose entries are added to the lexicon or replace their like.
    pub fn link(mut self, module: impl Into<PathBuf>) -> Self {
        self.modules.push(module.into());
        self
    }

    /// Takes the [`Weights`] in this file, in place of any that the tables have.
    pub fn weights(self, file: impl Into<PathBuf>) -> Self {
        Self { weights: Some(file.into()), ..self }
    }

    /// Whether the entries of an XTAG release that have an empty anchor count, as they do by default.
    pub fn empty_anchors(self, count: bool) -> Self {
        Self { empty_anchors: Some(count), ..self }
    }

    /// Lets an RCG call `&name`. The test is given the tokens of each argument, and must always
    /// give the same answer for them. Tables keep only the name, so they need it again.
    pub fn predicate(
        mut self,
        name: &str,
        test: impl Fn(&[&[&str]]) -> bool + Send + Sync + 'static,
    ) -> Self {
        self.predicates.push((name.trim_start_matches('&').into(), Arc::new(test)));
        self
    }

    /// Loads a source file or folder, compiled tables or, if no such file exists, a built-in grammar.
    pub fn load(&self, grammar: impl AsRef<Path>) -> Result<Grammar, Error> {
        self.read(grammar.as_ref())
            .and_then(|compiled| self.bind(compiled))
            .map_err(Error::from_diagnostics)
    }

    /// Compiles a grammar from its text.
    pub fn load_text(&self, text: &str) -> Result<Grammar, Error> {
        let compiled = self.compile_text(Source::new("<text>", text));
        compiled.and_then(|compiled| self.bind(compiled)).map_err(Error::from_diagnostics)
    }

    /// The same, as if the text were that of this file, beside which its other files lie.
    #[cfg(feature = "cli")]
    pub(crate) fn load_text_of(&self, file: &Path, text: &str) -> Result<Grammar, Error> {
        let compiled = self.compile_text(Source::new(file.display().to_string(), text));
        compiled.and_then(|compiled| self.bind(compiled)).map_err(Error::from_diagnostics)
    }

    /// Loads tables from memory, as [`Grammar::to_bytes`] gives them.
    pub fn load_bytes(&self, tables: &[u8]) -> Result<Grammar, Error> {
        let compiled = self.read_tables("<bytes>", tables);
        compiled.and_then(|compiled| self.bind(compiled)).map_err(Error::from_diagnostics)
    }

    fn read(&self, path: &Path) -> Result<Read, Diagnostics> {
        let built_in = built_in::GRAMMARS.iter().find(|(name, _)| Path::new(name) == path);
        let is_folder =
            path.is_dir() && matches!(self.format, None | Some(Format::Xtag | Format::Xmg));
        match built_in {
            // A folder that only happens to have the name does not hide the built-in grammar.
            Some((name, text))
                if !(path.is_file() || is_folder && readers::is_grammar_folder(path)) =>
            {
                self.compile_text(Source::new(*name, text))
            }
            _ if is_folder => self.compile(readers::read_folder(path, &self.context()?)?),
            _ => self.read_file(path),
        }
    }

    fn read_file(&self, path: &Path) -> Result<Read, Diagnostics> {
        let name = path.display().to_string();
        let bytes = source::read_bytes(path).map_err(|error| {
            let names: Vec<&str> = Grammar::built_in_names().collect();
            error
                .hint(format!("the built-in grammars are {}", names.join(", ")))
                .suggest(&name, names)
        })?;
        let has_extension =
            |wanted: &str| path.extension().is_some_and(|extension| extension == wanted);
        let detected = if file::looks_like_tables(&bytes) {
            Some(Format::Tables)
        } else if readers::pgf::looks_like_pgf(&bytes)
            || readers::pgf::looks_like_json_export(&bytes)
            || has_extension("pgf")
        {
            Some(Format::Pgf)
        } else {
            has_extension("rcgt").then_some(Format::Tables)
        };
        match self.format.or(detected) {
            Some(Format::Tables) => self.read_tables(&name, &bytes),
            Some(Format::Pgf) => self.compile(readers::pgf::read(&name, &bytes)?),
            None if has_extension("gf") => Err(Diagnostic::error(format!("{name} is GF source"))
                .hint("compile it with `gf -make`, and load the .pgf file")
                .into()),
            _ => {
                let source = Source::decode(name, &bytes, self.named_encoding()?)?;
                self.compile_text(source.clone())
                    .map_err(|errors| treebank_in_place_of_grammar(&source).unwrap_or(errors))
            }
        }
    }

    fn read_tables(&self, name: &str, bytes: &[u8]) -> Result<Read, Diagnostics> {
        let file::Contents { grammar: stored, learnt } = file::decode_all(bytes)
            .map_err(|error| Diagnostic::error(format!("{name}: {error}")))?;
        let mut grammar = match stored {
            file::Stored::Tables(tables) => Formalism::Clauses(*tables),
            file::Stored::Model(model) => Formalism::Clauses(rangeguide_compiler::derive(*model)),
            file::Stored::Pmcfg(pmcfg) => Formalism::Pmcfg(pmcfg),
        };
        if let Some(start) = &self.start {
            set_start(&mut grammar, start)?;
        }
        let fixed = [
            (!self.modules.is_empty()).then_some("the linked files are not read"),
            self.empty_anchors.map(|_| "the choice of empty anchors has no effect"),
        ];
        let warning = |what| {
            Diagnostic::warning(format!("{name} is compiled already, so {what}"))
                .hint("give the option when the sources are compiled")
        };
        let warnings = fixed.into_iter().flatten().map(warning).collect();
        let learnt = (!learnt.is_empty()).then(|| (name.into(), learnt.into_iter().collect()));
        Ok(Read { compiled: Compiled { grammar, warnings }, learnt })
    }

    fn compile_text(&self, source: Arc<Source>) -> Result<Read, Diagnostics> {
        let format = match self.format {
            None => None,
            Some(Format::Rcg) => Some(readers::Format::Rcg),
            Some(Format::Tulipa) => Some(readers::Format::Tulipa),
            Some(Format::Nltk) => Some(readers::Format::Nltk),
            Some(Format::Fcfg) => Some(readers::Format::Fcfg),
            Some(Format::Tulipac) => Some(readers::Format::Tulipac),
            Some(Format::Xmg) => Some(readers::Format::Xmg),
            Some(Format::Discodop) => Some(readers::Format::Discodop),
            Some(Format::Pmcfg) => Some(readers::Format::Pmcfg),
            Some(Format::Xtag | Format::Tables | Format::Pgf) => {
                return Err(Diagnostic::error(format!(
                    "{} is a text, not a folder, tables or a PGF file",
                    source.name
                ))
                .into());
            }
        };
        self.compile(readers::read_text(source, format, &self.context()?)?)
    }

    fn named_encoding(&self) -> Result<Option<Encoding>, Diagnostic> {
        self.encoding.clone().transpose().map_err(Diagnostic::error)
    }

    fn context(&self) -> Result<Context<'_>, Diagnostic> {
        let encoding = self.named_encoding()?;
        Ok(Context {
            encoding,
            skips_empty_anchors: self.empty_anchors == Some(false),
            modules: self
                .modules
                .iter()
                .map(|path| Source::open(path, encoding))
                .collect::<Result<_, _>>()?,
            externals: self.predicates.iter().map(|(name, _)| name.as_str()).collect(),
        })
    }

    fn compile(&self, mut parsed: Parsed) -> Result<Read, Diagnostics> {
        if let Some(start) = &self.start {
            parsed.set_start(start)?;
        }
        Ok(Read { compiled: rangeguide_compiler::compile(parsed)?, learnt: None })
    }

    /// With the name of their file.
    fn read_weights(&self, path: &Path) -> Result<(String, Weights), Diagnostic> {
        let Source { name, text, .. } = &*Source::open(path, self.named_encoding()?)?;
        let at_line = |(line, cause)| Diagnostic::error(format!("{name}:{line}: {cause}"));
        Ok((name.clone(), Weights::read(text).map_err(at_line)?))
    }

    fn bind(&self, Read { compiled, learnt }: Read) -> Result<Grammar, Diagnostics> {
        let Compiled { mut grammar, warnings } = compiled;
        match (&self.language, &mut grammar) {
            (None, _) => {}
            (Some(name), Formalism::Clauses(_)) => _ = language_named(None, name)?,
            (Some(name), Formalism::Pmcfg(pmcfg)) => {
                pmcfg.language = Some(language_named(Some(pmcfg), name)? as u32);
            }
        }
        let find = |name: &String| {
            let found = self.predicates.iter().rfind(|(registered, _)| registered == name);
            let missing = || {
                Diagnostic::error(format!(
                    "these tables call `&{name}`, which has not been registered"
                ))
            };
            found.map(|(_, test)| test.clone()).ok_or_else(missing)
        };
        let externals = match &grammar {
            Formalism::Clauses(tables) => {
                tables.model.grammar.externals.iter().map(find).collect::<Result<_, _>>()?
            }
            Formalism::Pmcfg(_) => Vec::new(),
        };
        let grammar = Grammar::new(grammar, externals, diagnostics::render(&warnings));
        let given = self.weights.as_deref().map(|path| self.read_weights(path)).transpose()?;
        let Some((name, weights)) = given.or(learnt) else { return Ok(grammar) };
        let misfit = |cause| Diagnostic::error(format!("{name}: {cause}")).into();
        grammar.with_weights(weights).map_err(misfit)
    }
}

fn treebank_in_place_of_grammar(source: &Source) -> Option<Diagnostics> {
    use rangeguide_treebank::formats::Format;
    let first = source.text.lines().find(|line| !Format::is_preamble(line))?;
    // A grammar from XMG starts as any XML does, so only the elements tell.
    if matches!(Format::detect(first)?, Format::Tiger | Format::Alpino) {
        ["<terminals", "<alpino_ds"].iter().find(|element| source.text.contains(**element))?;
    }
    let error = Diagnostic::error(format!("{} is a treebank, and not a grammar", source.name));
    Some(error.hint("`rcg extract` reads a grammar off it").into())
}

impl fmt::Debug for Loader {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Loader")
            .field("format", &self.format)
            .field("start", &self.start)
            .finish_non_exhaustive()
    }
}
