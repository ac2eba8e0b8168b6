#![no_main]

/// In the order of their names, as `run` numbers the seeds.
const FILES: &[&str] = &["discodop.lex", "discodop.rules"];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| rangeguide_fuzz::grammar_files(
    "discodop.rules",
    FILES,
    bytes
));
