//! Takes over an output that has no journal, such as a finished one or a copy.
//!
//! Its results are worked out again and compared. JSON says which input each result is for, so
//! there a sample will do.

use std::io::{self, BufRead, Read};
use std::time::{Duration, Instant};

use serde_json::Value;

use super::Reply;
use super::digest::Digest;
use super::journal::Checkpoint;
use crate::cli::inputs::{InputKind, Line, Lines};
use crate::cli::outcome::Failure;

const TIME_FOR_SAMPLES: Duration = Duration::from_millis(500);

/// Takes the lines that `old` has whole results for out of the input.
pub fn adopt(
    mut old: impl BufRead,
    input: &mut Lines,
    kind: InputKind,
    mut worker: impl FnMut(&Line) -> Reply,
    refusal: impl Fn(&str) -> Failure,
) -> Result<Checkpoint, Failure> {
    let unreadable = |error: io::Error| refusal(&error.to_string());
    let (mut checkpoint, began, mut is_json) = (Checkpoint::default(), Instant::now(), false);
    while !old.fill_buf().map_err(unreadable)?.is_empty() {
        let line =
            input.lines.next().ok_or_else(|| refusal("it has more results than inputs"))??;
        let is_sampled = !is_json || began.elapsed() < TIME_FOR_SAMPLES;
        let reply = is_sampled.then(|| worker(&line));
        is_json |= reply.as_ref().is_some_and(|reply| object(reply.text.as_bytes()).is_some());
        let mut found = Vec::new();
        let verdict = match reply {
            Some(reply) if !is_json => {
                let length = reply.text.len() as u64;
                old.by_ref().take(length).read_to_end(&mut found).map_err(unreadable)?;
                compare_text(&found, &reply)
            }
            reply => {
                old.read_until(b'\n', &mut found).map_err(unreadable)?;
                let is_plain = |old: &Value| reply.is_none() && is_for(old, &line, kind);
                match object(&found) {
                    Some(old) if is_plain(&old) => Verdict::Whole(is_good(&old)),
                    Some(old) => compare_json(old, &reply.unwrap_or_else(|| worker(&line))),
                    None if found.ends_with(b"\n") || found[0] != b'{' => Verdict::Other,
                    None => Verdict::CutShort,
                }
            }
        };
        match verdict {
            Verdict::Whole(is_good) => checkpoint.has_bad |= !is_good,
            Verdict::CutShort => {
                let rest = std::mem::replace(&mut input.lines, Box::new(std::iter::empty()));
                input.lines = Box::new(std::iter::once(Ok(line)).chain(rest));
                break;
            }
            Verdict::Other => {
                return Err(refusal(&format!(
                    "its result for line {} comes from another input, grammar or options",
                    line.id
                )));
            }
        }
        checkpoint.add_input(Digest::of_line(&line));
        checkpoint.add_output(&found);
    }
    Ok(checkpoint)
}

enum Verdict {
    /// With whether the result is good.
    Whole(bool),
    CutShort,
    Other,
}

fn compare_text(found: &[u8], reply: &Reply) -> Verdict {
    match reply.text.as_bytes().strip_prefix(found) {
        Some([]) => Verdict::Whole(reply.is_good),
        Some(_) => Verdict::CutShort,
        None => Verdict::Other,
    }
}

/// Times differ from run to run, and so may whether a limit is reached.
fn compare_json(mut old: Value, reply: &Reply) -> Verdict {
    let mut new = object(reply.text.as_bytes()).unwrap_or_default();
    let has_limit = old["status"] == "limit" || new["status"] == "limit";
    for one in [&mut old, &mut new] {
        one["seconds"] = Value::Null;
    }
    let is_same = old == new || has_limit && old["id"] == new["id"];
    if is_same { Verdict::Whole(is_good(&old)) } else { Verdict::Other }
}

fn object(line: &[u8]) -> Option<Value> {
    let value: Value = serde_json::from_slice(line.strip_suffix(b"\n")?).ok()?;
    value.get("id").is_some().then_some(value)
}

fn is_good(object: &Value) -> bool {
    object["status"] == "accepted"
}

fn is_for(object: &Value, line: &Line, kind: InputKind) -> bool {
    let tokens = kind.sentence(line).map(|sentence| sentence.tokens().collect::<Value>());
    object["id"] == line.id && tokens.is_ok_and(|tokens| tokens == object["tokens"])
}
