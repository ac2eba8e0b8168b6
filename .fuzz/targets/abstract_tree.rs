#![no_main]

use std::sync::LazyLock;

use rangeguide::Grammar;

static GRAMMAR: LazyLock<Grammar> =
    LazyLock::new(|| rangeguide_fuzz::sample_grammar("copying.pmcfg"));

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(tree) = GRAMMAR.read_tree(text) else { return };
    let _ = (tree.to_string(), tree.variants("German", 4), tree.table("German"));
});
