//! The grammars that the page offers.

use std::path::Path;

use rangeguide_runtime::tables::file::looks_like_tables;
use rangeguide_text::source::{Encoding, Source};
use serde_json::{Value, json};

use crate::grammar::built_in::GRAMMARS;

/// A larger file makes the editor sluggish.
const MOST_EDITABLE_BYTES: u64 = 256 << 10;

/// The text of the grammar that the command line names, if it is one small text.
pub fn editable_text(path: &Path, encoding: Option<Encoding>) -> Option<String> {
    let Some(file) = path.metadata().ok().filter(|metadata| metadata.is_file()) else {
        let (_, text) = GRAMMARS.iter().find(|(name, _)| Path::new(name) == path)?;
        return Some(text.to_string());
    };
    if file.len() > MOST_EDITABLE_BYTES || looks_like_tables(&std::fs::read(path).ok()?) {
        return None;
    }
    Some(Source::open(path, encoding).ok()?.text.clone()).filter(|text| !text.contains('\0'))
}

/// The served grammar, then the built-in ones.
pub fn list(path: &Path, text: Option<String>, is_compiled: bool) -> Value {
    let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy();
    let served = json!({"name": name, "text": text, "served": true, "compiled": is_compiled});
    let others = GRAMMARS.iter().filter(|(other, _)| *other != name);
    let others = others.map(|(name, text)| json!({"name": name, "text": text, "served": false}));
    std::iter::once(served).chain(others).collect()
}
