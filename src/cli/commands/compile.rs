//! `rcg compile`

use std::path::PathBuf;

use clap::Args;

use crate::cli::arguments::GrammarArguments;
use crate::cli::outcome::Outcome;
use crate::cli::paths::refuse_to_overwrite;

#[derive(Args)]
#[command(after_help = "Example: rcg compile xtag -o xtag.rcgt")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarArguments,
    /// The table file, by convention *.rcgt
    #[arg(long, short, value_name = "TABLES")]
    output: PathBuf,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let Arguments { grammar, output } = arguments;
    refuse_to_overwrite(output, grammar.files())?;
    grammar.load()?.save(output)?;
    Ok(true)
}
