//! Lines one by one, for inputs of any size.

use std::fmt;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::bytes::{Stream, open, peek, unpacked};
use super::{composed, unmarked};
use crate::encoding::{self, Decoder, Encoding};

pub const MOST_LINE_BYTES: usize = 64 << 20;
const CHUNK_BYTES: usize = 32 << 10;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    /// Counted from 1.
    pub number: usize,
    /// Without its end. It may be blank.
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    pub name: String,
    /// If only one line is at fault, its number. Then the next can be read.
    pub line: Option<usize>,
    pub cause: String,
}

impl fmt::Display for ReadError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "cannot read {}: {}", self.name, self.cause)
    }
}

impl std::error::Error for ReadError {}

impl ReadError {
    fn of_file(name: &str, cause: impl ToString) -> Self {
        Self { name: name.into(), line: None, cause: cause.to_string() }
    }
}

/// Gives each line as soon as its end has come, so that it can serve a pipe or a person.
pub struct Lines<'a> {
    name: String,
    /// `None` after its end.
    stream: Option<Stream<'a>>,
    decoder: Decoder,
    chunk: Vec<u8>,
    /// Transcoded bytes, of which those from `start` are yet to be given out.
    pending: Vec<u8>,
    start: usize,
    number: usize,
    is_after_return: bool,
    is_in_long_line: bool,
    doubtful_line: Option<usize>,
    size: Option<u64>,
    stored_bytes: Arc<AtomicU64>,
    transcoded_bytes: u64,
}

impl Lines<'static> {
    /// Without an encoding, it is guessed.
    pub fn open(path: &Path, encoding: Option<Encoding>) -> Result<Self, ReadError> {
        let name = path.display().to_string();
        let file = open(path).map_err(|error| ReadError::of_file(&name, error))?;
        let size = file.metadata().ok().filter(|about| about.is_file()).map(|about| about.len());
        Ok(Self { size, ..Self::new(name, file, encoding)? })
    }
}

impl<'a> Lines<'a> {
    /// From standard input, bytes in memory or the like. It waits for the first line.
    pub fn new(
        name: impl Into<String>,
        stream: impl Read + Send + 'a,
        encoding: Option<Encoding>,
    ) -> Result<Self, ReadError> {
        let (name, stored_bytes) = (name.into(), Arc::<AtomicU64>::default());
        let (head, stream) = unpacked(Box::new(Counted(stream, stored_bytes.clone())))
            .and_then(peek)
            .map_err(|error| ReadError::of_file(&name, error))?;
        Ok(Self {
            decoder: Decoder::new(&head, encoding).map_err(|why| ReadError::of_file(&name, why))?,
            name,
            stream: Some(stream),
            chunk: vec![0; CHUNK_BYTES],
            pending: Vec::new(),
            start: 0,
            number: 0,
            is_after_return: false,
            is_in_long_line: false,
            doubtful_line: None,
            size: None,
            stored_bytes,
            transcoded_bytes: 0,
        })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// The bytes of the file as it is stored, if it is one.
    pub fn size(&self) -> Option<u64> {
        self.size
    }

    /// About how many of those bytes the lines so far have taken.
    pub fn offset(&self) -> u64 {
        let given = self.transcoded_bytes - (self.pending.len() - self.start) as u64;
        let share = given as f64 / self.transcoded_bytes.max(1) as f64;
        (self.stored_bytes.load(Ordering::Relaxed) as f64 * share) as u64
    }

    /// A warning, if the encoding was guessed and some line so far does not look right.
    pub fn doubt(&self) -> Option<String> {
        self.doubtful_line.map(|line| encoding::doubt(&self.name, line))
    }

    fn read_more(&mut self) -> io::Result<()> {
        let Some(stream) = &mut self.stream else { return Ok(()) };
        let count = match stream.read(&mut self.chunk) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(()),
            other => other?,
        };
        self.pending.drain(..std::mem::take(&mut self.start));
        let before = self.pending.len();
        self.decoder.transcode(&self.chunk[..count], count == 0, &mut self.pending);
        self.transcoded_bytes += (self.pending.len() - before) as u64;
        if count == 0 {
            self.stream = None;
        }
        Ok(())
    }

    /// The length of the next line, which may be past the limit. `None` at the end.
    fn measure(&mut self) -> io::Result<Option<usize>> {
        let mut searched = 0;
        loop {
            if self.start < self.pending.len() && std::mem::take(&mut self.is_after_return) {
                self.start += usize::from(self.pending[self.start] == b'\n');
            }
            let rest = &self.pending[self.start..];
            match line_end(&rest[searched..]) {
                Some(end) => return Ok(Some(searched + end)),
                None if rest.len() > MOST_LINE_BYTES => return Ok(Some(rest.len())),
                None if self.stream.is_none() => return Ok(Some(rest.len()).filter(|&n| n > 0)),
                None => searched = rest.len(),
            }
            self.read_more()?;
        }
    }

    fn line(&mut self, bytes: std::ops::Range<usize>) -> Result<Line, ReadError> {
        self.number += 1;
        let number = self.number;
        let text = if bytes.len() > MOST_LINE_BYTES {
            Err(format!("is longer than {} MB, which is the limit", MOST_LINE_BYTES >> 20))
        } else {
            self.decoder.text(&self.pending[bytes]).map_err(|_| self.decoder.complaint())
        };
        self.doubtful_line = self.doubtful_line.or(self.decoder.take_doubt().map(|_| number));
        let text = text.map_err(|fault| ReadError {
            line: Some(number),
            ..ReadError::of_file(&self.name, format!("line {number} {fault}"))
        })?;
        Ok(Line { number, text: composed(unmarked(&text)).into_owned() })
    }
}

impl Iterator for Lines<'_> {
    type Item = Result<Line, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let length = match self.measure() {
                Ok(length) => length?,
                Err(error) => {
                    (self.stream, self.start) = (None, self.pending.len());
                    return Some(Err(ReadError::of_file(&self.name, error)));
                }
            };
            let bytes = self.start..self.start + length;
            let end = self.pending.get(bytes.end).copied();
            self.start = bytes.end + usize::from(end.is_some());
            self.is_after_return = end == Some(b'\r');
            if !std::mem::replace(&mut self.is_in_long_line, end.is_none()) {
                return Some(self.line(bytes));
            }
        }
    }
}

fn line_end(bytes: &[u8]) -> Option<usize> {
    bytes.iter().position(|&byte| byte == b'\n' || byte == b'\r')
}

struct Counted<R>(R, Arc<AtomicU64>);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&count| _ = self.1.fetch_add(count as u64, Ordering::Relaxed))
    }
}
