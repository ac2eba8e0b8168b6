//! The files of a grammar that is a folder.

use std::path::{Path, PathBuf};

use rangeguide_text::diagnostics::Diagnostic;
use rangeguide_text::source::listing;

/// The path itself or, if only that exists, its gzipped twin.
pub fn plain_or_gzipped(path: PathBuf) -> PathBuf {
    let mut gzipped = path.clone().into_os_string();
    gzipped.push(".gz");
    if !path.exists() && Path::new(&gzipped).exists() { gzipped.into() } else { path }
}

/// A file's name without `.gz`.
pub fn plain_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.strip_suffix(".gz").unwrap_or(&name).into()
}

/// At least one. Each may be gzipped.
pub fn files(folder: &Path, extension: &str) -> Result<Vec<PathBuf>, Diagnostic> {
    let mut paths = listing(folder)?;
    paths.retain(|path| {
        let plain = path.with_file_name(plain_name(path));
        plain.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
            && plain_or_gzipped(plain) == *path
    });
    if paths.is_empty() {
        return Err(Diagnostic::error(format!("{} has no `.{extension}` file", folder.display())));
    }
    Ok(paths)
}
