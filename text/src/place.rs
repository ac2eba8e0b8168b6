//! A text with its name, and the stretches of it that messages point to.

use std::ops::Range;
use std::sync::Arc;

use crate::encoding::Encoding;

#[derive(Debug)]
pub struct Source {
    /// The file's path, or what stands for it in messages.
    pub name: String,
    pub text: String,
    /// The encoding that the user named, which also holds for the files that this one refers to.
    pub encoding: Option<Encoding>,
    /// A warning, if the encoding was guessed and the text does not look right.
    pub doubt: Option<String>,
}

/// A stretch of a source.
#[derive(Clone, Debug)]
pub struct Place {
    pub source: Arc<Source>,
    pub range: Range<usize>,
}

impl Source {
    pub fn place(self: &Arc<Self>, range: Range<usize>) -> Place {
        Place { source: self.clone(), range }
    }

    /// The place of a slice of [`Self::text`].
    pub fn place_of(self: &Arc<Self>, slice: &str) -> Place {
        let start = slice.as_ptr().addr() - self.text.as_ptr().addr();
        self.place(start..start + slice.len())
    }
}

impl Place {
    /// Counted from 1.
    pub fn line(&self) -> usize {
        1 + self.source.text[..self.range.start].matches('\n').count()
    }

    /// The whole line that the place starts in.
    pub fn line_range(&self) -> Range<usize> {
        let (before, after) = self.source.text.split_at(self.range.start);
        let start = before.rfind('\n').map_or(0, |at| at + 1);
        start..self.range.start + after.find('\n').unwrap_or(after.len())
    }
}
