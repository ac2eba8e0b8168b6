#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    rangeguide::Sentence::from_lattice(text).iter().for_each(rangeguide_fuzz::use_sentence);
});
