//! The tulipac text format for TAGs, as the Alto parser reads it, with our additions.

mod names;
mod reader;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::diagnostics::{Diagnostic, Diagnostics};
use crate::source::Source;
use crate::tag::Tag;
use names::Declarations;
use reader::Reader;

pub const KEYWORDS: [&str; 6] = ["tree", "set", "family", "word", "lemma", "start"];

pub fn read(source: &Arc<Source>) -> Result<Tag, Diagnostics> {
    let mut declarations = Declarations::default();
    let mut sources = vec![source.clone()];
    let mut seen: Vec<PathBuf> = Path::new(&source.name).canonicalize().into_iter().collect();
    while let Some(source) = sources.pop() {
        let mut reader = Reader::new(&source, &mut declarations);
        while let Some(include) = reader.read_to_include()? {
            let path = Path::new(&source.name).with_file_name(&include.text);
            let identity = path.canonicalize().unwrap_or_else(|_| path.clone());
            if !seen.contains(&identity) {
                seen.push(identity);
                sources.push(
                    Source::open(&path, source.encoding)
                        .map_err(|error| error.at(include.place))?,
                );
            }
        }
    }
    if declarations.tag.trees.is_empty() {
        return Err(Diagnostic::error("this grammar has no trees").at(source.place(0..0)).into());
    }
    declarations.resolve()
}
