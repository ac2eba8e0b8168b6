//! `rcg parse`

mod output;

use std::time::{Duration, Instant};

use crate::{Error, ForestFormat, Goal, GuideLevel, Parse, Parser, Status};
use clap::{Args, ValueEnum};

use crate::cli::arguments::BatchArguments;
use crate::cli::batch::{OutputArguments, Reply};
use crate::cli::inputs::{InputKind, Line};
use crate::cli::outcome::{Failure, Outcome};
use output::{Answer, OutputFormat, Style, WhichTree};

#[derive(Args)]
#[command(after_help = "Examples:\n  rcg parse english -s \"who does Mary think John saw\"\n  \
    rcg parse xtag.rcgt corpus.txt --count --format json")]
pub struct Arguments {
    #[command(flatten)]
    output: OutputArguments,
    #[command(flatten)]
    batch: BatchArguments,
    /// How to write the results
    #[arg(long, default_value = "text")]
    format: OutputFormat,
    /// Print up to so many distinct trees
    #[arg(long, value_name = "N", default_value_t = 1)]
    trees: usize,
    /// Add the exact number of derivations
    #[arg(long)]
    count: bool,
    /// Which tree of a TAG the formats penn, svg and latex show
    #[arg(long, value_name = "WHICH", default_value = "derived")]
    tree: WhichTree,
    /// Show the final features on the nodes of derived trees
    #[arg(long)]
    show_features: bool,
    /// Write the whole forest; with --format json it is a field, and else it is all the output
    #[arg(long, value_name = "FORMAT")]
    forest: Option<Forest>,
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

/// What is wanted for each input.
#[derive(Clone, Copy)]
struct Request {
    input: InputKind,
    trees: usize,
    count: bool,
    timeout: Option<Duration>,
    style: Style,
}

pub fn run(arguments: Arguments) -> Outcome {
    let grammar = arguments.batch.load_grammar()?;
    let forest = arguments.forest.map(|forest| match forest {
        Forest::Json => ForestFormat::Json,
        Forest::Dot => ForestFormat::Dot,
        Forest::Rcg => ForestFormat::Rcg,
    });
    let Arguments { trees, count, .. } = arguments;
    let goal = if count || trees > 1 || forest.is_some() { Goal::Forest } else { Goal::FirstTree };
    let options = arguments.batch.run.options().goal(goal).guide(match arguments.guide {
        Level::Auto => GuideLevel::Auto,
        Level::Off => GuideLevel::Off,
        Level::Clauses => GuideLevel::Clauses,
        Level::Heads => GuideLevel::Heads,
        Level::Forest => GuideLevel::Forest,
    });
    let Arguments { format, tree, show_features, .. } = arguments;
    if format == OutputFormat::Conllu && !grammar.is_tag() {
        return Err(Failure::new(
            "--format conllu needs a TAG, whose trees have anchors to depend on",
        ));
    }
    if forest.is_some() && !matches!(format, OutputFormat::Text | OutputFormat::Json) {
        return Err(Failure::new("--forest goes with --format json, or with no format"));
    }
    let columns = output::columns(arguments.output.path().is_some());
    let style = Style { format, forest, tree, show_features, columns };
    let request = Request {
        input: arguments.batch.inputs.input,
        trees,
        count,
        timeout: arguments.batch.run.timeout,
        style,
    };
    let new_worker = || {
        let mut parser = grammar.parser(options.clone());
        move |line: &Line| {
            let answer = request.answer(&mut parser, line);
            let (is_good, aside) = (answer.status == Status::Accepted, style.aside(&answer));
            Reply { text: style.write(answer), is_good, aside }
        }
    };
    arguments.output.answer(&arguments.batch, &grammar, arguments.batch.lines()?, new_worker)
}

impl Request {
    fn answer(&self, parser: &mut Parser, line: &Line) -> Answer {
        let began = Instant::now();
        let mut answer = Answer::new(line);
        match self.input.parse(line, parser) {
            Ok(parse) => {
                (answer.status, answer.message) = (parse.status(), parse.message());
                (answer.sentence, answer.statistics) =
                    (parse.sentence().clone(), parse.statistics());
                if let Err(error) = self.add_results(&parse, began, &mut answer) {
                    (answer.status, answer.message) = (error.status(), Some(error.to_string()));
                }
            }
            Err(error) => {
                (answer.status, answer.message) = (error.status(), Some(error.to_string()))
            }
        }
        answer.statistics.total = began.elapsed();
        answer
    }

    fn add_results(&self, parse: &Parse, began: Instant, answer: &mut Answer) -> Result<(), Error> {
        if self.count || parse.status() == Status::Rejected {
            answer.derivations = Some(parse.count()?.to_string());
        }
        if let Some(format) = self.style.forest {
            answer.forest = Some(parse.export(format)?);
        }
        for tree in parse.trees().take(self.trees) {
            if let Some(timeout) = self.timeout.filter(|&timeout| began.elapsed() > timeout) {
                let (seconds, found) = (timeout.as_secs_f64(), answer.trees.len());
                return Err(Error::Limit(format!(
                    "the time limit of {seconds} s was reached after {found} trees"
                )));
            }
            self.style.add_tree(tree?, answer);
        }
        Ok(())
    }
}
