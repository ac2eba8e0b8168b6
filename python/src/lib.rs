//! The native part of the Python package. Its types are in `_native.pyi`.

mod abstract_tree;
mod batch;
mod command;
mod entry;
mod errors;
mod grammar;
mod interrupt;
mod keywords;
mod lazy;
mod loading;
mod node;
mod options;
mod parse;
mod prefix;
mod records;
mod sentence;
mod tree;
mod treebank;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        abstract_tree::AbstractTree,
        command::{ParseCommand, run_command},
        entry::{Entry, unpickle_entry, words_to_parse},
        grammar::Grammar,
        loading::{compile, from_bytes, load},
        node::Node,
        parse::Parse,
        prefix::Prefix,
        records::{Analysis, Bracket, Bracketed, Completion, Function},
        sentence::Sentence,
        tree::Tree,
        treebank::{Extraction, extract, read_treebank, score},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
