//! What the Python package shares with the command, so that both write the same.

use std::ffi::OsStr;
use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, RefUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::Arc;

use clap::Parser;

use crate::cli::batch::{self, Reply};
use crate::cli::commands::{eval, parse};
use crate::cli::inputs::Line;
use crate::cli::outcome::Failure;
use crate::treebank::{Entry, Scores};
use crate::{Error, Grammar, Sentence};

const OF_LOADING: [&str; 5] = ["--from", "--link", "--empty-anchors", "--start", "--language"];
const OF_THE_CALLER: [&str; 4] = ["--sentence", "--output", "--resume", "--jobs"];

#[derive(Parser)]
#[command(disable_help_flag = true)]
struct Flags {
    #[command(flatten)]
    arguments: parse::Arguments,
}

/// A line in a form that can be sent to another process: its number, its text, why it can only be
/// an error, and in a treebank its tree.
pub type Packed = (usize, String, Option<String>, Option<String>);

/// What `rcg parse` does with each line.
pub struct ParseCommand {
    flags: Vec<String>,
    job: parse::Job,
}

impl ParseCommand {
    /// Each flag is one string, such as `--count` or `--trees=3`.
    pub fn new(grammar: &Grammar, flags: Vec<String>) -> Result<Self, Error> {
        for name in flags.iter().filter_map(|flag| flag.split('=').next()) {
            if OF_LOADING.contains(&name) {
                return Err(Error::Usage(format!("give {name} when the grammar is loaded")));
            } else if OF_THE_CALLER.contains(&name) {
                return Err(Error::Usage(format!("{name} has no meaning here")));
            }
        }
        let job = arguments(&flags, Path::new("FILE"))?.job(grammar);
        Ok(Self { flags, job: job.map_err(|failure| Error::Usage(cause(failure)))? })
    }

    /// The inputs that the command finds in a file.
    pub fn read(
        &self,
        file: &Path,
    ) -> Result<impl Iterator<Item = Result<Packed, Error>> + Send + use<>, Error> {
        let unreadable = |failure| Error::Input(cause(failure));
        let lines = arguments(&self.flags, file)?.batch.lines().map_err(unreadable)?.lines;
        Ok(lines.map(move |line| line.map(pack).map_err(unreadable)))
    }

    /// For each line that has them, the words that a tagger is to score.
    pub fn words(&self, lines: Vec<Packed>) -> Vec<Option<Vec<String>>> {
        self.job.words_of(lines.into_iter().map(unpack))
    }

    /// As in the command, a line on which the parser panics fails alone.
    pub fn write(&self, lines: Vec<Packed>) -> impl Iterator<Item = Reply> {
        self.write_scored(lines, Vec::new())
    }

    /// The same, but a line that has a sentence in `scored` is answered by the parse of that.
    pub fn write_scored(
        &self,
        lines: Vec<Packed>,
        scored: Vec<Option<Sentence>>,
    ) -> impl Iterator<Item = Reply> {
        let (mut worker, mut scored) = (self.job.worker(), scored.into_iter());
        lines.into_iter().map(move |packed| {
            let line = Line { scored: scored.next().flatten(), ..unpack(packed) };
            catch_unwind(AssertUnwindSafe(|| worker(&line))).unwrap_or_else(|panic| {
                worker = self.job.worker();
                worker(&Line { fault: Some(batch::fault(line.id, &*panic)), ..line })
            })
        })
    }
}

fn arguments(flags: &[String], file: &Path) -> Result<parse::Arguments, Error> {
    // OUT is never opened. With one, pictures do not follow the width of a terminal.
    let flags = ["parse", "--output=OUT"].into_iter().chain(flags.iter().map(String::as_str));
    let words = flags.chain(["--", "GRAMMAR"]).map(OsStr::new).chain([file.as_os_str()]);
    Flags::try_parse_from(words).map(|flags| flags.arguments).map_err(|error| {
        let text = error.to_string();
        Error::Usage(text.split("\n\n").next().unwrap_or(&text).replacen("error: ", "", 1))
    })
}

fn pack(Line { id, text, fault, entry, .. }: Line) -> Packed {
    (id, text, fault, entry.map(|entry| pack_entry(&entry)))
}

fn unpack((id, text, fault, tree): Packed) -> Line {
    let entry = tree.and_then(|tree| unpack_entry(&tree).ok());
    Line { fault, entry: entry.map(Box::new), ..Line::new(id, text) }
}

/// All that an entry knows of its sentence, for another process of this version.
pub fn pack_entry(entry: &Entry) -> String {
    serde_json::json!(entry.tree()).to_string()
}

/// The inverse of [`pack_entry`].
pub fn unpack_entry(packed: &str) -> Result<Entry, Error> {
    let unfit = |cause| Error::Input(format!("this version cannot read the entry: {cause}"));
    serde_json::from_str(packed).map(Entry::new).map_err(unfit)
}

/// The names of the columns of an array of scores, which many sentences can share.
pub struct Columns(Arc<[Arc<str>]>);

impl Columns {
    pub fn new(names: Vec<String>) -> Self {
        Self(names.into_iter().map(|name| crate::sentence::spelled(name).into()).collect())
    }

    /// The sequence with a row of scores for each token, of which it takes the `top_k` first.
    pub fn score(
        &self,
        sequence: Sentence,
        rows: Vec<impl Into<f64> + Copy + Send + Sync + RefUnwindSafe + 'static>,
        top_k: Option<NonZeroUsize>,
    ) -> Sentence {
        sequence.with_score_rows(self.0.clone(), rows, top_k)
    }
}

/// The object that `rcg eval --format json` prints.
pub fn scores_as_json(scores: &Scores) -> String {
    eval::as_json(scores).to_string()
}

fn cause(failure: Failure) -> String {
    match failure {
        Failure::Message(text) | Failure::Signal(_, text) => text.replacen("error: ", "", 1),
        Failure::ClosedPipe => "the pipe was closed".into(),
    }
}
