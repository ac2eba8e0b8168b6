//! `rcg inspect --clause`, which writes the instantiations as they are found.

use std::io::{self, BufWriter, Write};
use std::ops::Range;

use serde_json::json;

use super::Format;
use crate::cli::outcome::Outcome;
use crate::inspect::instantiations::Instantiations;
use crate::{Error, Grammar, Options, Sentence};

pub fn list(
    grammar: &Grammar,
    clause: usize,
    sentence: &Sentence,
    options: Options,
    format: Format,
) -> Outcome {
    let instantiations = Instantiations::new(grammar, clause, sentence, options)?;
    let is_json = format == Format::Json;
    let written = |name: &String| if is_json { json!(name).to_string() } else { name.clone() };
    let names = Vec::from_iter(instantiations.names.iter().map(written));
    let (mut out, mut count, mut limit) = (BufWriter::new(io::stdout().lock()), 0_u64, None);
    let mut opening = is_json.then(|| format!("{{\"clause\":{clause},\"instantiations\":["));
    for part in instantiations {
        let part = match part {
            Err(Error::Limit(message)) => {
                limit = Some(message);
                Vec::new()
            }
            other => other?,
        };
        // An input that is refused gets no half of an object.
        out.write_all(opening.take().unwrap_or_default().as_bytes())?;
        for ranges in part {
            let bindings = names.iter().zip(ranges).map(|(name, Range { start, end })| {
                if is_json {
                    format!("{name}:[{start},{end}]")
                } else {
                    format!("{name} = {start}..{end}")
                }
            });
            let bindings = Vec::from_iter(bindings);
            if is_json {
                write!(out, "{}{{{}}}", if count == 0 { "" } else { "," }, bindings.join(","))?;
            } else {
                writeln!(out, "{}", bindings.join("  "))?;
            }
            count += 1;
        }
        out.flush()?;
    }
    let counted = format!("{count} instantiation{}", if count == 1 { "" } else { "s" });
    match (&limit, is_json) {
        (None, false) => writeln!(out, "{counted}"),
        (None, true) => writeln!(out, "],\"count\":{count}}}"),
        (Some(limit), false) => writeln!(out, "limit: {limit} after {counted}"),
        (Some(limit), true) => {
            let message = json!(limit);
            writeln!(out, "],\"count\":{count},\"status\":\"limit\",\"message\":{message}}}")
        }
    }?;
    out.flush()?;
    Ok(limit.is_none())
}
