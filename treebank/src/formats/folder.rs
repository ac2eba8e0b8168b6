//! The files of a treebank that is a folder.

use std::path::{Path, PathBuf};

use crate::Error;

/// The files of a folder that are taken for parts of a treebank, gzipped or not.
const EXTENSIONS: [&str; 14] = [
    "xml",
    "export",
    "negra",
    "discbracket",
    "dbr",
    "mrg",
    "penn",
    "ptb",
    "psd",
    "tbf",
    "conllu",
    "conll",
    "conllx",
    "dp",
];

/// The treebank files in order, and a warning if others are passed over.
pub fn files(folder: &Path) -> Result<(Vec<PathBuf>, Option<String>), Error> {
    let mut files = files_below(folder)?;
    files.sort_by_cached_key(|path| with_padded_numbers(&path.to_string_lossy()));
    let (files, mut others): (Vec<_>, Vec<_>) = files.into_iter().partition(|path| has_trees(path));
    let name = folder.display().to_string();
    if files.is_empty() {
        let cause = format!("no file in this folder ends in .{}", EXTENSIONS.join(", ."));
        return Err(Error::about(&name, cause));
    }
    others.retain(|path| !["readme", "licen"].iter().any(|it| lower_name(path).starts_with(it)));
    let warning = others.first().map(|first| {
        let (first, count) = (first.display(), others.len());
        let others = if count > 1 { format!(" ({count} such files)") } else { String::new() };
        format!("{first} is passed over, since its name is not that of a treebank{others}")
    });
    Ok((files, warning))
}

fn lower_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn has_trees(path: &Path) -> bool {
    let name = lower_name(path);
    let extension = name.trim_end_matches(".gz").rsplit_once('.').map(|(_, last)| last);
    extension.is_some_and(|extension| EXTENSIONS.contains(&extension))
}

fn files_below(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let (mut files, mut open) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(folder) = open.pop() {
        let unreadable = |error| Error::about(&folder.display().to_string(), format!("{error}"));
        for entry in folder.read_dir().map_err(unreadable)? {
            let path = entry.map_err(unreadable)?.path();
            if lower_name(&path).starts_with('.') {
                continue;
            }
            if path.is_dir() && !path.is_symlink() { open.push(path) } else { files.push(path) }
        }
    }
    Ok(files)
}

/// So that `9.xml` comes before `10.xml`.
fn with_padded_numbers(name: &str) -> Vec<u8> {
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let padding =
        |run: &[u8]| if run[0].is_ascii_digit() { 20usize.saturating_sub(run.len()) } else { 0 };
    runs.flat_map(|run| std::iter::repeat_n(b'0', padding(run)).chain(run.iter().copied()))
        .collect()
}
