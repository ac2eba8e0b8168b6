use std::fmt;

use rangeguide_text::source::{Line, ReadError};

const MOST_CHARACTERS_SHOWN: usize = 120;

/// What is wrong with a tree or a file, and where.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Error {
    pub file: String,
    pub line: Option<usize>,
    pub cause: String,
    /// The start of the line, if it is at hand.
    pub excerpt: String,
    /// Whether more than one tree is lost, since the rest of the file cannot be read.
    pub is_fatal: bool,
    /// Whether it is about a tree such as `(())`, which parsers write when they fail.
    pub is_empty_tree: bool,
}

impl Error {
    pub(crate) fn at(line: usize, cause: impl Into<String>) -> Self {
        Self { line: Some(line), cause: cause.into(), ..Self::default() }
    }

    pub(crate) fn showing(line: &Line, cause: impl Into<String>) -> Self {
        let visible = |c: char| if c.is_control() { ' ' } else { c };
        let excerpt = line.text.chars().take(MOST_CHARACTERS_SHOWN).map(visible).collect();
        Self { excerpt, ..Self::at(line.number, cause) }
    }

    pub(crate) fn about(file: &str, cause: impl Into<String>) -> Self {
        Self { file: file.into(), cause: cause.into(), is_fatal: true, ..Self::default() }
    }

    pub(crate) fn in_file(self, file: &str) -> Self {
        Self { file: file.into(), ..self }
    }
}

impl From<ReadError> for Error {
    fn from(ReadError { name, line, cause }: ReadError) -> Self {
        Self { file: name, line, cause, is_fatal: line.is_none(), ..Self::default() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { file, line, cause, excerpt, .. } = self;
        match line {
            None => write!(out, "{file}: {cause}"),
            Some(line) if excerpt.is_empty() => write!(out, "{file}, line {line}: {cause}"),
            Some(line) => write!(out, "{file}, line {line}: {cause}\n {line} | {excerpt}"),
        }
    }
}

impl std::error::Error for Error {}
