#![no_main]

use std::sync::LazyLock;

use rangeguide::Grammar;
use rangeguide_text::source::Source;

static GRAMMAR: LazyLock<Grammar> = LazyLock::new(|| {
    Grammar::from_text(r#"S("Zoë" do "n't" "," "``" e.g. "-" schläft "!") --> ."#).unwrap()
});

// The decoder, whole and by lines, and the tokenizer.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = Source::decode("input", bytes, None);
    let mut parser = rangeguide_fuzz::parser(&GRAMMAR);
    for line in rangeguide_fuzz::lines(bytes).into_iter().flatten().flatten().take(20) {
        assert!(!line.text.contains(['\n', '\r']));
        parser.parse_text(&line.text);
    }
});
