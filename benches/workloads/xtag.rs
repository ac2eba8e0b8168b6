//! The XTAG English grammar, which is not in the repository.

use std::path::PathBuf;
use std::sync::LazyLock;

use rangeguide::{Grammar, Loader, Options, Sentence};
use serde_json::Value;

use super::Workload;

static FOLDER: LazyLock<Option<PathBuf>> = LazyLock::new(|| {
    let data = std::env::var_os("RANGEGUIDE_DATA");
    if data.is_none() {
        eprintln!("XTAG is skipped, since RANGEGUIDE_DATA is not set.");
    }
    Some(PathBuf::from(data?).join("xtag"))
});

/// As the recorded counts do, the workloads leave features and empty anchors out.
fn options() -> Options {
    Options::new().features(false)
}

pub fn release() -> Option<PathBuf> {
    Some(FOLDER.as_ref()?.join("english"))
}

/// The recorded sentences of `short` or `long`, as far as they are accepted.
fn sentences(set: &str) -> Option<Vec<Sentence>> {
    let text = std::fs::read_to_string(FOLDER.as_ref()?.join(format!("{set}.jsonl"))).unwrap();
    let cases = text.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let accepted = cases.filter(|case| case["derivations"] != "0");
    Some(accepted.map(|case| Sentence::new(case["sentence"].as_str().unwrap())).collect())
}

/// The sentences of `short` or `long`, or nothing without the data.
pub fn workload(set: &str) -> Option<Workload> {
    static GRAMMAR: LazyLock<Option<Grammar>> =
        LazyLock::new(|| Some(Loader::new().empty_anchors(false).load(release()?).unwrap()));
    let workload = Workload::new(&format!("xtag-{set}"), GRAMMAR.clone()?, sentences(set)?);
    Some(Workload { options: options(), ..workload })
}

pub fn workloads() -> Vec<Workload> {
    ["short", "long"].into_iter().filter_map(workload).collect()
}
