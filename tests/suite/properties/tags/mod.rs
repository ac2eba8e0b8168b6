//! What must hold for every generated TAG, judged by its derived trees.

mod counts;
mod coverage;
mod filter;
mod on_demand;
mod outputs;
mod prediction;
mod trees;

use rangeguide::{Options, Parse, Sentence};

use crate::generated::tags::all_cases;
use crate::tag_definition::Analysis;

/// Checks the parse of each sentence of each grammar. The text says which it is.
fn for_each_accepted(features: bool, check: impl Fn(&Parse, &[&Analysis], &str)) {
    for case in all_cases() {
        let (mut parser, text) =
            (case.compiled.parser(Options::new().features(features)), case.to_string());
        for (input, analyses) in case.accepted(features) {
            let context = format!("{input:?}, features {features}, with {text}");
            check(&parser.parse(&Sentence::from_chars(&input)), &analyses, &context);
        }
    }
}
