//! One reader for each grammar format, and the choice between them.

mod discodop;
mod fcfg;
mod folder;
mod foreign;
mod nltk;
pub mod pgf;
mod pmcfg;
mod rcg;
mod scanner;
mod tulipa;
mod tulipac;
mod written;
mod xmg;
mod xtag;

use std::path::Path;
use std::sync::Arc;

use crate::Parsed;
use rangeguide_text::diagnostics::{Diagnostic, Diagnostics};
use rangeguide_text::source::{Encoding, Source};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Rcg,
    Discodop,
    Pmcfg,
    Tulipa,
    Nltk,
    Fcfg,
    Tulipac,
    Xmg,
}

/// What a grammar may draw on besides its own file.
#[derive(Default)]
pub struct Context<'a> {
    /// For an RCG, files whose `&` predicates it can see. For XMG, its lemma and morph files.
    /// For XTAG and tulipac, files that add to the lexicon or replace parts of it.
    pub modules: Vec<Arc<Source>>,
    /// The predicates that the calling program supplies.
    pub externals: Vec<&'a str>,
    /// That of the files in a folder, unless it is to be guessed.
    pub encoding: Option<Encoding>,
    /// Whether XTAG's entries with an empty anchor are left out.
    pub skips_empty_anchors: bool,
}

pub fn is_grammar_folder(folder: &Path) -> bool {
    xtag::is_release(folder) || xmg::has_files(folder)
}

pub fn read_folder(folder: &Path, context: &Context<'_>) -> Result<Parsed, Diagnostics> {
    if xmg::has_files(folder) && !xtag::is_release(folder) {
        return xmg::read(&xmg::grammar_of(folder, context.encoding)?, &context.modules)?
            .into_draft()
            .map(Parsed::from);
    }
    let release = xtag::Release::open(folder, context.encoding)?;
    release.read(&context.modules, !context.skips_empty_anchors)?.into_draft().map(Parsed::from)
}

pub fn read_text(
    source: Arc<Source>,
    format: Option<Format>,
    context: &Context<'_>,
) -> Result<Parsed, Diagnostics> {
    if let Some(at) = source.text.find('\0') {
        let error =
            Diagnostic::error(format!("{} is not a grammar: byte {at} is a NUL", source.name));
        return Err(error.hint("if it is UTF-16, say so with --encoding").into());
    }
    let detected = format.unwrap_or_else(|| detect(&source));
    // Only the two notations that take any text can be mistaken about it.
    let may_be_foreign = format.is_none() && matches!(detected, Format::Rcg | Format::Nltk);
    read_as(detected, source.clone(), context).map_err(|errors| {
        let refusal = may_be_foreign.then(|| foreign::refusal(&source)).flatten();
        refusal.map_or(errors, Into::into)
    })
}

fn read_as(
    format: Format,
    source: Arc<Source>,
    context: &Context<'_>,
) -> Result<Parsed, Diagnostics> {
    let module = match format {
        Format::Rcg => return rcg::read_grammar(&source, context).map(Parsed::from),
        Format::Discodop => return discodop::read(&source).map(Parsed::from),
        Format::Pmcfg => return pmcfg::read(&source),
        Format::Tulipa => tulipa::read(&source)?,
        Format::Nltk => nltk::read(&source)?,
        Format::Fcfg if context.modules.is_empty() => return fcfg::read(&source).map(Parsed::from),
        Format::Fcfg => return Err(Diagnostic::error("a feature grammar links no files").into()),
        Format::Tulipac => {
            return tulipac::read(&source, &context.modules)?.into_draft().map(Parsed::from);
        }
        Format::Xmg => return xmg::read(&source, &context.modules)?.into_draft().map(Parsed::from),
    };
    let mut modules = vec![module];
    for linked in &context.modules {
        modules.push(rcg::read(linked)?);
    }
    written::resolve(&modules, &context.externals).map(Parsed::from)
}

/// The usual ending of a file in the notation that is detected.
pub fn extension_for(source: &Arc<Source>) -> &'static str {
    match detect(source) {
        Format::Rcg | Format::Tulipa => "rcg",
        Format::Discodop => "rules",
        Format::Pmcfg => "pmcfg",
        Format::Nltk if source.text.lines().any(|line| line.trim_end().ends_with(']')) => "pcfg",
        Format::Nltk => "cfg",
        Format::Fcfg => "fcfg",
        Format::Tulipac => "tag",
        Format::Xmg => "xml",
    }
}

/// By the first line that is no comment, and failing that by the file's extension. `.fcfg` comes
/// first, since a slash means more there than in a CFG.
fn detect(source: &Arc<Source>) -> Format {
    let mut scanner = scanner::Scanner::new(source);
    // After a comment that is never closed, the reader of the extension's format reports it.
    let _ = scanner.skip_trivia(&["%", "#", "//"]);
    let line = scanner.rest().lines().next().unwrap_or_default().trim_end();
    let before_arrow = line.find("->").map(|at| &line[..at]);
    let arguments = line.split_once('(').map(|(_, arguments)| arguments.trim_start());
    let has_keyword =
        line.split([' ', '\t', ':']).next().is_some_and(|word| tulipac::KEYWORDS.contains(&word));
    let name = folder::plain_name(Path::new(&source.name));
    let extension = Path::new(&name).extension().and_then(|extension| extension.to_str());
    if discodop::is_rules_file(source) {
        Format::Discodop
    } else if line.starts_with('<') {
        Format::Xmg
    } else if extension == Some("fcfg") || fcfg::looks_like_fcfg(source, line) {
        Format::Fcfg
    } else if pmcfg::looks_like_pmcfg(source) {
        Format::Pmcfg
    } else if nltk::is_first_line(line)
        || before_arrow.is_some_and(|head| !head.contains(['(', ':', '"', '\'']))
    {
        Format::Nltk
    } else if has_keyword && (arguments.is_none() || line.contains(':')) {
        Format::Tulipac
    } else if arguments.is_some_and(|text| text.starts_with('['))
        && before_arrow.is_some()
        && line.trim_end_matches([' ', '.']).ends_with([')', ']', '>'])
        && line.contains("])")
    {
        Format::Tulipa
    } else {
        match extension {
            Some("tag") if arguments.is_none() => Format::Tulipac,
            Some("pmcfg") => Format::Pmcfg,
            Some("cfg" | "pcfg") if arguments.is_none() => Format::Nltk,
            _ => Format::Rcg,
        }
    }
}
