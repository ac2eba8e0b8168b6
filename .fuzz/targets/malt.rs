#![no_main]

use rangeguide_treebank::formats::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| rangeguide_fuzz::treebank(Format::Malt, bytes));
