//! `rcg extract`

use std::io::{self, BufWriter, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::json;

use crate::atomic_file;
use crate::cli::arguments::Switch;
use crate::cli::outcome::{Failure, Outcome, tell};
use crate::cli::paths::{is_standard, refuse_gzip_name, refuse_to_overwrite};
use crate::cli::treebanks::TreebankArguments;
use crate::treebank::{Extracted, Extractor};

#[derive(Args)]
#[command(after_help = "Examples:\n  rcg extract sample -o sample.rcg\n  \
    rcg extract train.export.gz --headrules negra.headrules -o negra.rcgt\n  \
    rcg extract sample --supertags --gold sample-test")]
pub struct Arguments {
    /// Files or folders of trees, `-` for standard input, or the built-in `sample`
    #[arg(required = true)]
    treebank: Vec<PathBuf>,
    /// The grammar: tables if *.rcgt, disco-dop's pair if *.rules, and else .rcg text
    /// [default: standard output]
    #[arg(long, short, value_name = "GRAMMAR")]
    output: Option<PathBuf>,
    #[command(flatten)]
    reading: TreebankArguments,
    /// Head rules in disco-dop's format, for the phrases that have no edge labelled `hd`
    #[arg(long, value_name = "FILE")]
    headrules: Option<PathBuf>,
    /// How many of its children a part of a binarized phrase remembers
    /// [default: 1, and 0 with --supertags]
    #[arg(long, value_name = "N")]
    horizontal: Option<usize>,
    /// How many labels name a phrase: its own, and those of its ancestors [default: 1]
    #[arg(long, value_name = "N")]
    vertical: Option<NonZeroUsize>,
    /// Whether words directly under the root go into the phrase around them [default: on]
    #[arg(long, value_name = "on|off", hide_possible_values = true)]
    move_punctuation: Option<Switch>,
    /// Whether a tag is split by the phrase that it stands in, and by its edge label
    /// [default: on for phrases, off for dependencies and with --supertags]
    #[arg(long, value_name = "on|off", hide_possible_values = true)]
    split_tags: Option<Switch>,
    /// Give so many of the most frequent words tags of their own
    /// [default: 300 for dependencies without --supertags, and else 0]
    #[arg(long, value_name = "N")]
    split_words: Option<usize>,
    /// Whether the grammar has the edge labels, so that its parses have them too [default: off]
    #[arg(long, value_name = "on|off", hide_possible_values = true)]
    edge_labels: Option<Switch>,
    /// Take NP-SBJ for an NP with the edge label SBJ
    #[arg(long)]
    split_functions: bool,
    /// Make the tags the terminals, so that the grammar knows no words
    #[arg(long, conflicts_with = "split_words")]
    tags_only: bool,
    /// Leave out the sentences that have more words
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,
    /// Make a lexicalized grammar, with one clause for each word, which its supertag names
    #[arg(long)]
    supertags: bool,
    /// In place of the grammar, list its supertags or split tags with their counts
    #[arg(long, conflicts_with = "gold")]
    inventory: bool,
    /// In place of the grammar, write the supertags or split tags of these trees as JSON lines
    #[arg(long, value_name = "TREEBANK")]
    gold: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let Arguments { treebank, reading, .. } = arguments;
    let output = arguments.output.as_deref().filter(|path| !is_standard(path));
    if let Some(output) = output {
        let rules = arguments.headrules.iter().map(|path| ("file of head rules", path.as_path()));
        refuse_to_overwrite(
            output,
            treebank
                .iter()
                .chain(&arguments.gold)
                .map(|path| ("treebank", path.as_path()))
                .chain(rules),
        )?;
    }
    if arguments.gold.as_deref().is_some_and(is_standard)
        && treebank.iter().any(|it| is_standard(it))
    {
        return Err(Failure::new("only one of the treebanks can be standard input"));
    }
    let is_on = |switch: Option<Switch>| switch.map(|switch| switch == Switch::On);
    let counts: [(_, fn(_, _) -> _); 4] = [
        (arguments.horizontal, Extractor::horizontal),
        (arguments.vertical.map(NonZeroUsize::get), Extractor::vertical),
        (arguments.split_words, Extractor::split_words),
        (arguments.max_length, Extractor::max_length),
    ];
    let switches: [(_, fn(_, _) -> _); 3] = [
        (is_on(arguments.move_punctuation), Extractor::move_punctuation),
        (is_on(arguments.split_tags), Extractor::split_tags),
        (is_on(arguments.edge_labels), Extractor::edge_labels),
    ];
    let mut extractor = Extractor::new()
        .split_functions(arguments.split_functions)
        .tags_only(arguments.tags_only)
        .supertags(arguments.supertags);
    for (count, set) in counts {
        extractor = count.into_iter().fold(extractor, set);
    }
    for (switch, set) in switches {
        extractor = switch.into_iter().fold(extractor, set);
    }
    let extractor = arguments.headrules.iter().try_fold(extractor, Extractor::head_rules)?;
    // Each file is opened in its turn, since there may be thousands.
    let trees = treebank.iter().flat_map(|path| {
        let (trees, error) = reading
            .trees(path)
            .map_or_else(|error| (None, Some(error)), |trees| (Some(trees), None));
        trees.into_iter().flatten().chain(error.map(Err))
    });
    let extracted = extractor.extract_with(trees, |error| reading.skip(error))?;
    let list = |out: &mut dyn Write| match &arguments.gold {
        Some(gold) => write_gold(&extracted, gold, reading, out),
        None => write_inventory(&extracted, out),
    };
    let is_listing = arguments.inventory || arguments.gold.is_some();
    match output {
        Some(path) if is_listing => {
            refuse_gzip_name(path).and_then(|()| atomic_file::write_with(path, list))?;
        }
        None if is_listing => list(&mut BufWriter::new(io::stdout().lock()))?,
        Some(path) => extracted.save(path)?,
        None => io::stdout().write_all(extracted.to_string().as_bytes())?,
    }
    let grammar = &extracted.0;
    tell(format_args!(
        "{} trees with {} words gave {} predicates of fan-out up to {}, {} clauses and {} lexical ones",
        grammar.trees,
        grammar.words,
        grammar.predicates(),
        grammar.fan_out(),
        grammar.clauses(),
        grammar.lexical_clauses()
    ));
    Ok(true)
}

fn write_inventory(extracted: &Extracted, out: &mut dyn Write) -> Result<(), Failure> {
    extracted.inventory().try_for_each(|(tag, count)| writeln!(out, "{tag}\t{count}"))?;
    Ok(out.flush()?)
}

/// With their `scores`, the lines are inputs for `rcg parse`.
fn write_gold(
    extracted: &Extracted,
    treebank: &Path,
    reading: &TreebankArguments,
    out: &mut dyn Write,
) -> Result<(), Failure> {
    for (entry, number) in reading.trees(treebank)?.zip(1usize..) {
        match entry.and_then(|entry| Ok((extracted.gold_tags(&entry)?, entry))) {
            Err(error) => reading.skip(error)?,
            Ok((tags, entry)) => {
                let line = json!({
                    "id": entry.id().map_or(number.to_string(), Into::into),
                    "tokens": Vec::from_iter(entry.sentence().tokens()),
                    "gold": tags,
                    "scores": Vec::from_iter(tags.iter().map(|tag| json!({tag: 0}))),
                });
                writeln!(out, "{line}")?;
            }
        }
    }
    Ok(out.flush()?)
}
