#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| rangeguide_fuzz::grammar_file("grammar.pgf", bytes));
