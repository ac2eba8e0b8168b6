//! The trees of a treebank in place of lines.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::{InputKind, Line, Lines};
use crate::Error;
use crate::cli::outcome::Failure;
use crate::cli::treebanks::{tell_skipped, telling_warnings};
use crate::treebank::{self, Treebank};

/// How far into a file of sentences the start of a treebank is looked for.
const MOST_LINES_OF_PREAMBLE: usize = 1000;

/// The trees of a treebank as inputs to parse, or else the lines as they are.
pub fn as_inputs(
    kind: InputKind,
    file: Option<&Path>,
    skips_bad: bool,
    open: impl FnOnce() -> Result<Lines, Failure>,
) -> Result<Lines, Failure> {
    if !matches!(kind, InputKind::Text | InputKind::Treebank) {
        return open();
    }
    if let Some(path) = file.filter(|path| path.is_dir() || treebank::built_in(path).is_some()) {
        return Ok(Lines {
            lines: numbered(Treebank::open(path)?, Arc::default(), skips_bad),
            bytes: None,
            is_by_hand: false,
        });
    }
    let mut input = open()?;
    if kind == InputKind::Text && (input.is_by_hand || !starts_treebank(&mut input)) {
        return Ok(input);
    }
    let name = file.map_or("the input".into(), |path| path.display().to_string());
    let offset = Arc::new(AtomicU64::new(0));
    let reached = offset.clone();
    let lines = input.lines.map(move |line| {
        let Line { id, text, offset, fault, .. } = line.map_err(|failure| match failure {
            Failure::Message(message) => (None, message.replacen("error: ", "", 1)),
            _ => (None, "it was not read to its end".into()),
        })?;
        reached.store(offset, Ordering::Relaxed);
        fault.map_or(Ok((id, text)), |cause| Err((Some(id), cause)))
    });
    Ok(Lines { lines: numbered(Treebank::from_lines(&name, lines)?, offset, skips_bad), ..input })
}

fn starts_treebank(input: &mut Lines) -> bool {
    let (mut seen, mut is_treebank) = (Vec::new(), None);
    for line in input.lines.by_ref().take(MOST_LINES_OF_PREAMBLE) {
        let text = line.as_ref().map_or("?", |line| &line.text);
        is_treebank = Treebank::starts_with(text);
        seen.push(line);
        if is_treebank.is_some() {
            break;
        }
    }
    let rest = std::mem::replace(&mut input.lines, Box::new(std::iter::empty()));
    input.lines = Box::new(seen.into_iter().chain(rest));
    is_treebank == Some(true)
}

/// A broken tree is an input that gets an error for its answer, unless it is skipped.
fn numbered(
    trees: Treebank,
    offset: Arc<AtomicU64>,
    skips_bad: bool,
) -> Box<dyn Iterator<Item = Result<Line, Failure>> + Send> {
    Box::new(telling_warnings(trees).zip(1..).filter_map(move |(entry, id)| {
        let line = Line { offset: offset.load(Ordering::Relaxed), ..Line::new(id, "") };
        Some(match entry {
            Ok(entry) => Ok(Line { text: entry.to_string(), entry: Some(entry.into()), ..line }),
            Err(Error::Input(cause)) if skips_bad => {
                tell_skipped(&cause);
                return None;
            }
            Err(Error::Input(cause)) => {
                Ok(Line { text: cause.clone(), fault: Some(cause), ..line })
            }
            Err(error) => Err(error.into()),
        })
    }))
}
