//! Reads sentences, one a line.

use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal};
use std::path::{Path, PathBuf};

use crate::{Edge, Sentence};
use clap::{Args, ValueEnum};
use rangeguide_compiler::source::decode;
use serde::Deserialize;
use serde_json::Value;

use crate::cli::outcome::Failure;

#[derive(Args)]
pub struct InputArguments {
    /// One input a line; `-` or nothing is standard input
    #[arg(conflicts_with = "sentence")]
    file: Option<PathBuf>,
    /// An input of its own; may be repeated
    #[arg(long, short, allow_hyphen_values = true)]
    sentence: Vec<String>,
    /// What a line holds
    #[arg(long, value_name = "KIND", default_value = "text")]
    pub input: InputKind,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum InputKind {
    /// Words between white space
    Text,
    /// One token for each character
    Chars,
    /// Words with their parts of speech, as in `the/D dog/N`
    Tagged,
    /// A token DAG, as in `mange ( du{d} | de le ) pain`
    Lattice,
    /// A JSON object with `tokens`, `words`, `sentence` or `edges`, and perhaps `tags` or `trees`
    Jsonl,
}

pub struct Line {
    /// Its number in the file, or among the -s arguments, from 1.
    pub id: usize,
    pub text: String,
    /// The bytes of the file up to its end.
    pub offset: u64,
}

impl Line {
    pub fn new(id: usize, text: impl Into<String>) -> Self {
        Self { id, text: text.into(), offset: 0 }
    }
}

pub struct Lines {
    pub lines: Box<dyn Iterator<Item = Result<Line, Failure>> + Send>,
    /// The size of the file, if it is one.
    pub bytes: Option<u64>,
    /// Whether a person is typing them, or has given them as arguments.
    pub is_by_hand: bool,
}

impl InputArguments {
    pub fn open(&self) -> Result<Lines, Failure> {
        if !self.sentence.is_empty() {
            let lines = self
                .sentence
                .clone()
                .into_iter()
                .zip(1..)
                .map(|(text, id)| Ok(Line { id, text, offset: 0 }));
            return Ok(Lines { lines: Box::new(lines), bytes: None, is_by_hand: true });
        }
        Lines::of_file(self.file.as_deref())
    }
}

impl Lines {
    /// No path, or `-`, is standard input.
    pub fn of_file(path: Option<&Path>) -> Result<Self, Failure> {
        let Some(path) = path.filter(|path| path.as_os_str() != "-") else {
            let lines = read_lines(BufReader::new(io::stdin()), "standard input".into());
            return Ok(Self {
                lines: Box::new(lines),
                bytes: None,
                is_by_hand: io::stdin().is_terminal(),
            });
        };
        let name = path.display().to_string();
        let file = File::open(path)
            .map_err(|error| Failure::new(format!("cannot read {name}: {error}")))?;
        let bytes = file
            .metadata()
            .ok()
            .filter(|metadata| metadata.is_file())
            .map(|metadata| metadata.len());
        Ok(Self {
            lines: Box::new(read_lines(BufReader::new(file), name)),
            bytes,
            is_by_hand: false,
        })
    }
}

/// Blank lines are skipped, but counted.
fn read_lines(
    mut reader: impl BufRead + Send + 'static,
    name: String,
) -> impl Iterator<Item = Result<Line, Failure>> + Send {
    let (mut id, mut offset) = (0, 0);
    let mut ready = Vec::new().into_iter();
    let mut read_more = move || -> io::Result<Vec<Line>> {
        let mut bytes = Vec::new();
        // UTF-16 cannot be cut at a byte, so it is read whole.
        if offset == 0 && matches!(reader.fill_buf()?, [0xff, 0xfe, ..] | [0xfe, 0xff, ..]) {
            reader.read_to_end(&mut bytes)?;
        }
        reader.read_until(b'\n', &mut bytes)?;
        offset += bytes.len() as u64;
        let text = decode(&bytes).replace("\r\n", "\n");
        let lines = text.split_terminator(['\n', '\r']).map(|text| {
            id += 1;
            Line { id, text: text.into(), offset }
        });
        Ok(lines.collect())
    };
    std::iter::from_fn(move || {
        loop {
            if let Some(line) = ready.find(|line: &Line| !line.text.trim().is_empty()) {
                return Some(Ok(line));
            }
            match read_more() {
                Ok(lines) if lines.is_empty() => return None,
                Ok(lines) => ready = lines.into_iter(),
                Err(error) => {
                    return Some(Err(Failure::new(format!("cannot read {name}: {error}"))));
                }
            }
        }
    })
}

impl InputKind {
    /// The error names the line.
    pub fn sentence(self, line: &Line) -> Result<Sentence, String> {
        let sentence = match self {
            Self::Text => Ok(Sentence::new(&line.text)),
            Self::Chars => Ok(Sentence::from_chars(&line.text)),
            Self::Tagged => Ok(Sentence::from_tagged(&line.text)),
            Self::Lattice => Sentence::from_lattice(&line.text).map_err(|error| error.to_string()),
            Self::Jsonl => from_json(&line.text),
        };
        sentence.map_err(|cause| format!("line {}: {cause}", line.id))
    }
}

fn from_json(text: &str) -> Result<Sentence, String> {
    let object: Value = serde_json::from_str(text).map_err(|error| {
        let cause = error.to_string();
        format!(
            "column {}: this is not JSON: {}",
            error.column(),
            cause.split(" at line").next().unwrap_or(&cause)
        )
    })?;
    let mut sentence = tokens_of(&object)?;
    let given = |name| object.get(name).filter(|value| !value.is_null());
    if let Some(tags) = given("tags") {
        let tags = Vec::deserialize(tags)
            .map_err(|_| "`tags` must have a string or null for each token")?;
        sentence = sentence.with_tags(tags).map_err(|error| error.to_string())?;
    }
    if let Some(trees) = given("trees") {
        let names = |value: &Value| match value {
            Value::String(name) => Some(Some(vec![name.clone()])),
            other => Option::deserialize(other).ok(),
        };
        let trees = trees.as_array().and_then(|sets| sets.iter().map(names).collect());
        let trees = trees.ok_or("`trees` must have a list of names or null for each token")?;
        sentence = sentence.with_trees(trees).map_err(|error| error.to_string())?;
    }
    Ok(sentence)
}

fn tokens_of(object: &Value) -> Result<Sentence, String> {
    if let Some(edges) = object.get("edges") {
        let edges =
            edges.as_array().and_then(|edges| edges.iter().map(edge).collect::<Option<Vec<_>>>());
        let edges = edges
            .ok_or("`edges` must be a list of [from, to, token] or [from, to, token, weight]")?;
        return Sentence::from_edges(edges).map_err(|error| error.to_string());
    }
    let field = ["tokens", "words", "sentence"]
        .into_iter()
        .find_map(|name| Some((name, object.get(name)?)));
    match field.ok_or("expected an object with `tokens`, `words`, `sentence` or `edges`")? {
        (_, Value::String(text)) => Ok(Sentence::new(text)),
        (name, value) => strings(value)
            .map(Sentence::from_tokens)
            .ok_or(format!("`{name}` must be a string or a list of strings")),
    }
}

fn strings(value: &Value) -> Option<Vec<&str>> {
    value.as_array()?.iter().map(Value::as_str).collect()
}

fn edge(value: &Value) -> Option<Edge> {
    let node = |value: &Value| u32::try_from(value.as_u64()?).ok();
    let [from, to, token, rest @ ..] = &value.as_array()?[..] else { return None };
    let edge = Edge::new(node(from)?, node(to)?, token.as_str()?);
    match rest {
        [] => Some(edge),
        [weight] => Some(edge.weighted(weight.as_f64()?)),
        _ => None,
    }
}
