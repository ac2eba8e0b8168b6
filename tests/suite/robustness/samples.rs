//! The files of `tests/samples`: one small language, written in each format.

use std::fs;
use std::path::Path;

use crate::support::Folder;

/// What is loaded, and how the names of all its files begin.
pub const GRAMMARS: [(&str, &str); 10] = [
    ("clauses.rcg", "clauses"),
    ("weighted.rcg", "weighted"),
    ("tulipa.txt", "tulipa."),
    ("nltk.cfg", "nltk"),
    ("features.fcfg", "features"),
    ("tulipac.tag", "tulipac"),
    ("discodop.rules", "discodop"),
    ("copying.pmcfg", "copying"),
    ("xmg", "xmg"),
    ("xtag", "xtag"),
];

/// Each with its number of derivations.
pub const SENTENCES: [(&str, &str); 4] =
    [("Zoë schläft", "1"), ("cœur schläft spät", "1"), ("schläft Zoë", "0"), ("Zoë spät", "0")];

/// Each name with its text.
pub fn files(prefix: &str) -> Vec<(String, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/samples");
    let (mut paths, mut files) = (vec![root.clone()], Vec::new());
    while let Some(path) = paths.pop() {
        let name = path.strip_prefix(&root).unwrap().to_str().unwrap();
        if path.is_dir() {
            paths.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if name.starts_with(prefix) {
            files.push((name.to_owned(), fs::read_to_string(&path).unwrap()));
        }
    }
    assert!(!files.is_empty(), "there is no sample {prefix}");
    files.sort();
    files
}

/// A folder with the files as they are.
pub fn copy(prefix: &str) -> Folder {
    let folder = Folder::new();
    files(prefix).iter().for_each(|(name, text)| drop(folder.write(name, text)));
    folder
}
