//! The one way in which files become text: whole as a [`Source`], or one by one as [`Lines`].
//!
//! Either may be gzipped and in any encoding. The text has line feeds and composed accents.

mod bytes;
mod encoding;
mod lines;

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use crate::diagnostics::Diagnostic;
pub use bytes::{MOST_FILE_BYTES, forbid_files, listing, read_bytes};
use encoding::Decoder;
pub use encoding::Encoding;
pub use lines::{Line, Lines, MOST_LINE_BYTES, ReadError};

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

/// With accents composed (NFC), so that words that look the same are the same.
pub fn composed<'a>(text: impl Into<Cow<'a, str>>) -> Cow<'a, str> {
    let text = text.into();
    if text.is_ascii() || is_nfc_quick(text.chars()) == IsNormalized::Yes {
        text
    } else {
        text.nfc().collect::<String>().into()
    }
}

/// With accents apart from their letters (NFD).
pub fn decomposed(text: &str) -> String {
    text.nfd().collect()
}

/// Without a byte-order mark, and without the mark with which DOS ends a file.
fn unmarked(text: &str) -> &str {
    text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}')
}

fn cleaned(text: &str) -> String {
    let mut text = Cow::from(unmarked(text));
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    // Files that were joined keep the mark of each.
    if text.contains('\u{feff}') {
        text = text.replace("\n\u{feff}", "\n").into();
    }
    composed(text).into_owned()
}

impl Source {
    pub fn new(name: impl Into<String>, text: &str) -> Arc<Self> {
        Arc::new(Self { name: name.into(), text: cleaned(text), encoding: None, doubt: None })
    }

    pub fn read(path: &Path) -> Result<Arc<Self>, Diagnostic> {
        Self::open(path, None)
    }

    /// Without an encoding, it is guessed.
    pub fn open(path: &Path, encoding: Option<Encoding>) -> Result<Arc<Self>, Diagnostic> {
        Self::decode(path.display().to_string(), &read_bytes(path)?, encoding)
    }

    /// From what [`read_bytes`] gave.
    pub fn decode(
        name: impl Into<String>,
        bytes: &[u8],
        encoding: Option<Encoding>,
    ) -> Result<Arc<Self>, Diagnostic> {
        let name = name.into();
        let failed = |cause| Diagnostic::error(format!("cannot read {name}: {cause}"));
        let mut decoder = Decoder::new(bytes, encoding).map_err(failed)?;
        let bytes = decoder.transcode_all(bytes);
        let line_at = |at| cleaned(&String::from_utf8_lossy(&bytes[..at])).split('\n').count();
        let text = decoder
            .text(&bytes)
            .map_err(|at| failed(format!("line {} {}", line_at(at), decoder.complaint())))?;
        let doubt = decoder.take_doubt().map(|at| encoding::doubt(&name, line_at(at)));
        Ok(Arc::new(Self { name, text: cleaned(&text), encoding, doubt }))
    }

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
