//! The `rcg` command, as scripts see it.

mod compare;
mod compile;
mod filter;
mod formats;
mod inputs;
mod inspect;
mod inspect_tag;
mod limits;
mod parse;
mod tagged;
mod test;

use crate::support::{Folder, Run, rcg_with_input};

/// Runs a subcommand on a file with this grammar text.
fn with_grammar(subcommand: &str, text: &str, options: &[&str], input: &str) -> Run {
    with_file("grammar.rcg", subcommand, text, options, input)
}

/// The same, for the text of a TAG.
fn with_tag(subcommand: &str, text: &str, options: &[&str], input: &str) -> Run {
    with_file("grammar.tag", subcommand, text, options, input)
}

fn with_file(name: &str, subcommand: &str, text: &str, options: &[&str], input: &str) -> Run {
    let folder = Folder::new();
    let path = folder.write(name, text);
    rcg_with_input(&[&[subcommand, &path], options].concat(), input)
}

/// So many tokens `a`, and the end of the line.
fn line_of(tokens: usize) -> String {
    "a ".repeat(tokens) + "\n"
}
