//! The files of a grammar that is a folder.

use std::path::{Path, PathBuf};

use crate::diagnostics::Diagnostic;

/// In order of their names.
pub fn listing(folder: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let paths =
        folder.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = paths
        .map_err(|error| Diagnostic::error(format!("cannot read {}: {error}", folder.display())))?;
    // Archives from macOS hold a hidden twin of each file.
    paths.retain(|path| {
        !path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
    });
    paths.sort();
    Ok(paths)
}

/// At least one.
pub fn files(folder: &Path, extension: &str) -> Result<Vec<PathBuf>, Diagnostic> {
    let mut paths = listing(folder)?;
    paths.retain(|path| path.extension().is_some_and(|own| own == extension));
    if paths.is_empty() {
        return Err(Diagnostic::error(format!("{} has no `.{extension}` file", folder.display())));
    }
    Ok(paths)
}
