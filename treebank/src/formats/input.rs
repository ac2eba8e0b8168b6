//! The lines of one file, with a way to look ahead.

use std::collections::VecDeque;

use rangeguide_text::source::{Line, ReadError};

use super::remarks::Remarks;
use crate::{Error, Tree};

/// A tree and its first line.
pub type Read = Result<(Tree, usize), Error>;

pub type Lines = Box<dyn Iterator<Item = Result<Line, ReadError>> + Send>;

pub struct Input {
    lines: Lines,
    ahead: VecDeque<Line>,
    /// Why a line, or the rest of the file, is missing. It spoils the tree that is being read.
    pub fault: Option<Error>,
    pub remarks: Remarks,
    /// Whether some line was not blank.
    pub has_text: bool,
    has_ended: bool,
}

impl Input {
    pub fn new(lines: Lines) -> Self {
        let (ahead, remarks) = Default::default();
        Self { lines, ahead, fault: None, remarks, has_text: false, has_ended: false }
    }

    /// Makes it the next line again.
    pub fn put_back(&mut self, line: Line) {
        self.ahead.push_front(line);
    }
}

impl Iterator for Input {
    type Item = Line;

    fn next(&mut self) -> Option<Line> {
        while self.ahead.is_empty() && !self.has_ended {
            match self.lines.next() {
                Some(Ok(line)) => {
                    self.has_text |= !line.text.trim().is_empty();
                    return Some(line);
                }
                Some(Err(error)) => {
                    self.has_ended = error.line.is_none();
                    if self.has_ended || self.fault.is_none() {
                        self.fault = Some(error.into());
                    }
                }
                None => self.has_ended = true,
            }
        }
        self.ahead.pop_front()
    }
}
