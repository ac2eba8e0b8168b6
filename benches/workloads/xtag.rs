//! The XTAG English grammar, which is not in the repository.

use std::path::PathBuf;
use std::sync::LazyLock;

use rangeguide::{Grammar, Options, Sentence};
use serde_json::Value;

use super::Workload;

static FOLDER: LazyLock<Option<PathBuf>> = LazyLock::new(|| {
    let data = std::env::var_os("RANGEGUIDE_DATA");
    if data.is_none() {
        eprintln!("XTAG is skipped, since RANGEGUIDE_DATA is not set.");
    }
    Some(PathBuf::from(data?).join("xtag"))
});

/// How every benchmark parses with XTAG.
fn options() -> Options {
    Options::new()
}

pub fn release() -> Option<PathBuf> {
    Some(FOLDER.as_ref()?.join("english"))
}

/// The recorded sentences of `short` or `long`, as far as they are accepted.
fn sentences(set: &str) -> Option<Vec<String>> {
    let text = std::fs::read_to_string(FOLDER.as_ref()?.join(format!("{set}.jsonl"))).unwrap();
    let cases = text.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let accepted = cases.filter(|case| case["derivations"] != "0");
    Some(accepted.map(|case| case["sentence"].as_str().unwrap().into()).collect())
}

/// The short and the long sentences, or nothing without the data.
pub fn workloads() -> Vec<Workload> {
    let Some(release) = release() else { return Vec::new() };
    let grammar = Grammar::load(release).unwrap();
    let workload = |set| {
        let texts = sentences(set)?;
        let sentences = texts.iter().map(|text| Sentence::new(text));
        Some(Workload {
            options: options(),
            ..Workload::new(&format!("xtag-{set}"), grammar.clone(), sentences)
        })
    };
    ["short", "long"].into_iter().filter_map(workload).collect()
}
