//! The file of `-o OUT`, which a later run can go on with.
//!
//! Results go to OUT as they come or, if that would harm an earlier OUT, to `OUT.rcg-partial`, which
//! takes its place at the end. Until then `OUT.rcg-resume` is the journal. It is written after the
//! results that it counts, so whatever lies beyond it can be cut off and done again.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::digest::Digest;
use super::journal::{Checkpoint, Journal};
use super::pool::{Done, Sink};
use super::settings::Settings;
use super::terminal::Progress;
use super::{Reply, adoption};
use crate::atomic_file::{followed, naming};
use crate::cli::inputs::{InputKind, Line, Lines};
use crate::cli::outcome::{Failure, Outcome, tell};

pub struct OutputFile {
    target: PathBuf,
    /// The target, or the file that will take its place.
    path: PathBuf,
    file: File,
    journal: Journal,
    checkpoint: Checkpoint,
    progress: Progress,
}

/// What it takes to tell whether an earlier output belongs to this run.
pub struct Resumption<'a, NewWorker> {
    pub input: &'a mut Lines,
    pub kind: InputKind,
    pub new_worker: NewWorker,
}

impl OutputFile {
    /// Resuming takes the lines that are done out of the input. A refusal changes no file.
    pub fn open<Worker: FnMut(&Line) -> Reply>(
        name: &Path,
        settings: &Settings,
        mut progress: Progress,
        resumption: Option<Resumption<'_, impl Fn() -> Worker>>,
    ) -> Result<Self, Failure> {
        let named = |error| naming(name, error);
        let target = followed(name).map_err(named)?;
        let beside = |ending: &str| {
            let mut path = target.clone().into_os_string();
            path.push(ending);
            PathBuf::from(path)
        };
        let mut journal = Journal::open(&beside(".rcg-resume")).map_err(named)?;
        let (partial, old) = (beside(".rcg-partial"), target.metadata().ok());
        let has_good_file = resumption.is_none() && old.as_ref().is_some_and(|old| old.len() > 0);
        let path = if has_good_file || partial.exists() { partial } else { target.clone() };
        let checkpoint = match resumption.filter(|_| path.exists()) {
            None => Checkpoint::default(),
            Some(resumption) => {
                resumption.find_checkpoint(&path, journal.read(), settings).map_err(|failure| {
                    failure.and("to begin again and replace it, leave out --resume")
                })?
            }
        };
        let mut open = || {
            // Windows cannot cut a file that is open for appending.
            let mut file = File::options().write(true).create(true).truncate(false).open(&path)?;
            if let Some(old) = old.as_ref().filter(|_| path != target) {
                file.set_permissions(old.permissions())?;
            }
            file.set_len(checkpoint.bytes)?;
            file.seek(SeekFrom::End(0))?;
            journal.begin(&checkpoint, settings).map(|()| file)
        };
        let file = open().map_err(named)?;
        progress.skip(checkpoint.inputs);
        Ok(Self { target, path, file, journal, checkpoint, progress })
    }

    pub fn finish(mut self) -> Outcome {
        let mut finish = || {
            self.file.sync_all()?;
            if self.path != self.target {
                fs::rename(&self.path, &self.target)?;
            }
            self.journal.clear()
        };
        finish().map_err(|error| naming(&self.target, error))?;
        Ok(!self.checkpoint.has_bad)
    }

    /// For a run that was cut short.
    pub fn way_on(&self) -> String {
        let (done, path) = (self.checkpoint.inputs, self.path.display());
        format!("{path} has the first {done} results, and --resume goes on from there")
    }
}

impl Sink<Reply> for OutputFile {
    fn write(&mut self, results: impl Iterator<Item = Done<Reply>>) -> Result<(), Failure> {
        let (mut text, mut next) = (String::new(), self.checkpoint);
        for Done { result: reply, offset, digest, .. } in results {
            next.add_input(digest);
            next.has_bad |= !reply.is_good;
            text += &reply.text;
            self.progress.advance(offset);
            reply.aside.into_iter().for_each(|aside| self.progress.aside(|| tell(aside)));
        }
        next.add_output(text.as_bytes());
        let written = self.file.write_all(text.as_bytes());
        if let Err(error) = written.and_then(|()| self.journal.record(&next)) {
            // On a full disk, this leaves whole results. If it fails too, resuming does the same.
            let _ = self.file.set_len(self.checkpoint.bytes);
            return Err(naming(&self.path, error).into());
        }
        self.checkpoint = next;
        Ok(())
    }
}

impl<Worker: FnMut(&Line) -> Reply, NewWorker: Fn() -> Worker> Resumption<'_, NewWorker> {
    fn find_checkpoint(
        self,
        path: &Path,
        journal: Option<(Checkpoint, Settings)>,
        settings: &Settings,
    ) -> Result<Checkpoint, Failure> {
        let refusal = |why: &str| Failure::new(format!("cannot resume {}: {why}", path.display()));
        let unreadable = |error: io::Error| refusal(&error.to_string());
        let mut old = BufReader::new(File::open(path).map_err(unreadable)?);
        if let Some((checkpoint, earlier)) = journal {
            if let Some(difference) = settings.difference(&earlier) {
                return Err(refusal(&format!("it was begun {difference}")));
            }
            if holds(&mut old, &checkpoint).map_err(unreadable)? {
                let mut skipped = Checkpoint::default();
                for line in self.input.lines.by_ref().take(checkpoint.inputs as usize) {
                    skipped.add_input(Digest::of_line(&line?));
                }
                let is_same = skipped.of_inputs == checkpoint.of_inputs;
                return is_same.then_some(checkpoint).ok_or(refusal("it comes from another input"));
            }
            old.rewind().map_err(unreadable)?;
        }
        adoption::adopt(old, self.input, self.kind, (self.new_worker)(), refusal)
    }
}

/// Whether the output begins as the journal says. After a loss of power it may not.
fn holds(output: impl BufRead, checkpoint: &Checkpoint) -> io::Result<bool> {
    let (mut output, mut found) = (Read::take(output, checkpoint.bytes), Checkpoint::default());
    loop {
        let chunk = output.fill_buf()?;
        if chunk.is_empty() {
            return Ok(found.of_bytes == checkpoint.of_bytes);
        }
        found.add_output(chunk);
        let length = chunk.len();
        output.consume(length);
    }
}
