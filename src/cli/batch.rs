//! Works through lines on several threads, and writes the results in the order of the input.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;

use indicatif::{ProgressBar, ProgressStyle};

use crate::cli::inputs::{Line, Lines};
use crate::cli::outcome::Failure;

/// How far the work may run ahead of a slow line. It bounds the memory of a batch.
const LINES_AHEAD_PER_THREAD: usize = 256;
const MOST_THREADS: usize = 1024;

/// A result, with how far into the file its line was.
type Finished<T> = Result<(T, u64), Failure>;

/// Each thread gets its own worker from `new_worker`. `show` turns a result into its output.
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
    let mut output = Output::new(&input);
    let jobs = jobs.min(input.lines.size_hint().1.unwrap_or(MOST_THREADS));
    if jobs <= 1 {
        let mut worker = new_worker();
        for line in input.lines {
            let line = line?;
            output.write(&show(worker(&line)), line.offset)?;
            output.flush()?;
        }
        return Ok(());
    }
    let (order, in_order) = mpsc::sync_channel(jobs * LINES_AHEAD_PER_THREAD);
    let feed = Arc::new(Mutex::new(Feed { lines: input.lines.fuse(), order }));
    for _ in 0..jobs {
        // They are never joined: after a closed pipe, one may still be waiting for input.
        let (feed, worker) = (feed.clone(), new_worker());
        let spawned = thread::Builder::new().spawn(move || work(&feed, worker));
        spawned.map_err(|error| Failure::new(format!("cannot start {jobs} threads: {error}")))?;
    }
    drop(feed);
    while let Some(slot) = output.wait_for(&in_order)? {
        let finished = output.wait_for(&slot)?;
        let (result, offset) =
            finished.ok_or_else(|| Failure::new("a thread stopped before its line was done"))??;
        output.write(&show(result), offset)?;
    }
    Ok(output.flush()?)
}

/// Whoever takes a line also queues the slot for its result, so that the slots are in order.
struct Feed<Source, T> {
    lines: Source,
    order: SyncSender<Receiver<Finished<T>>>,
}

fn work<T>(
    feed: &Mutex<Feed<impl Iterator<Item = Result<Line, Failure>>, T>>,
    mut worker: impl FnMut(&Line) -> T,
) -> Option<()> {
    loop {
        let (slot, filled) = mpsc::sync_channel(1);
        let line = {
            let mut feed = feed.lock().unwrap_or_else(PoisonError::into_inner);
            let line = feed.lines.next()?;
            feed.order.send(filled).ok()?;
            line
        };
        slot.send(line.map(|line| (worker(&line), line.offset))).ok()?;
    }
}

struct Output {
    out: BufWriter<io::StdoutLock<'static>>,
    progress: ProgressBar,
    shares_terminal: bool,
    lines: u64,
}

impl Output {
    fn new(input: &Lines) -> Self {
        let (progress, template) = match input.bytes {
            _ if input.is_by_hand || !io::stderr().is_terminal() => (ProgressBar::hidden(), ""),
            Some(bytes) => (
                ProgressBar::new(bytes),
                "{wide_bar} {percent}%  {msg}  {elapsed} so far, {eta} left",
            ),
            None => (ProgressBar::new_spinner(), "{spinner} {msg}  {elapsed}"),
        };
        if let Ok(style) = ProgressStyle::with_template(template) {
            progress.set_style(style);
        }
        if !progress.is_hidden() {
            progress.enable_steady_tick(std::time::Duration::from_millis(200));
        }
        let shares_terminal = !progress.is_hidden() && io::stdout().is_terminal();
        Self { out: BufWriter::new(io::stdout().lock()), progress, shares_terminal, lines: 0 }
    }

    fn write(&mut self, text: &str, offset: u64) -> io::Result<()> {
        if !self.progress.is_hidden() {
            self.lines += 1;
            self.progress.set_message(format!("{} done", self.lines));
            self.progress.set_position(offset);
        }
        if self.shares_terminal && !text.is_empty() {
            return self
                .progress
                .suspend(|| self.out.write_all(text.as_bytes()).and_then(|()| self.out.flush()));
        }
        self.out.write_all(text.as_bytes())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    /// Lets out what has been written before it blocks, so that results stream.
    fn wait_for<T>(&mut self, receiver: &Receiver<T>) -> io::Result<Option<T>> {
        if let Ok(ready) = receiver.try_recv() {
            return Ok(Some(ready));
        }
        self.flush()?;
        Ok(receiver.recv().ok())
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        self.progress.finish_and_clear();
    }
}
