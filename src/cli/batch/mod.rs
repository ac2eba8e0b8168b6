//! Works through lines on several threads, and writes the results in the order of the input.

mod adoption;
mod digest;
mod file;
mod interrupt;
mod journal;
mod pool;
mod settings;
mod terminal;

use std::path::{Path, PathBuf};

use clap::Args;

use crate::Grammar;
use crate::cli::inputs::{BatchArguments, Line, Lines};
use crate::cli::outcome::{Failure, Outcome, tell};
use crate::cli::paths::{is_standard, refuse_gzip_name, refuse_to_overwrite};
use file::{OutputFile, Resumption};
pub use pool::fault;
use pool::{Done, Sink};
use settings::Settings;
use terminal::{Progress, Stream};

/// It has to be a subcommand's first field, since clap removes the others as it takes them.
#[derive(Args)]
pub struct OutputArguments {
    #[command(flatten)]
    settings: Settings,
    /// Write the results to this file. One that exists is replaced once all are there
    #[arg(long, short, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Go on where an earlier run with the same OUT was stopped
    #[arg(long, requires = "output")]
    resume: bool,
}

/// What a command has to say about one line.
pub struct Reply {
    /// Whole lines, or nothing.
    pub text: String,
    /// Whether the exit status may stay 0.
    pub is_good: bool,
    /// For standard error.
    pub aside: Option<String>,
}

impl OutputArguments {
    /// Where the results go, unless to standard output.
    pub fn path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| !is_standard(path))
    }

    /// Writes a reply to each line. Each thread gets its own worker from `new_worker`. If one
    /// panics, a new one is given the same line with a [`fault`](Line::fault).
    pub fn answer<Worker>(
        &self,
        batch: &BatchArguments,
        grammar: &Grammar,
        mut input: Lines,
        new_worker: impl Fn() -> Worker,
    ) -> Outcome
    where
        Worker: FnMut(&Line) -> Reply + Send + 'static,
    {
        let progress = Progress::new(&input);
        let weigh = |reply: &Reply| reply.text.len();
        let is_special = |path: &Path| path.metadata().is_ok_and(|about| !about.is_file());
        let Some(path) = self.path().filter(|path| !is_special(path)) else {
            if self.resume {
                return Err(Failure::new("--resume needs an ordinary file as OUT"));
            }
            let mut printer = Printer::new(Stream::open(self.path())?, progress, |reply| reply);
            pool::run(input, batch.run.jobs(), new_worker, weigh, &mut printer)?;
            return Ok(printer.is_all_good);
        };
        let sentences = batch.inputs.file().map(|file| ("input", file));
        refuse_to_overwrite(path, batch.grammar.files().chain(sentences))?;
        refuse_gzip_name(path)?;
        let kind = batch.inputs.input;
        let resumption =
            self.resume.then_some(Resumption { input: &mut input, kind, new_worker: &new_worker });
        let mut file =
            OutputFile::open(path, &self.settings.of_run(grammar), progress, resumption)?;
        pool::run(input, batch.run.jobs(), new_worker, weigh, &mut file)
            .map_err(|failure| failure.and(&file.way_on()))?;
        file.finish()
    }
}

/// For results that are summed up as they come. `show` turns each into its output.
pub fn run<T, Worker>(
    input: Lines,
    jobs: usize,
    new_worker: impl Fn() -> Worker,
    mut show: impl FnMut(T) -> String,
) -> Result<(), Failure>
where
    T: Send + 'static,
    Worker: FnMut(&Line) -> T + Send + 'static,
{
    let reply = |result| Reply { text: show(result), is_good: true, aside: None };
    let mut printer = Printer::new(Stream::open(None)?, Progress::new(&input), reply);
    pool::run(input, jobs, new_worker, |_| 0, &mut printer)
}

struct Printer<Show> {
    out: Stream,
    progress: Progress,
    show: Show,
    is_all_good: bool,
}

impl<Show> Printer<Show> {
    fn new(out: Stream, progress: Progress, show: Show) -> Self {
        Self { out, progress, show, is_all_good: true }
    }
}

impl<T, Show: FnMut(T) -> Reply> Sink<T> for Printer<Show> {
    fn write(&mut self, results: impl Iterator<Item = Done<T>>) -> Result<(), Failure> {
        let mut text = String::new();
        for done in results {
            let reply = (self.show)(done.result);
            self.is_all_good &= reply.is_good;
            self.progress.advance(done.offset);
            if let Some(aside) = reply.aside {
                // On a terminal the two streams keep their order.
                self.out.write(&std::mem::take(&mut text), &self.progress)?;
                self.progress.aside(|| tell(aside));
            }
            text += &reply.text;
        }
        Ok(self.out.write(&text, &self.progress)?)
    }
}
