//! The small file beside an unfinished output that says how far the run has come.

use std::fs::{File, TryLockError};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::digest::Digest;
use super::settings::Settings;

/// The inputs that are done, and their output.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Checkpoint {
    pub inputs: u64,
    pub of_inputs: Digest,
    pub bytes: u64,
    pub of_bytes: Digest,
    pub has_bad: bool,
}

impl Checkpoint {
    pub fn add_input(&mut self, line: Digest) {
        self.inputs += 1;
        self.of_inputs = self.of_inputs.then(&line.0.to_le_bytes());
    }

    pub fn add_output(&mut self, bytes: &[u8]) {
        self.bytes += bytes.len() as u64;
        self.of_bytes = self.of_bytes.then(bytes);
    }
}

/// Two lines of JSON: a checkpoint, padded so that one write replaces it, and the settings.
pub struct Journal {
    path: PathBuf,
    file: File,
}

impl Journal {
    /// It is locked, so that two runs never write one output.
    pub fn open(path: &Path) -> io::Result<Self> {
        let file =
            File::options().read(true).write(true).create(true).truncate(false).open(path)?;
        match file.try_lock() {
            Err(TryLockError::WouldBlock) => Err(io::Error::other("another run is writing it")),
            // Some network file systems have no locks.
            Ok(()) | Err(TryLockError::Error(_)) => Ok(Self { path: path.into(), file }),
        }
    }

    /// `None` if it is new or damaged.
    pub fn read(&mut self) -> Option<(Checkpoint, Settings)> {
        let mut text = String::new();
        self.file.read_to_string(&mut text).ok()?;
        let (checkpoint, settings) = text.split_once('\n')?;
        Some((serde_json::from_str(checkpoint).ok()?, serde_json::from_str(settings).ok()?))
    }

    pub fn begin(&mut self, checkpoint: &Checkpoint, settings: &Settings) -> io::Result<()> {
        self.file.set_len(0)?;
        self.record(checkpoint)?;
        self.file.write_all((serde_json::to_string(settings)? + "\n").as_bytes())
    }

    pub fn record(&mut self, checkpoint: &Checkpoint) -> io::Result<()> {
        self.file.rewind()?;
        self.file.write_all(format!("{:<199}\n", serde_json::to_string(checkpoint)?).as_bytes())
    }

    pub fn clear(&mut self) -> io::Result<()> {
        self.file.set_len(0)
    }
}

/// An empty one says nothing, and is not left behind.
impl Drop for Journal {
    fn drop(&mut self) {
        if self.file.metadata().is_ok_and(|about| about.len() == 0) {
            let _ = std::fs::remove_file(&self.path);
        }
    }
}
