//! Warns of the tags in the input that the grammar does not know.

use std::sync::Mutex;

use crate::cli::outcome::tell;
use crate::{Grammar, Sentence};

/// With more, it is the whole tag set that does not fit.
const MOST_TAGS_REPORTED: usize = 10;

/// Each tag is reported once in a run, whichever thread meets it first.
pub fn report_unknown(grammar: &Grammar, sentence: &Sentence, line: usize) {
    static REPORTED: Mutex<Vec<String>> = Mutex::new(Vec::new());
    for tag in grammar.unknown_tags(sentence) {
        let Ok(mut reported) = REPORTED.lock() else { return };
        if reported.len() == MOST_TAGS_REPORTED || reported.iter().any(|known| known == tag) {
            continue;
        }
        reported.push(tag.into());
        let effect = if grammar.is_tag() { "selects no tree" } else { "is ignored" };
        let is_last = reported.len() == MOST_TAGS_REPORTED;
        let end = if is_last { "; no more such tags are reported" } else { "" };
        tell(format!("warning: input {line}: the grammar has no tag `{tag}`, which {effect}{end}"));
    }
}
