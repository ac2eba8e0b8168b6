//! `rcg parse`

mod answer;
mod job;
mod json;
mod output;

use clap::{Args, ValueEnum};
use rangeguide_treebank::Kind;

use crate::cli::arguments::BatchArguments;
use crate::cli::batch::OutputArguments;
use crate::cli::outcome::{Failure, Outcome};
use crate::{ForestFormat, Goal, Grammar, GuideLevel};
pub use job::Job;
pub use output::{OutputFormat, columns};
use output::{Style, WhichTree};

#[derive(Args)]
#[command(after_help = "Examples:\n  rcg parse english -s \"who does Mary think John saw\"\n  \
    rcg parse xtag.rcgt corpus.txt --count --format json\n  \
    rcg parse Foods.pgf --language Eng --to Ita -s \"this wine is warm\"\n  \
    rcg parse negra.rcg test.export --max-length 40 --format export -o parsed.export")]
pub struct Arguments {
    #[command(flatten)]
    output: OutputArguments,
    #[command(flatten)]
    pub batch: BatchArguments,
    /// How to write the results
    #[arg(long, default_value = "text")]
    format: OutputFormat,
    /// Print up to so many distinct trees, best first where there are weights
    #[arg(long, value_name = "N", default_value_t = 1)]
    trees: usize,
    /// Add the exact number of derivations
    #[arg(long)]
    count: bool,
    /// Do not parse a sentence that has more words: it gets the status `limit`
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,
    /// Take only the words of a treebank, and let the grammar find their tags
    #[arg(long)]
    ignore_tags: bool,
    /// Which tree the formats penn, svg and latex show
    #[arg(long, value_name = "WHICH", default_value = "derived")]
    tree: WhichTree,
    /// Show the final features on the nodes of derived trees
    #[arg(long)]
    show_features: bool,
    /// Write the whole forest; with --format json it is a field, and else it is all the output
    #[arg(long, value_name = "FORMAT")]
    forest: Option<Forest>,
    /// Translate each tree into this language of a GF grammar or a PMCFG; may be repeated
    #[arg(long, value_name = "LANGUAGE")]
    to: Vec<String>,
    /// Add how many items the exact pass visited, and how many items and steps it kept
    #[arg(long)]
    statistics: bool,
    /// How much the first pass tells the second
    #[arg(long, value_name = "LEVEL", default_value = "auto")]
    guide: Level,
}

#[derive(Clone, Copy, ValueEnum)]
enum Forest {
    Json,
    #[value(alias = "graphviz")]
    Dot,
    Rcg,
}

#[derive(Clone, Copy, ValueEnum)]
enum Level {
    Auto,
    Off,
    Clauses,
    Heads,
    Forest,
}

pub fn run(arguments: Arguments) -> Outcome {
    let grammar = arguments.batch.load_grammar()?;
    let job = arguments.job(&grammar)?;
    arguments.output.answer(&arguments.batch, &grammar, arguments.batch.lines()?, || job.worker())
}

impl Arguments {
    /// Refuses what the grammar cannot give.
    pub fn job(&self, grammar: &Grammar) -> Result<Job, Failure> {
        let &Self { format, trees, count, max_length, ignore_tags, tree, show_features, .. } = self;
        let forest = self.forest.map(|forest| match forest {
            Forest::Json => ForestFormat::Json,
            Forest::Dot => ForestFormat::Dot,
            Forest::Rcg => ForestFormat::Rcg,
        });
        let goal =
            if count || trees > 1 || forest.is_some() { Goal::Forest } else { Goal::FirstTree };
        let options = self.batch.run.options().goal(goal).guide(match self.guide {
            Level::Auto => GuideLevel::Auto,
            Level::Off => GuideLevel::Off,
            Level::Clauses => GuideLevel::Clauses,
            Level::Heads => GuideLevel::Heads,
            Level::Forest => GuideLevel::Forest,
        });
        self.refusal(grammar).map_or(Ok(()), |cause| Err(Failure::new(cause)))?;
        if options.guide.structure().is_some() {
            // The guiding grammar of a PMCFG is built on demand, which no sentence is to pay for.
            grammar.guiding_tables();
        }
        let style = Style {
            format,
            forest,
            tree,
            show_features,
            show_statistics: self.statistics,
            targets: self
                .to
                .iter()
                .map(|name| prepared_language(grammar, name))
                .collect::<Result<_, _>>()?,
            is_treebank: grammar.is_from_treebank(),
            columns: columns(self.output.path().is_some()),
        };
        Ok(Job {
            grammar: grammar.clone(),
            options,
            input: self.batch.inputs.input,
            trees,
            count,
            max_length,
            ignore_tags,
            style,
        })
    }

    fn refusal(&self, grammar: &Grammar) -> Option<&'static str> {
        use OutputFormat::{Conllu, Discbracket, Export, Export3, Json, Text};
        let has_dependencies =
            grammar.is_from_treebank() && grammar.kind_of_trees() == Kind::Dependencies;
        match self.format {
            _ if self.forest.is_some() && grammar.pmcfg().is_some() => {
                Some("a PMCFG has no forest of clauses for --forest; --trees N gives its trees")
            }
            Conllu if !grammar.is_tag() && !has_dependencies => Some(
                "--format conllu needs a TAG, or a grammar that was read off a dependency treebank",
            ),
            Export | Export3 | Discbracket if !grammar.has_phrases() => {
                Some("this format needs each word once in a tree, as a TAG or a simple RCG has it")
            }
            Text | Json => None,
            _ if !self.to.is_empty() => Some("--to goes with --format json, or with no format"),
            _ => self.forest.map(|_| "--forest goes with --format json, or with no format"),
        }
    }
}

/// Its whole name. Preparing it is a part of loading, and not of the first sentence.
fn prepared_language(grammar: &Grammar, name: &str) -> Result<String, Failure> {
    let target = grammar.in_language(name)?;
    target.with_abstract_syntax()?.linearizer()?;
    Ok(target.language().unwrap_or(name).into())
}
