use std::fmt;
use std::io::{Cursor, Read};
use std::path::Path;

use rangeguide_text::source::{Encoding, Lines};
#[cfg(feature = "cli")]
use rangeguide_text::source::{Line, ReadError};
use rangeguide_treebank::formats;

use super::{Entry, Format, error};
use crate::Error;

const BUILT_IN: [(&str, &str); 2] = [
    ("sample", include_str!("../../grammars/sample.discbracket")),
    ("sample-test", include_str!("../../grammars/sample-test.discbracket")),
];

/// The text of a built-in treebank, unless a file or folder has its name.
pub(crate) fn built_in(path: &Path) -> Option<&'static str> {
    let found = BUILT_IN.iter().find(|(name, _)| Path::new(name) == path && !path.exists());
    found.map(|(_, text)| *text)
}

/// The trees of a treebank, read one at a time.
///
/// A broken tree gives an [`Error::Input`] that names its line, and the next tree can be read. Any
/// other error ends its file.
pub struct Treebank(pub(crate) formats::Reader);

impl Treebank {
    /// A file, which may be gzipped, a folder of files, or the built-in `sample` or `sample-test`.
    pub fn open(treebank: impl AsRef<Path>) -> Result<Self, Error> {
        Reader::new().open(treebank)
    }

    /// The trees of a text in any format.
    pub fn from_text(text: &str) -> Result<Self, Error> {
        Reader::new().read_text(text)
    }

    /// The names that [`Self::open`] knows without a file. Their trees are model-labelled.
    pub fn built_in_names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|(name, _)| *name)
    }

    /// What was guessed or left out since the last call, such as an encoding or a missing tag.
    /// Most warnings about a file come once it has been read to its end.
    pub fn take_warnings(&mut self) -> Vec<String> {
        self.0.take_warnings()
    }
}

#[cfg(feature = "cli")]
impl Treebank {
    /// Whether a file that starts with this line is a treebank. `None` if later lines must tell.
    pub(crate) fn starts_with(line: &str) -> Option<bool> {
        (!formats::Format::is_preamble(line)).then(|| formats::Format::detect(line).is_some())
    }

    /// The trees in lines that are decoded already, each with its number. An error without a number
    /// ends the file.
    pub(crate) fn from_lines(
        name: &str,
        lines: impl Iterator<Item = Result<(usize, String), (Option<usize>, String)>> + Send + 'static,
    ) -> Result<Self, Error> {
        let file = name.to_owned();
        let lines = lines.map(move |line| match line {
            Ok((number, text)) => Ok(Line { number, text }),
            Err((line, cause)) => Err(ReadError { name: file.clone(), line, cause }),
        });
        formats::Reader::of_lines(name, lines, None).map(Self).map_err(error)
    }
}

impl Iterator for Treebank {
    type Item = Result<Entry, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.0.next()?.map(Entry::at).map_err(error))
    }
}

impl FromIterator<Entry> for Treebank {
    fn from_iter<Entries: IntoIterator<Item = Entry>>(entries: Entries) -> Self {
        Self(formats::Reader::of_trees(entries.into_iter().map(|entry| entry.located).collect()))
    }
}

impl fmt::Debug for Treebank {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Treebank").finish_non_exhaustive()
    }
}

/// Reads treebanks in other ways than the default one.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    pub(crate) format: Option<Format>,
    pub(crate) encoding: Option<Encoding>,
}

impl Reader {
    /// A reader that detects the format and the encoding.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads this format, whatever the file looks like.
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Reads files in this encoding, such as `latin2`, unless they have a byte-order mark.
    pub fn encoding(self, name: &str) -> Result<Self, Error> {
        Ok(Self { encoding: Some(name.parse().map_err(Error::Usage)?), ..self })
    }

    /// See [`Treebank::open`].
    pub fn open(&self, treebank: impl AsRef<Path>) -> Result<Treebank, Error> {
        let (path, format) = (treebank.as_ref(), self.format.map(Format::inner));
        match built_in(path) {
            Some(text) => Self::new().read(&path.to_string_lossy(), text.as_bytes()),
            None => formats::Reader::open(path, format, self.encoding).map(Treebank).map_err(error),
        }
    }

    /// See [`Treebank::from_text`].
    pub fn read_text(&self, text: &str) -> Result<Treebank, Error> {
        // With the mark, no declaration in the text can name another encoding.
        let marked = format!("\u{feff}{}", text.trim_start_matches('\u{feff}'));
        self.read("<text>", Cursor::new(marked))
    }

    /// The trees of a stream of bytes. Messages call it by `name`.
    pub fn read(&self, name: &str, stream: impl Read + Send + 'static) -> Result<Treebank, Error> {
        let lines = Lines::new(name, stream, self.encoding).map_err(|cause| error(cause.into()))?;
        formats::Reader::of_source(lines, self.format.map(Format::inner))
            .map(Treebank)
            .map_err(error)
    }
}
