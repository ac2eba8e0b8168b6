//! `rcg train`

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};

use crate::cli::arguments::{GrammarArguments, RunArguments};
use crate::cli::inputs::{Given, InputKind, Line, Lines, as_inputs};
use crate::cli::outcome::{Failure, Outcome, tell};
use crate::cli::paths::refuse_to_overwrite;
use crate::training::{Example, Fit, Progress, Tally, Trainer};
use crate::{Error, Grammar, Sentence, atomic_file};

#[derive(Args)]
#[command(after_help = "Examples:\n  rcg train xtag.rcgt en_ewt-ud-dev.conllu -o trained.rcgt\n  \
    rcg train grammar.rcg sentences.txt -o trained.rcgt --write-weights weights.tsv")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarArguments,
    /// Treebanks in any format, or files with one sentence a line; `-` is standard input
    #[arg(required = true)]
    data: Vec<PathBuf>,
    /// The table file for the grammar with its weights. It is replaced once training has ended
    #[arg(long, short, value_name = "TABLES")]
    output: PathBuf,
    /// Also write the weights as text, which --weights reads
    #[arg(long, value_name = "FILE")]
    write_weights: Option<PathBuf>,
    /// What a line of the data holds
    #[arg(long, value_name = "KIND", default_value = "text")]
    input: InputKind,
    /// Take only the words of a treebank, as if they were sentences
    #[arg(long)]
    words_only: bool,
    /// Leave out broken trees and lines with a warning, instead of stopping at the first
    #[arg(long)]
    skip_bad: bool,
    /// The most rounds. Training ends earlier once three in a row bring nothing
    #[arg(long, value_name = "N", default_value_t = 30)]
    rounds: usize,
    /// The share of the data that is not learnt from, and chooses the best round
    #[arg(long, value_name = "SHARE", default_value_t = 0.1)]
    held_out: f64,
    /// Leave out the sentences that have more words
    #[arg(long, value_name = "N", default_value_t = 30)]
    max_length: usize,
    /// The same seed gives the same weights
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    run: RunArguments,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let Arguments { grammar, data, output, write_weights, run, .. } = arguments;
    for path in [output].into_iter().chain(write_weights) {
        refuse_to_overwrite(path, grammar.files().chain(data.iter().map(|it| ("data", &**it))))?;
        // To find this out after the last round would waste them all.
        if path.parent().is_some_and(|folder| folder != "" && !folder.is_dir()) {
            return Err(Failure::new(format!(
                "cannot write {}: its folder is missing",
                path.display()
            )));
        }
    }
    let grammar = grammar.load()?;
    run.check(&grammar)?;
    let (places, examples): (Vec<String>, Vec<Example>) =
        arguments.examples(&grammar)?.into_iter().unzip();
    let trainer = Trainer::new()
        .options(run.options())
        .jobs(NonZeroUsize::new(run.jobs()).unwrap_or(NonZeroUsize::MIN))
        .rounds(arguments.rounds)
        .held_out(arguments.held_out)
        .max_length(arguments.max_length)
        .seed(arguments.seed);
    let bar = ProgressBar::new(examples.len() as u64);
    if let Ok(style) = ProgressStyle::with_template("parsing {wide_bar} {pos} of {len}, {eta} left")
    {
        bar.set_style(style);
    }
    let trained = trainer.train(&grammar, &examples, |progress| show(progress, &bar, &places))?;
    trained.save(output)?;
    if let Some(path) = write_weights {
        atomic_file::write(path, trained.weights().to_string().as_bytes())?;
    }
    Ok(true)
}

impl Arguments {
    /// Each with its place, for messages.
    fn examples(&self, grammar: &Grammar) -> Result<Vec<(String, Example)>, Failure> {
        let mut examples = Vec::new();
        for path in &self.data {
            let open = || Lines::open(Some(path), self.grammar.encoding);
            let before = examples.len();
            for line in
                as_inputs(self.input, Some(path), self.skip_bad, open)?.without_blanks().lines
            {
                let line = line?;
                let kind = if line.entry.is_some() { "tree" } else { "line" };
                let place = format!("{}, {kind} {}", path.display(), line.id);
                match self.example(line, grammar) {
                    Ok(example) => examples.push((place, example)),
                    Err(cause) if self.skip_bad => {
                        tell(format_args!("warning: skipped {place}: {cause}"))
                    }
                    Err(cause) => {
                        let failure = Failure::new(format!("{}: {cause}", path.display()));
                        return Err(failure.and("--skip-bad goes on past it"));
                    }
                }
            }
            if examples.len() == before {
                tell(format_args!("warning: {} has nothing to learn from", path.display()));
            }
        }
        Ok(examples)
    }

    fn example(&self, mut line: Line, grammar: &Grammar) -> Result<Example, Error> {
        Ok(match line.entry.take() {
            Some(entry) if self.words_only => {
                Example::Sentence(Sentence::from_tokens(entry.sentence().tokens()))
            }
            Some(entry) => Example::Tree(entry),
            None => match self.input.given(&line, &self.run.options().budget())? {
                Given::Text(text) => Example::Text(text.into()),
                Given::Characters(text) => {
                    Example::Sentence(grammar.parser(self.run.options()).characters(text))
                }
                Given::Tokens(sentence) => Example::Sentence(sentence),
            },
        })
    }
}

fn show(progress: Progress, bar: &ProgressBar, places: &[String]) {
    match progress {
        Progress::Parsing { done } => bar.set_position(done as u64),
        Progress::Parsed(tally) => {
            bar.finish_and_clear();
            tell(account(&tally, places));
        }
        Progress::Divided { training, held_out: 0 } => {
            tell(format_args!("learning from {training}, with none held out"));
        }
        Progress::Divided { training, held_out } => {
            tell(format_args!("learning from {training}, with {held_out} held out"));
        }
        Progress::Round { number, training, held_out } => {
            let held_out =
                held_out.map_or(String::new(), |fit| format!("; held out {}", figures(fit)));
            tell(format_args!("round {number}: log-likelihood {}{held_out}", figures(training)));
        }
        Progress::Kept { number } => tell(format_args!("kept round {number}")),
    }
}

fn account(tally: &Tally, places: &[String]) -> String {
    let mut text = format!("{} of {} sentences parse", tally.parsed, places.len());
    let losses = [
        (tally.rejected, "rejected"),
        (tally.too_long, "longer than --max-length"),
        (tally.past_limit, "past --timeout or --max-memory"),
        (tally.failed, "ended in an error"),
    ];
    for (count, cause) in losses.into_iter().filter(|&(count, _)| count > 0) {
        text += &format!("; {count} {cause}");
    }
    if let Some((example, cause)) = &tally.first_cause {
        text += &format!("\nthe first that does not is {}: {cause}", places[*example]);
    }
    text
}

fn figures(fit: Fit) -> String {
    let right =
        fit.accuracy.map(|share| format!(", {:.1}% of first trees agree best", 100.0 * share));
    format!("{:.6} a word{}", fit.log_likelihood, right.unwrap_or_default())
}
