//! `rcg generate`

use std::io::{self, Write};

use clap::Args;
use serde_json::{Value, json};

use crate::cli::arguments::{GrammarArguments, ReportFormat, RunArguments, tell_language};
use crate::cli::outcome::{Failure, Outcome};
use crate::predict::trees::random_trees;
use crate::{AbstractTree, Error, Generator};

#[derive(Args)]
#[command(after_help = "Examples:\n  rcg generate english -n 5\n  \
    rcg generate Foods.pgf --seed 3 --min-length 10 --max-length 20")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarArguments,
    /// How many to write
    #[arg(long, short = 'n', visible_alias = "count", value_name = "N", default_value_t = 10)]
    sentences: usize,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The fewest tokens in a sentence
    #[arg(long, value_name = "N", default_value_t = 1)]
    min_length: usize,
    /// The most tokens in a sentence
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,
    /// Write the abstract trees of a GF grammar or a PMCFG, in place of their sentences
    #[arg(long)]
    trees: bool,
    /// How to write the sentences
    #[arg(long, default_value = "text")]
    format: ReportFormat,
    #[command(flatten)]
    run: RunArguments,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let lengths = arguments.min_length..=arguments.max_length.unwrap_or(usize::MAX);
    if lengths.is_empty() {
        return Err(Failure::new("--min-length is above --max-length"));
    }
    let grammar = arguments.grammar.load()?;
    if arguments.trees {
        tell_language(&grammar);
        let trees = random_trees(&grammar, arguments.run.options(), arguments.seed, lengths)?;
        return write_trees(trees.take(arguments.sentences), arguments.format);
    }
    arguments.run.check(&grammar)?;
    let generator = Generator::new(&grammar, arguments.run.options(), arguments.seed)?;
    let mut out = io::stdout().lock();
    for (sentence, id) in generator.lengths(lengths).zip(1..).take(arguments.sentences) {
        let sentence = sentence?;
        let line = match arguments.format {
            ReportFormat::Text => sentence.tokens().collect::<Vec<_>>().join(" "),
            ReportFormat::Json => {
                json!({"id": id, "tokens": sentence.tokens().collect::<Value>()}).to_string()
            }
        };
        out.write_all((line + "\n").as_bytes())?;
    }
    Ok(true)
}

fn write_trees(
    trees: impl Iterator<Item = Result<AbstractTree, Error>>,
    format: ReportFormat,
) -> Outcome {
    let mut out = io::stdout().lock();
    for (tree, id) in trees.zip(1..) {
        let line = match format {
            ReportFormat::Text => tree?.to_string(),
            ReportFormat::Json => json!({"id": id, "tree": tree?.to_string()}).to_string(),
        };
        out.write_all((line + "\n").as_bytes())?;
    }
    Ok(true)
}
