//! The arguments that several subcommands share.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::parsing::route;
use crate::text::Encoding;
use crate::{Edge, Engine, Estimate, Format, Grammar, Loader, Options, Sentence};
use clap::{Args, ValueEnum};

use crate::cli::outcome::{Failure, tell};

#[derive(Args)]
pub struct GrammarArguments {
    /// A source file or folder, compiled tables, or a built-in: english, german, swiss-german, copy, anbncn, reduplication
    pub grammar: PathBuf,
    /// The grammar's format, if it is not to be detected
    #[arg(long, value_name = "FORMAT")]
    from: Option<Format>,
    /// The start predicate or category
    #[arg(long, value_name = "NAME")]
    start: Option<String>,
    /// The concrete syntax of a GF grammar or a PMCFG [default: the first]
    #[arg(long, value_name = "NAME")]
    language: Option<String>,
    /// Another .rcg file whose & predicates the grammar calls, XMG's lemma or morph file, or entries that mend a TAG's lexicon
    #[arg(long, value_name = "FILE")]
    link: Vec<PathBuf>,
    /// A file of weights, as `rcg train --write-weights` writes it
    #[arg(long, value_name = "FILE")]
    weights: Option<PathBuf>,
    /// Whether the entries of an XTAG release that have an empty anchor count [default: on]
    #[arg(long, value_name = "SWITCH")]
    empty_anchors: Option<Switch>,
    /// The encoding of the files, such as latin1 or utf-16le, if it is not to be guessed
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<Encoding>,
}

impl GrammarArguments {
    /// Also shows the compiler's warnings.
    pub fn load(&self) -> Result<Grammar, Failure> {
        self.load_in(self.encoding)
    }

    pub fn load_in(&self, encoding: Option<Encoding>) -> Result<Grammar, Failure> {
        let grammar = self.loader().decoding(encoding).load(&self.grammar)?;
        grammar.warnings().iter().for_each(|warning| tell(format_args!("{warning}\n")));
        Ok(grammar)
    }

    /// Those that the command line names, each with its role.
    pub fn files(&self) -> impl Iterator<Item = (&str, &Path)> {
        let linked = self.link.iter().map(|path| ("linked file", path.as_path()));
        let weights = self.weights.iter().map(|path| ("file of weights", path.as_path()));
        linked.chain(weights).chain([("grammar", self.grammar.as_path())])
    }

    pub fn loader(&self) -> Loader {
        let mut loader = self.link.iter().fold(Loader::new(), Loader::link);
        loader = self.from.into_iter().fold(loader, Loader::format);
        loader = self.weights.iter().fold(loader, Loader::weights);
        if let Some(language) = &self.language {
            loader = loader.language(language);
        }
        if let Some(switch) = self.empty_anchors {
            loader = loader.empty_anchors(switch == Switch::On);
        }
        if let Some(start) = &self.start {
            loader = loader.start(start);
        }
        loader
    }
}

#[derive(Args)]
pub struct RunArguments {
    /// Whether feature structures must unify
    #[arg(long, value_name = "on|off", default_value = "on", hide_possible_values = true)]
    features: Switch,
    /// The engine of the exact pass
    #[arg(long, default_value = "auto")]
    engine: Engine,
    /// How the engine `best` estimates the cost of completing an item
    #[arg(long, default_value = "guide")]
    estimate: Estimate,
    /// Prune by the guide's scores: faster, but the best parse may be lost
    #[arg(long, value_name = "NATS", value_parser = positive)]
    beam: Option<f64>,
    /// Threads [default: all cores]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    pub limits: LimitArguments,
}

#[derive(Args)]
pub struct LimitArguments {
    /// Give up on a sentence after so long, and go on
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Give up on a sentence that needs more, and go on [default: 4096]
    #[arg(long, value_name = "MB")]
    max_memory: Option<NonZeroUsize>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Switch {
    On,
    Off,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum ReportFormat {
    /// For people
    Text,
    /// One object a line
    Json,
}

impl LimitArguments {
    pub fn added_to(&self, options: Options) -> Options {
        let options = self.timeout.into_iter().fold(options, Options::timeout);
        self.max_memory.into_iter().map(NonZeroUsize::get).fold(options, Options::max_memory)
    }
}

impl RunArguments {
    pub fn options(&self) -> Options {
        let options = Options::new()
            .features(self.features == Switch::On)
            .engine(self.engine)
            .estimate(self.estimate);
        self.limits.added_to(self.beam.into_iter().fold(options, Options::beam))
    }

    /// Refuses an engine that cannot take the grammar, and does what is left of loading it.
    pub fn check(&self, grammar: &Grammar) -> Result<(), Failure> {
        let options = self.options();
        if options.beam.is_some() && options.estimate != Estimate::Guide {
            return Err(Failure::new("--beam prunes by the guide, and so needs --estimate guide"));
        }
        route::choose(grammar, &options, Sentence::default().lattice())?;
        tell_language(grammar);
        Ok(grammar.pmcfg().map_or(Ok(()), |chosen| chosen.left_to_right().map(drop))?)
    }

    /// Warns of the options that only the engine `best` reads, if no input can take that route.
    pub fn warn_of_idle_options(&self, grammar: &Grammar, inputs_may_have_weights: bool) {
        let weighted =
            [Edge::new(0, 1, "word").weighted(1.0)].map(|edge| Sentence::from_edges([edge]));
        let mut inputs = weighted.into_iter().flatten().filter(|_| inputs_may_have_weights);
        let probe = inputs.next().unwrap_or_default();
        let reason = match route::choose(grammar, &self.options(), probe.lattice()) {
            Ok((route, reason)) if route.engine() != Engine::Best => (route.engine(), reason),
            _ => return,
        };
        let given =
            [("--beam", self.beam.is_some()), ("--estimate", self.estimate != Estimate::Guide)];
        for (option, _) in given.into_iter().filter(|&(_, is_given)| is_given) {
            let (engine, reason) = reason;
            tell(format_args!(
                "warning: {option} has no effect: it is for the engine `best`, and `{engine}` runs \
                 because {reason}"
            ));
        }
    }

    pub fn jobs(&self) -> usize {
        self.jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get)
    }
}

/// Says which of several languages is taken, unless one was chosen.
pub fn tell_language(grammar: &Grammar) {
    let all: Vec<&str> = grammar.languages().collect();
    if all.len() > 1 && grammar.pmcfg().is_some_and(|chosen| chosen.pmcfg.language.is_none()) {
        let (first, others) = (all[0], all[1..].join(", "));
        tell(format_args!("note: the language is {first}; --language chooses from {others}"));
    }
}

fn positive(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&number: &f64| number > 0.0).ok_or("expected a number above 0")
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds above 0")
}
