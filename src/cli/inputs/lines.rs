//! The lines of a file, of standard input or of the arguments.

use std::io::{self, IsTerminal};
use std::path::Path;

use crate::Sentence;
use crate::cli::outcome::{Failure, tell};
use crate::cli::paths::is_standard;
use crate::text::{self, Encoding, ReadError};
use crate::treebank::Entry;

#[derive(Clone, Default)]
pub struct Line {
    /// Its number in the file, or among the -s arguments, from 1.
    pub id: usize,
    /// Without its end, but with any spaces before that.
    pub text: String,
    /// About how many bytes of the file there are up to its end.
    pub offset: u64,
    /// Why it can have no answer but an error.
    pub fault: Option<String>,
    /// In a treebank a line stands for a tree, and its id counts the trees.
    pub entry: Option<Box<Entry>>,
    /// What a tagger has made of it, which is then parsed in its place.
    pub scored: Option<Sentence>,
}

impl Line {
    pub fn new(id: usize, text: impl Into<String>) -> Self {
        Self { id, text: text.into(), ..Self::default() }
    }
}

pub struct Lines {
    pub lines: Box<dyn Iterator<Item = Result<Line, Failure>> + Send>,
    /// The size of the file, if it is one.
    pub bytes: Option<u64>,
    /// Whether a person is typing them, or has given them as arguments.
    pub is_by_hand: bool,
}

impl Lines {
    /// No path, or `-`, is standard input. Blank lines are kept.
    pub fn open(path: Option<&Path>, encoding: Option<Encoding>) -> Result<Self, Failure> {
        let path = path.filter(|path| !is_standard(path));
        let source = match path {
            Some(path) => text::Lines::open(path, encoding),
            None => text::Lines::new("standard input", io::stdin(), encoding),
        };
        let mut source = source.map_err(Failure::new)?;
        let (bytes, mut has_warned) = (source.size(), false);
        let next = move || {
            let line = match source.next()? {
                Ok(line) => Line::new(line.number, line.text),
                Err(ReadError { line: Some(id), cause, .. }) => {
                    Line { fault: Some(cause), ..Line::new(id, "") }
                }
                Err(error) => return Some(Err(Failure::new(error))),
            };
            if !has_warned && let Some(doubt) = source.doubt() {
                has_warned = true;
                tell(format_args!("warning: {doubt}"));
            }
            Some(Ok(Line { offset: source.offset(), ..line }))
        };
        let is_by_hand = path.is_none() && io::stdin().is_terminal();
        Ok(Self { lines: Box::new(std::iter::from_fn(next)), bytes, is_by_hand })
    }

    pub fn of_arguments(sentences: Vec<String>) -> Self {
        let lines = sentences.into_iter().zip(1..).map(|(text, id)| Ok(Line::new(id, text)));
        Self { lines: Box::new(lines), bytes: None, is_by_hand: true }
    }

    /// A file that has nothing else gets a warning, since no answer would show that it was read.
    pub fn without_blanks(self) -> Self {
        let (mut lines, mut has_blank, mut has_other) = (self.lines, false, self.is_by_hand);
        let is_blank = |line: &Line| line.fault.is_none() && line.text.trim().is_empty();
        let next = move || {
            let found = lines.find(|line| {
                let is_skipped = line.as_ref().is_ok_and(is_blank);
                has_blank |= is_skipped;
                !is_skipped
            });
            has_other |= found.is_some();
            if !has_other && std::mem::take(&mut has_blank) {
                tell(format_args!("warning: the input has only blank lines"));
            }
            found
        };
        Self { lines: Box::new(std::iter::from_fn(next)), ..self }
    }

    /// The others keep their numbers.
    pub fn without(self, is_unwanted: fn(&str) -> bool) -> Self {
        let is_skipped = move |line: &Line| line.fault.is_none() && is_unwanted(&line.text);
        let lines = self.lines.filter(move |line| !line.as_ref().is_ok_and(is_skipped));
        Self { lines: Box::new(lines), ..self }
    }
}
