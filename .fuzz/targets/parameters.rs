#![no_main]

use rangeguide_fuzz::{lines, sample, trees};
use rangeguide_treebank::formats::Format;
use rangeguide_treebank::score::{Parameters, Slot, score};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(Ok(parameters)) = lines(bytes).map(|lines| Parameters::read("input", lines)) {
        let gold = trees(Format::Export, &sample("treebanks/negra.export"));
        let side = || gold.iter().cloned().map(Slot::Tree);
        let _ = score(side(), side(), &parameters, None);
    }
});
