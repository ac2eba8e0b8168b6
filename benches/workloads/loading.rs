//! Grammars both as source and as tables.

use std::path::PathBuf;

use rangeguide::Grammar;
use tempfile::{NamedTempFile, TempPath};

use super::xtag;

pub struct Stored {
    pub name: &'static str,
    pub source: PathBuf,
    pub tables: TempPath,
}

impl Stored {
    pub fn new(name: &'static str, source: PathBuf) -> Self {
        let tables = NamedTempFile::new().unwrap().into_temp_path();
        Grammar::load(&source).unwrap().save(&tables).unwrap();
        Self { name, source, tables }
    }

    /// The built-in grammars, and XTAG.
    pub fn all() -> Vec<Self> {
        let built_in = Grammar::built_in_names().map(|name| (name, name.into()));
        let all = built_in.chain(xtag::release().map(|folder| ("xtag", folder)));
        all.map(|(name, source)| Self::new(name, source)).collect()
    }
}
