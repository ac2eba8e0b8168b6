//! The grammars that the page offers.

use std::path::PathBuf;

use serde_json::{Value, json};

use crate::grammar::built_in::GRAMMARS;
use crate::grammar::editing;
use crate::text::Encoding;

/// The grammar that the command line names, as it was when the server began.
#[derive(Clone)]
pub struct Served {
    pub path: PathBuf,
    pub encoding: Option<Encoding>,
    /// If it is one small text.
    pub text: Option<String>,
    /// If it has compiled.
    pub warnings: Option<Vec<String>>,
}

impl Served {
    /// This grammar as its file has it now, and then the built-in ones.
    pub fn catalogue(&self) -> Value {
        let Self { path, encoding, text: first_text, warnings } = self;
        let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy();
        let text =
            first_text.clone().map(|first| editing::text_of(path, *encoding).unwrap_or(first));
        let served = json!({
            "name": name,
            "path": path.display().to_string(),
            "served": true,
            "compiled": warnings.is_some() && text == *first_text,
            "warnings": warnings,
            "extension": text.as_ref().map(|text| editing::extension_for(path, text)),
            "text": text,
        });
        let others = GRAMMARS.iter().filter(|(other, _)| *other != name);
        let others =
            others.map(|(name, text)| json!({"name": name, "text": text, "served": false}));
        std::iter::once(served).chain(others).collect()
    }
}
