#![no_main]

/// In the order of their names, as `run` numbers the seeds.
const FILES: &[&str] = &["xmg/grammar.xml", "xmg/lemma.xml", "xmg/morph.xml"];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| rangeguide_fuzz::grammar_files("xmg", FILES, bytes));
