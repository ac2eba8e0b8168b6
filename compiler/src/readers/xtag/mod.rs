//! A release of the XTAG Research Group's grammars: a folder with trees, morphology and lexicon.

mod lexicon;
mod trees;

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use crate::diagnostics::{Diagnostic, Diagnostics};
use crate::source::Source;
use crate::tag::{Group, Tag};

/// What the lexicon may name, with its place in [`Tag::groups`].
#[derive(Default)]
struct Groups {
    trees: FxHashMap<String, usize>,
    /// In lower case, since the lexicon and the file names differ in case.
    families: FxHashMap<String, usize>,
}

pub fn read(folder: &Path) -> Result<Tag, Diagnostics> {
    let release = release_folder(folder)?;
    let (mut tag, mut groups) = (Tag::default(), Groups::default());
    for path in files(&release.join("grammar"), "trees")? {
        let first = tag.trees.len();
        tag.trees.extend(trees::read(&Source::read(&path)?)?);
        for (index, tree) in tag.trees.iter().enumerate().skip(first) {
            if groups.trees.insert(tree.name.clone(), tag.groups.len()).is_some() {
                return Err(Diagnostic::error(format!(
                    "there are two trees named `{}`",
                    tree.name
                ))
                .at(tree.place.clone())
                .into());
            }
            tag.groups.push(Group { name: tree.name.clone(), trees: vec![index] });
        }
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        groups.families.insert(name.to_lowercase(), tag.groups.len());
        tag.groups.push(Group { name, trees: (first..tag.trees.len()).collect() });
    }
    lexicon::read(&release, &groups, &mut tag)?;
    Ok(tag)
}

pub fn is_release(folder: &Path) -> bool {
    folder.join("grammar").is_dir()
}

/// The folder itself or, as in a download, the one language inside it.
fn release_folder(folder: &Path) -> Result<PathBuf, Diagnostic> {
    if is_release(folder) {
        return Ok(folder.into());
    }
    match &listing(folder)?.into_iter().filter(|path| is_release(path)).collect::<Vec<_>>()[..] {
        [only] => Ok(only.clone()),
        _ => {
            let error = Diagnostic::error(format!(
                "{} is a folder, but not an XTAG release",
                folder.display()
            ));
            Err(error.hint("a release has the folders `grammar`, `morphology` and `syntax`"))
        }
    }
}

fn listing(folder: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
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
fn files(folder: &Path, extension: &str) -> Result<Vec<PathBuf>, Diagnostic> {
    let mut paths = listing(folder)?;
    paths.retain(|path| path.extension().is_some_and(|own| own == extension));
    if paths.is_empty() {
        return Err(Diagnostic::error(format!("{} has no `.{extension}` file", folder.display())));
    }
    Ok(paths)
}

/// Tree names begin with a control character for alpha or beta.
fn spell(name: &str) -> String {
    name.replace('\u{2}', "alpha").replace('\u{3}', "beta")
}
