//! From bytes to characters.
//!
//! A byte-order mark decides, and then the encoding that the user named. Otherwise a text is UTF-16
//! if its NULs say so, and UTF-8 if it can be. What is left is in the encoding that XML declares,
//! or else in Windows-1252, which includes Latin-1.

use std::borrow::Cow;
use std::str::FromStr;

use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

type Standard = &'static encoding_rs::Encoding;

/// Stands for what could not be transcoded. No UTF-8 has it.
const MALFORMED: u8 = 0xff;

/// An encoding that the user named.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    standard: Standard,
    yields_to_utf8: bool,
}

impl Encoding {
    /// For files that the name may not have been meant for.
    pub fn unless_utf8(self) -> Self {
        Self { yields_to_utf8: true, ..self }
    }
}

impl FromStr for Encoding {
    type Err = String;

    /// Takes the labels of the WHATWG standard, and Python's spellings of them.
    fn from_str(name: &str) -> Result<Self, String> {
        let label = name.to_ascii_lowercase().replace('_', "-");
        let label = match label.trim_end_matches("-sig") {
            "utf16" | "utf16le" | "utf-16-le" => "utf-16le",
            "utf16be" | "utf-16-be" => "utf-16be",
            "macroman" | "mac-roman" => "macintosh",
            "latin9" | "latin-9" => "l9",
            "cp932" => "sjis",
            other => other,
        };
        let standard = [label, &label.replace('-', "")]
            .into_iter()
            .find_map(|label| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()));
        standard.map(|standard| Self { standard, yields_to_utf8: false }).ok_or_else(|| {
            format!(
                "`{name}` is no known encoding; some are utf-8, utf-16le, utf-16be, latin1, \
                 windows-1252, iso-8859-2, koi8-r and shift_jis"
            )
        })
    }
}

/// Decodes one file in two steps: [`Self::transcode`] gives bytes that can be cut at line ends, and
/// [`Self::text`] gives their characters.
pub struct Decoder {
    /// The encoding, if it is known from the start.
    certain: Option<Standard>,
    transcoder: Option<encoding_rs::Decoder>,
    /// For what is not UTF-8, unless that is left to the guess.
    fallback: Option<Standard>,
    has_met_legacy: bool,
    doubt: Option<usize>,
}

impl Decoder {
    /// `head` is the file, or its first bytes.
    pub fn new(head: &[u8], named: Option<Encoding>) -> Result<Self, String> {
        if head.starts_with(b"\xff\xfe\0\0") || head.starts_with(b"\0\0\xfe\xff") {
            return Err("it is in UTF-32; save it as UTF-8".into());
        }
        let is_meant = |named: &Encoding| !named.yields_to_utf8;
        let certain = encoding_rs::Encoding::for_bom(head)
            .map(|(marked, _)| marked)
            .or(named.filter(is_meant).map(|named| named.standard))
            .or_else(|| unmarked_utf16(head));
        let mut fallbacks = declared(head).into_iter().chain(named.map(|named| named.standard));
        Ok(Self {
            certain,
            transcoder: certain
                .filter(|&encoding| encoding != UTF_8)
                .map(|encoding| encoding.new_decoder()),
            fallback: fallbacks
                .find(|&encoding| encoding != UTF_8 && encoding.is_ascii_compatible()),
            has_met_legacy: false,
            doubt: None,
        })
    }

    /// Appends the next bytes of the file to `out`.
    pub fn transcode(&mut self, mut bytes: &[u8], is_last: bool, out: &mut Vec<u8>) {
        let Some(transcoder) = &mut self.transcoder else { return out.extend_from_slice(bytes) };
        let mut buffer = [0; 4096];
        loop {
            let (result, read, written) =
                transcoder.decode_to_utf8_without_replacement(bytes, &mut buffer, is_last);
            bytes = &bytes[read..];
            out.extend_from_slice(&buffer[..written]);
            match result {
                DecoderResult::InputEmpty => return,
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(..) => out.push(MALFORMED),
            }
        }
    }

