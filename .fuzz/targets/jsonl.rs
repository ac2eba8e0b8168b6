#![no_main]

#[path = "../../src/cli/inputs/json.rs"]
mod json;

use rangeguide::{Edge, Sentence};

/// As the command has it.
pub enum Given<'a> {
    Text(std::borrow::Cow<'a, str>),
    Tokens(Sentence),
}

libfuzzer_sys::fuzz_target!(|text: &str| match json::read(text) {
    Ok(Given::Text(text)) => rangeguide_fuzz::use_sentence(&Sentence::from_tagged(&text)),
    Ok(Given::Tokens(sentence)) => rangeguide_fuzz::use_sentence(&sentence),
    Err(_) => {}
});
