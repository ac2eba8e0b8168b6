#![no_main]

// The length and the checksum are mended, so that the damage reaches the decoder and the checks.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut bytes = bytes.to_vec();
    if let Some((header, body)) = bytes.split_at_mut_checked(24) {
        header[12..16].copy_from_slice(&crc32fast::hash(body).to_le_bytes());
        header[16..].copy_from_slice(&(body.len() as u64).to_le_bytes());
    }
    rangeguide_fuzz::use_grammar(rangeguide::Loader::new().load_bytes(&bytes));
});
