//! What an editor needs to know of a grammar's text.

use std::path::Path;

use rangeguide_compiler::readers;
use rangeguide_runtime::tables::file::looks_like_tables;
use rangeguide_text::source::{Encoding, Source};

use super::built_in::GRAMMARS;

/// A larger file makes the editor sluggish.
const MOST_EDITABLE_BYTES: u64 = 256 << 10;

/// The text of a file or of a built-in grammar, if it is one small text.
pub fn text_of(path: &Path, encoding: Option<Encoding>) -> Option<String> {
    let Some(file) = path.metadata().ok().filter(|metadata| metadata.is_file()) else {
        let (_, text) = GRAMMARS.iter().find(|(name, _)| Path::new(name) == path)?;
        return Some(text.to_string());
    };
    if file.len() > MOST_EDITABLE_BYTES || looks_like_tables(&std::fs::read(path).ok()?) {
        return None;
    }
    Some(Source::open(path, encoding).ok()?.text.clone()).filter(|text| !text.contains('\0'))
}

/// The usual ending of a file in the notation in which this text is read.
pub fn extension_for(path: &Path, text: &str) -> &'static str {
    readers::extension_for(&Source::new(path.display().to_string(), text))
}
