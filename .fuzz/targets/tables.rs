#![no_main]

// The length and the checksum are mended, so that the damage reaches the decoder and the checks.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut bytes = bytes.to_vec();
    rangeguide_runtime::tables::file::seal(&mut bytes);
    rangeguide_fuzz::use_grammar(rangeguide::Loader::new().load_bytes(&bytes));
});
