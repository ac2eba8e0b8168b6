//! Output that is no file of ours, and the progress bar beside it.

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::atomic_file::naming;
use crate::cli::inputs::Lines;

pub enum Stream {
    Standard,
    /// A device or a named pipe.
    Special(PathBuf, File),
}

impl Stream {
    pub fn open(path: Option<&Path>) -> io::Result<Self> {
        let Some(path) = path else { return Ok(Self::Standard) };
        Ok(Self::Special(path.into(), File::create(path).map_err(|error| naming(path, error))?))
    }

    pub fn write(&mut self, text: &str, progress: &Progress) -> io::Result<()> {
        let bytes = text.as_bytes();
        match self {
            _ if text.is_empty() => Ok(()),
            Self::Special(path, file) => file.write_all(bytes).map_err(|error| naming(path, error)),
            Self::Standard => {
                let print = || io::stdout().write_all(bytes).and_then(|()| io::stdout().flush());
                if progress.shares_terminal { progress.aside(print) } else { print() }
            }
        }
    }
}

pub struct Progress {
    bar: Option<ProgressBar>,
    shares_terminal: bool,
    lines: u64,
}

impl Progress {
    pub fn new(input: &Lines) -> Self {
        let bar = (!input.is_by_hand && io::stderr().is_terminal()).then(|| {
            let (bar, template) = match input.bytes {
                Some(bytes) => (
                    ProgressBar::new(bytes),
                    "{wide_bar} {percent}%  {msg}  {elapsed} so far, {eta} left",
                ),
                None => (ProgressBar::new_spinner(), "{spinner} {msg}  {elapsed}"),
            };
            if let Ok(style) = ProgressStyle::with_template(template) {
                bar.set_style(style);
            }
            bar.enable_steady_tick(Duration::from_millis(200));
            bar
        });
        Self { shares_terminal: bar.is_some() && io::stdout().is_terminal(), bar, lines: 0 }
    }

    pub fn skip(&mut self, lines: u64) {
        self.lines += lines;
    }

    /// One more line is done, which ends at this offset.
    pub fn advance(&mut self, offset: u64) {
        self.lines += 1;
        if let Some(bar) = &self.bar {
            bar.set_message(format!("{} done", self.lines));
            bar.set_position(offset);
        }
    }

    /// Takes the bar away while something else is shown.
    pub fn aside<R>(&self, show: impl FnOnce() -> R) -> R {
        match &self.bar {
            Some(bar) => bar.suspend(show),
            None => show(),
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}
