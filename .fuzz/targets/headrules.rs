#![no_main]

use rangeguide_fuzz::{lines, sample, score_and_extract, trees};
use rangeguide_treebank::extract::Settings;
use rangeguide_treebank::formats::Format;
use rangeguide_treebank::score::Parameters;
use rangeguide_treebank::transform::HeadRules;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(Ok(head_rules)) = lines(bytes).map(|lines| HeadRules::read("input", lines)) {
        let gold = trees(Format::Export, &sample("treebanks/negra.export"));
        let settings = Settings { head_rules, ..Settings::default() };
        score_and_extract(&gold, &Parameters::usual(), settings);
    }
});
