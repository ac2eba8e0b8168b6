#![no_main]

/// In the order of their names, as `run` numbers the seeds.
const FILES: &[&str] = &[
    "frames/frame.xml",
    "frames/grammar.xml",
    "frames/lemma.lex",
    "frames/morph.mph",
    "frames/type.mac",
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| rangeguide_fuzz::grammar_files("frames", FILES, bytes));
