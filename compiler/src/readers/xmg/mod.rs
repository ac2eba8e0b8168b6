//! The XML that XMG writes and TuLiPA reads: a grammar, and a lemma and a morph file beside it.

mod lexicon;
mod limits;
mod trees;
mod xml;

use std::path::Path;
use std::sync::Arc;

use super::folder;
use crate::tag::{Tag, Tree};
use rangeguide_text::diagnostics::{Diagnostic, Diagnostics};
use rangeguide_text::source::{Encoding, Place, Source};
use xml::Element;

/// What each kind of file is called, and the element that gives it away.
const GRAMMAR: (&str, &str) = ("grammar", "<tree");
const LEXICON: [(&str, &str); 2] = [("lemma", "<lemmas"), ("morph", "<morphs")];

pub fn has_files(folder: &Path) -> bool {
    folder::files(folder, "xml").is_ok()
}

/// The one grammar file in a folder.
pub fn grammar_of(folder: &Path, encoding: Option<Encoding>) -> Result<Arc<Source>, Diagnostic> {
    find(folder, GRAMMAR, encoding)?
        .ok_or_else(|| Diagnostic::error(format!("no XML file in {} has trees", folder.display())))
}

/// The file of the usual name, or else the only one of its kind.
fn find(
    folder: &Path,
    (kind, element): (&str, &str),
    encoding: Option<Encoding>,
) -> Result<Option<Arc<Source>>, Diagnostic> {
    let usual = folder::plain_or_gzipped(folder.join(format!("{kind}.xml")));
    let paths = if usual.is_file() {
        vec![usual]
    } else {
        folder::files(folder, "xml").unwrap_or_default()
    };
    let mut sources =
        paths.iter().map(|path| Source::open(path, encoding)).collect::<Result<Vec<_>, _>>()?;
    sources.retain(|source| source.text.contains(element));
    if let [first, second, ..] = &sources[..] {
        let error = Diagnostic::error(format!(
            "both {} and {} could be the {kind} file",
            first.name, second.name
        ));
        return Err(error.hint("name the grammar file itself, and link its lemma and morph files"));
    }
    Ok(sources.pop())
}

/// Lexicon files that are not among `linked` are looked for beside the grammar.
pub fn read(source: &Arc<Source>, linked: &[Arc<Source>]) -> Result<Tag, Diagnostics> {
    let document = xml::parse(source)?;
    let root = Element::root(&document, source);
    let (mut tag, mut errors) = (Tag::default(), Vec::new());
    let families = trees::read(root, &mut tag, &mut errors);
    if tag.trees.is_empty() && errors.is_empty() {
        let error = root.error("this file has no `entry` with a tree".into());
        return Err(error.hint("name XMG's grammar file, or its folder").into());
    }
    errors.extend(tag.trees.iter().filter_map(Tree::fault));
    let anchor = tag.trees.iter().flat_map(|tree| tree.anchors()).next();
    let sources = anchor.map(|anchor| lexicon_files(source, linked, &anchor.place));
    if let Some(sources) = sources.and_then(|found| Diagnostics::gather(&mut errors, found)) {
        let documents: Vec<_> = sources
            .iter()
            .filter_map(|own| Some((Diagnostics::gather(&mut errors, xml::parse(own))?, own)))
            .collect();
        let files = documents.iter().map(|(document, source)| Element::root(document, source));
        lexicon::read(&files.chain([root]).collect::<Vec<_>>(), &families, &mut tag, &mut errors);
    }
    Diagnostics::unless_empty(errors)?;
    Ok(tag)
}

fn lexicon_files(
    source: &Arc<Source>,
    linked: &[Arc<Source>],
    anchor: &Place,
) -> Result<Vec<Arc<Source>>, Diagnostic> {
    let mut sources = linked.to_vec();
    for kind in LEXICON
        .into_iter()
        .filter(|(_, element)| !linked.iter().chain([source]).any(|own| own.text.contains(element)))
    {
        let missing = || {
            let error = Diagnostic::error(format!(
                "the grammar has anchors, but there is no {} file beside it",
                kind.0
            ));
            error.at(anchor.clone()).hint("put one there, or link it")
        };
        let folder =
            Path::new(&source.name).parent().filter(|parent| !parent.as_os_str().is_empty());
        sources.push(
            find(folder.unwrap_or(Path::new(".")), kind, source.encoding)?.ok_or_else(missing)?,
        );
    }
    Ok(sources)
}
