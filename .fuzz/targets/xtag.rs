#![no_main]

/// In the order of their names, as `run` numbers the seeds.
const FILES: &[&str] = &[
    "xtag/grammar/Tnx0V.trees",
    "xtag/grammar/lex.trees",
    "xtag/morphology/words.flat",
    "xtag/syntax/entries.flat",
    "xtag/syntax/syndefaults.dat",
    "xtag/syntax/templates.lex",
    "xtag/syntax_morph.mapping",
    "xtag/tiny.gram",
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| rangeguide_fuzz::grammar_files("xtag", FILES, bytes));