    pub fn transcode_all<'a>(&mut self, bytes: &'a [u8]) -> Cow<'a, [u8]> {
        if self.transcoder.is_none() {
            return bytes.into();
        }
        let mut out = Vec::new();
        self.transcode(bytes, true, &mut out);
        out.into()
    }

    /// The error is the offset of a byte that cannot be read.
    pub fn text<'a>(&mut self, bytes: &'a [u8]) -> Result<Cow<'a, str>, usize> {
        match (std::str::from_utf8(bytes), self.certain, self.fallback) {
            (Err(error), Some(_), _) => Err(error.valid_up_to()),
            (Err(error), None, Some(fallback)) => fallback
                .decode_without_bom_handling_and_without_replacement(bytes)
                .ok_or(error.valid_up_to()),
            (Ok(text), ..) if !self.has_met_legacy || text.is_ascii() => Ok(text.into()),
            _ => Ok(self.guess(bytes).into()),
        }
    }

    /// What is wrong with a line that [`Self::text`] refused.
    pub fn complaint(&self) -> String {
        format!("is not valid {}", self.certain.or(self.fallback).unwrap_or(UTF_8).name())
    }

    /// Where the last text did not look like Windows-1252, though it was taken for that.
    pub fn take_doubt(&mut self) -> Option<usize> {
        self.doubt.take()
    }

    /// Files that were pasted together mix UTF-8 with Windows-1252, so each keeps its part.
    fn guess(&mut self, bytes: &[u8]) -> String {
        let wide = |text: &str| text.chars().filter(|c| !c.is_ascii()).count();
        let (valid, invalid) = bytes.utf8_chunks().fold((0, 0), |(valid, invalid), chunk| {
            (valid + wide(chunk.valid()), invalid + chunk.invalid().len())
        });
        let is_legacy = invalid >= valid || self.has_met_legacy && valid == 1;
        self.has_met_legacy |= is_legacy;
        let (mut text, mut at) = (String::with_capacity(bytes.len()), 0);
        for chunk in bytes.utf8_chunks() {
            for c in chunk.valid().chars() {
                // `ß“` is UTF-8 by chance, for a letter that has no place among Western ones.
                if is_legacy && ('\u{180}'..'\u{800}').contains(&c) {
                    text.push_str(&legacy(c.encode_utf8(&mut [0; 4]).as_bytes()));
                } else {
                    text.push(c);
                }
            }
            text.push_str(&legacy(chunk.invalid()));
            at += chunk.valid().len();
            if !chunk.invalid().is_empty() && self.doubt.is_none() && looks_foreign(&bytes[at..]) {
                self.doubt = Some(at);
            }
            at += chunk.invalid().len();
        }
        text
    }
}

fn legacy(bytes: &[u8]) -> Cow<'_, str> {
    WINDOWS_1252.decode_without_bom_handling(bytes).0
}

/// Windows-1252 leaves five bytes unused. No Western word has four accents or symbols in a row, or
/// a letter right after a symbol as rare as `ƒ` or `¸`.
fn looks_foreign(bytes: &[u8]) -> bool {
    let is_odd = |byte: &u8| {
        let is_punctuation = matches!(byte, 0x84 | 0x85 | 0x91..=0x97 | 0xa0 | 0xab | 0xbb);
        !byte.is_ascii() && !is_punctuation
    };
    match bytes {
        [0x81 | 0x8d | 0x8f | 0x90 | 0x9d, ..] => true,
        [0x83 | 0x87..=0x89 | 0x98 | 0xa8 | 0xaf | 0xb8, b'A'..=b'Z' | b'a'..=b'z', ..] => true,
        _ => bytes.get(..4).is_some_and(|run| run.iter().all(is_odd)),
    }
}

pub fn doubt(name: &str, line: usize) -> String {
    format!(
        "{name} is not UTF-8, and line {line} does not look like Windows-1252, as which it is \
         read; name its encoding with --encoding"
    )
}

/// Spaces and line ends have a NUL on the same side in any script.
fn unmarked_utf16(head: &[u8]) -> Option<Standard> {
    let units = head[..head.len().min(4096)].chunks_exact(2);
    let count = |is_wanted: fn(&[u8]) -> bool| units.clone().filter(|unit| is_wanted(unit)).count();
    let little = count(|unit| matches!(unit, [b'\t'..=b'~', 0]));
    let big = count(|unit| matches!(unit, [0, b'\t'..=b'~']));
    let has_plain_spaces = count(|unit| matches!(unit, [b' ' | b'\n', b'!'..=b'~'])) > little + big;
    let is_clear = |most: usize, other: usize| {
        most > 4 * other && most * 16 >= units.len() && !has_plain_spaces && !is_stray(head, most)
    };
    [(UTF_16LE, little, big), (UTF_16BE, big, little)]
        .into_iter()
        .find_map(|(standard, most, other)| is_clear(most, other).then_some(standard))
}

/// A NUL or two in a short text of ASCII is damage.
fn is_stray(head: &[u8], nuls: usize) -> bool {
    nuls <= 2 && head.len() > 2 * nuls
}

/// `<?xml version="1.0" encoding="…"?>`
fn declared(head: &[u8]) -> Option<Standard> {
    let declaration =
        head.trim_ascii_start().strip_prefix(b"<?xml")?.split(|&b| b == b'>').next()?;
    let (_, value) = std::str::from_utf8(declaration).ok()?.split_once("encoding")?;
    Some(value.split(['"', '\'']).nth(1)?.parse::<Encoding>().ok()?.standard)
}
