//! The tulipac text format for TAGs, as the Alto parser reads it, with our additions.

mod features;
mod names;
mod reader;
mod trees;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::folder::plain_or_gzipped;
use crate::tag::Tag;
use names::Declarations;
use rangeguide_text::diagnostics::{Diagnostic, Diagnostics};
use rangeguide_text::source::Source;
use reader::Reader;

pub const KEYWORDS: [&str; 6] = ["tree", "set", "family", "word", "lemma", "start"];

/// What a linked file declares is added to the grammar, or replaces its like there.
pub fn read(source: &Arc<Source>, linked: &[Arc<Source>]) -> Result<Tag, Diagnostics> {
    let mut declarations = Declarations::default();
    read_with_included(source, &mut declarations);
    for source in linked {
        let mark = declarations.mark();
        read_with_included(source, &mut declarations);
        declarations.replace_before(mark);
    }
    if declarations.tag.trees.is_empty() && declarations.errors.is_empty() {
        return Err(Diagnostic::error("this grammar has no trees").at(source.place(0..0)).into());
    }
    declarations.resolve()
}

fn read_with_included(source: &Arc<Source>, declarations: &mut Declarations) {
    let mut sources = vec![source.clone()];
    let mut seen: Vec<PathBuf> = Path::new(&source.name).canonicalize().into_iter().collect();
    while let Some(source) = sources.pop() {
        for include in Reader::new(&source, declarations).read() {
            let path = included(&source, &include.text);
            let identity = path.canonicalize().unwrap_or_else(|_| path.clone());
            if !seen.contains(&identity) {
                seen.push(identity);
                let opened = Source::open(&path, source.encoding);
                let opened = opened.map_err(|error| error.at(include.place));
                declarations.lacks_a_file |= opened.is_err();
                sources.extend(Diagnostics::gather(&mut declarations.errors, opened));
            }
        }
    }
}

/// Beside the file that names it or else, as Alto has it, from the working folder.
fn included(source: &Source, name: &str) -> PathBuf {
    let beside = plain_or_gzipped(Path::new(&source.name).with_file_name(name));
    if !beside.exists() && Path::new(name).is_file() { name.into() } else { beside }
}
