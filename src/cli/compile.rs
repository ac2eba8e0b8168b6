//! `rcg compile`

use std::path::PathBuf;

use clap::Args;

use crate::cli::arguments::GrammarArguments;
use crate::cli::outcome::{Failure, Outcome};

#[derive(Args)]
#[command(after_help = "Example: rcg compile xtag/english -o xtag.rcgt")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarArguments,
    /// The table file, by convention *.rcgt
    #[arg(long, short, value_name = "TABLES")]
    output: PathBuf,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let output = &arguments.output;
    if output.canonicalize().is_ok_and(|path| {
        arguments.grammar.grammar.canonicalize().is_ok_and(|source| source == path)
    }) {
        return Err(Failure::new(format!(
            "{} is the grammar itself; give the tables another name",
            output.display()
        )));
    }
    arguments.grammar.load()?.save(output)?;
    Ok(true)
}
