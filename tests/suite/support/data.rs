//! Other people's grammars and answers, which are not in the repository.

use serde_json::Value;

/// A path in the data folder. A test that calls this is marked `ignore`.
pub fn data(name: &str) -> String {
    let folder = std::env::var("RANGEGUIDE_DATA").expect("RANGEGUIDE_DATA names the data folder");
    format!("{folder}/{name}")
}

/// The objects of a JSON lines file, which must have so many.
pub fn recorded(name: &str, count: usize) -> Vec<Value> {
    let objects = super::json_lines(&std::fs::read_to_string(data(name)).unwrap());
    assert_eq!(objects.len(), count, "{name}");
    objects
}
