//! The one way in which files become text: whole as a [`Source`], or one by one as [`Lines`].
//!
//! Either may be gzipped and in any encoding. The text has line feeds and composed accents.

mod access;
mod bytes;
mod lines;

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use crate::diagnostics::Diagnostic;
pub use crate::encoding::Encoding;
use crate::encoding::{self, Decoder};
pub use crate::place::{Place, Source};
pub use access::{allow_only, noting_files};
pub use bytes::{MOST_FILE_BYTES, listing, read_bytes};
pub use lines::{Line, Lines, MOST_LINE_BYTES, ReadError};

/// With accents composed (NFC), so that words that look the same are the same.
pub fn composed<'a>(text: impl Into<Cow<'a, str>>) -> Cow<'a, str> {
    let text = text.into();
    if text.is_ascii() || is_nfc_quick(text.chars()) == IsNormalized::Yes {
        text
    } else {
        text.nfc().collect::<String>().into()
    }
}

/// Whether it is a letter or a digit of any script, or a mark or a joiner that goes with one.
pub fn is_name_part(c: char) -> bool {
    c.is_alphanumeric()
        || unicode_normalization::char::is_combining_mark(c)
        || matches!(c, '\u{200c}' | '\u{200d}')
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
}
