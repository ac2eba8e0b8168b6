#![no_main]

use rangeguide::Weights;
use rangeguide_fuzz::{sample_grammar, use_grammar};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(weights) = text.parse::<Weights>() else { return };
    for name in ["weighted.rcg", "tulipac.tag", "copying.pmcfg"] {
        use_grammar(sample_grammar(name).with_weights(weights.clone()));
    }
});
