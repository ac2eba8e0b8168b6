#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| rangeguide_fuzz::grammar_text(
    rangeguide::Format::Fcfg,
    text
));
