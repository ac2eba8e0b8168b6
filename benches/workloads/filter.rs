//! How precisely the words and the guide pick the trees that parses use.

use std::collections::BTreeSet;

use rangeguide::{ForestFormat, GuideLevel, Parse};
use serde_json::Value;

use super::Workload;

/// The distinct trees of each sentence, summed over all sentences.
#[derive(Default)]
pub struct TreeCounts {
    pub selected: usize,
    pub kept: usize,
    pub used: usize,
}

impl TreeCounts {
    pub fn of(workload: &Workload) -> Self {
        let (mut counts, mut parser) = (Self::default(), workload.parser(GuideLevel::Auto));
        for sentence in &workload.sentences {
            let filtered = parser.filter(sentence).unwrap();
            counts.selected += filtered.selected.len();
            counts.kept += filtered.kept.len();
            counts.used += trees_used(&parser.parse(sentence));
        }
        counts
    }
}

fn trees_used(parse: &Parse) -> usize {
    let forest: Value = serde_json::from_str(&parse.export(ForestFormat::Json).unwrap()).unwrap();
    let steps = forest["steps"].as_array().unwrap();
    steps.iter().filter_map(|step| step["tree"].as_str()).collect::<BTreeSet<_>>().len()
}
