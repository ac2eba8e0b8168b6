//! The one way in which grammar files become text.

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use encoding_rs::{Encoding, WINDOWS_1252};

use crate::diagnostics::Diagnostic;

#[derive(Debug)]
pub struct Source {
    /// The file's path, or what stands for it in messages.
    pub name: String,
    pub text: String,
}

/// A stretch of a source.
#[derive(Clone, Debug)]
pub struct Place {
    pub source: Arc<Source>,
    pub range: Range<usize>,
}

/// By its byte-order mark, or else as UTF-8. What is not UTF-8 is Windows-1252, which includes
/// Latin-1; so one stray byte does not garble the rest.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    match (Encoding::for_bom(bytes), std::str::from_utf8(bytes)) {
        (Some((encoding, _)), _) => encoding.decode_with_bom_removal(bytes).0,
        (None, Ok(text)) => Cow::Borrowed(text),
        (None, Err(_)) => {
            let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
            bytes
                .utf8_chunks()
                .flat_map(|chunk| [chunk.valid().into(), legacy(chunk.invalid())])
                .collect::<String>()
                .into()
        }
    }
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    std::fs::read(path)
        .map_err(|error| Diagnostic::error(format!("cannot read {}: {error}", path.display())))
}

impl Source {
    /// Every kind of line end becomes a line feed.
    pub fn new(name: impl Into<String>, text: &str) -> Arc<Self> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let text = if text.contains('\r') {
            text.replace("\r\n", "\n").replace('\r', "\n")
        } else {
            text.into()
        };
        Arc::new(Self { name: name.into(), text })
    }

    pub fn read(path: &Path) -> Result<Arc<Self>, Diagnostic> {
        Ok(Self::new(path.display().to_string(), &decode(&read_bytes(path)?)))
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

#[cfg(test)]
mod tests {
    #[test]
    fn a_legacy_byte_leaves_the_rest_of_a_text_alone() {
        assert_eq!(super::decode(b"h\xc3\xa4lfe \xe9t\xe9 \x80"), "hälfe été €");
    }
}
