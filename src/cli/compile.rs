//! `rcg compile`

use std::path::PathBuf;

use clap::Args;

use crate::cli::arguments::GrammarArguments;
use crate::cli::batch::refuse_to_overwrite;
use crate::cli::outcome::Outcome;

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
    let Arguments { grammar, output } = arguments;
    refuse_to_overwrite(output, [("grammar", &*grammar.grammar)])?;
    grammar.load()?.save(output)?;
    Ok(true)
}
