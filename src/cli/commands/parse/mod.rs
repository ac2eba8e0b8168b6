//! `rcg parse`

mod answer;
mod format;
mod job;
mod json;
mod output;

use clap::Args;

use crate::cli::batch::OutputArguments;
use crate::cli::inputs::{BatchArguments, InputKind};
use crate::cli::outcome::{Failure, Outcome, tell};

use crate::{ForestFormat, Goal, Grammar, GuideLevel, Options, Order};
pub use format::OutputFormat;
use format::WhichTree;
pub use job::Job;
use output::Style;
pub use output::columns;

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
    /// Print up to so many distinct trees
    #[arg(long, value_name = "N", default_value_t = 1)]
    trees: usize,
    /// `best`: by score, and among equals the simplest first. `any`: as found, which is quickest
    #[arg(long, default_value = "best")]
    order: Order,
    /// Draw so many trees by their probability, in place of the best
    #[arg(long, value_name = "N", conflicts_with = "trees")]
    sample: Option<usize>,
    /// The same seed gives the same samples [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Add the natural logarithm of the sum over all derivations
    #[arg(long)]
    inside: bool,
    /// Add the probability of each labelled span, and of each word's trees or tags
    #[arg(long)]
    marginals: bool,
    /// Add the exact number of derivations
    #[arg(long)]
    count: bool,
    /// Do not parse a sentence that has more words: it gets the status `limit`
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,
    /// Take only the words of a treebank, and let the grammar find their tags
    #[arg(long)]
    ignore_tags: bool,
    /// Take only the K highest `scores` of each token, and more only if there is no parse then
    #[arg(long, value_name = "K")]
    top_k: Option<std::num::NonZeroUsize>,
    /// Which tree the formats penn, svg and latex show
    #[arg(long, value_name = "WHICH", default_value = "derived")]
    tree: WhichTree,
    /// Show the final features on the nodes of derived trees
    #[arg(long)]
    show_features: bool,
    /// Write the whole forest; with --format json it is a field, and else it is all the output
    #[arg(long, value_name = "FORMAT")]
    forest: Option<ForestFormat>,
    /// Translate each tree into this language of a GF grammar or a PMCFG; may be repeated
    #[arg(long, value_name = "LANGUAGE")]
    to: Vec<String>,
    /// Add which engine ran and why, and how many items it visited and kept
    #[arg(long)]
    statistics: bool,
    /// How much the first pass tells the second
    #[arg(long, value_name = "LEVEL", default_value = "auto")]
    guide: GuideLevel,
}

pub fn run(arguments: Arguments) -> Outcome {
    let grammar = arguments.batch.load_grammar()?;
    let job = arguments.job(&grammar)?;
    arguments.warn_of_idle_options(&grammar);
    arguments.output.answer(&arguments.batch, &grammar, arguments.batch.lines()?, || job.worker())
}

impl Arguments {
    /// Refuses what the grammar cannot give.
    pub fn job(&self, grammar: &Grammar) -> Result<Job, Failure> {
        let &Self { format, trees, count, max_length, ignore_tags, tree, show_features, .. } = self;
        let &Self { forest, sample, inside, marginals, .. } = self;
        let needs_all = count || inside || marginals || sample.is_some() || forest.is_some();
        let goal = if needs_all || trees > 1 { Goal::Forest } else { Goal::FirstTree };
        let options = self.batch.run.options().goal(goal).guide(self.guide).order(self.order);
        let options = Options { wants_tree: trees > 0, ..options };
        self.refusal(grammar).map_or(Ok(()), |cause| Err(Failure::new(cause)))?;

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
            trees: sample.unwrap_or(trees),
            seed: sample.map(|_| self.seed.unwrap_or(0)),
            count,
            inside,
            marginals,
            max_length,
            ignore_tags,
            top_k: self.top_k,
            style,
        })
    }

    fn warn_of_idle_options(&self, grammar: &Grammar) {
        self.batch.run.warn_of_idle_options(grammar, self.batch.inputs.input == InputKind::Jsonl);
        if self.seed.is_some() && self.sample.is_none() {
            tell("warning: --seed has no effect without --sample");
        }
        if self.order == Order::Any && self.sample.is_some() {
            tell("warning: --order has no effect with --sample");
        }
    }

    fn refusal(&self, grammar: &Grammar) -> Option<&'static str> {
        let (is_bare, has_forest) = (self.format.holds_trees_alone(), self.forest.is_some());
        if has_forest && grammar.pmcfg().is_some() {
            Some("a PMCFG has no forest of clauses for --forest; --trees N gives its trees")
        } else if self.marginals && (is_bare || self.format == OutputFormat::Text && has_forest) {
            Some("--marginals goes with --format json, or with no format and no --forest")
        } else if let Some(refusal) = self.format.refusal(grammar) {
            Some(refusal)
        } else if is_bare && !self.to.is_empty() {
            Some("--to goes with --format json, or with no format")
        } else {
            (is_bare && has_forest).then_some("--forest goes with --format json, or with no format")
        }
    }
}

/// Its whole name. Preparing it is a part of loading, and not of the first sentence.
fn prepared_language(grammar: &Grammar, name: &str) -> Result<String, Failure> {
    let target = grammar.in_language(name)?;
    target.with_abstract_syntax()?.linearizer()?;
    Ok(target.language().unwrap_or(name).into())
}
