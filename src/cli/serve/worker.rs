//! A worker process. It reads the served tables, the list of their files and then questions, and
//! writes a line for each question.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::thread;

use serde_json::{Value, json};

use super::question::{Choice, Question, Topic};
use super::{Limits, answers};
use crate::cli::outcome::{Failure, Outcome};
use crate::grammar::editing;
use crate::text::allow_only;
use crate::{Error, Grammar, Loader, Options};

/// The environment variable that makes `rcg serve` a worker.
pub const MARK: &str = "RCG_PLAYGROUND_WORKER";

/// A browser cannot show more than this.
const MOST_ANSWER_BYTES: usize = 16 << 20;

pub fn is_this_process() -> bool {
    std::env::var_os(MARK).is_some()
}

pub fn write_message(out: &mut impl Write, message: &[u8]) -> io::Result<()> {
    out.write_all(&message.len().to_ne_bytes())?;
    out.write_all(message)
}

fn read_message() -> io::Result<Vec<u8>> {
    let mut length = [0; size_of::<usize>()];
    io::stdin().read_exact(&mut length)?;
    let mut message = vec![0; usize::from_ne_bytes(length)];
    io::stdin().read_exact(&mut message)?;
    Ok(message)
}

pub fn run(loader: Loader, path: &Path, limits: Limits) -> Outcome {
    let tables = read_message()?;
    let files = serde_json::from_slice(&read_message()?).map_err(Failure::new)?;
    let mut shelf = Shelf { loader, path, tables, files, last: None };
    let (sender, questions) = mpsc::channel();
    // It ends with the server even in the middle of a question.
    thread::spawn(move || {
        while read_message().is_ok_and(|question| sender.send(question).is_ok()) {}
        std::process::exit(0)
    });
    allow_only(&[]);
    limit_memory(limits).map_err(|error| Failure::new(format!("cannot limit memory: {error}")))?;
    // A parse should reach its own limits first: it says more, and the worker lives on. One
    // question may take two parses.
    let megabytes = limits.max_memory.get().div_ceil(3);
    let options = Options::new().timeout(limits.timeout.mul_f64(0.4)).max_memory(megabytes);
    for question in questions {
        let question: Question = serde_json::from_slice(&question).map_err(Failure::new)?;
        let extension = |path, text| Ok(json!({"extension": editing::extension_for(path, text)}));
        let answer = match (question.about, &question.grammar) {
            (Topic::File, Choice::Edited(text)) => extension(path, text),
            (Topic::File, Choice::Text(text)) => extension(Path::new(""), text),
            _ => shelf
                .grammar(&question)
                .and_then(|grammar| answers::to(&question, &grammar, options.clone())),
        };
        writeln!(io::stdout(), "{}", as_line(answer))?;
    }
    Ok(true)
}

fn as_line(answer: Result<Value, Error>) -> String {
    let cause = match answer.map(|answer| answer.to_string()) {
        Ok(line) if line.len() <= MOST_ANSWER_BYTES => return line,
        Ok(_) => "the answer is too large to show".into(),
        Err(error) => error.to_string(),
    };
    json!({"error": cause}).to_string()
}

#[cfg(target_os = "linux")]
fn limit_memory(limits: Limits) -> io::Result<()> {
    use rlimit::Resource;
    let wanted = (limits.max_memory.get() as u64).saturating_mul(1 << 20);
    let bytes = wanted.min(Resource::DATA.get()?.0);
    Resource::CORE.set(0, 0).and_then(|()| Resource::DATA.set(bytes, bytes))
}

/// Other systems have no limit that counts the whole heap.
#[cfg(not(target_os = "linux"))]
fn limit_memory(_: Limits) -> io::Result<()> {
    Ok(())
}

/// Keeps the last grammar, since most questions are about the same one.
struct Shelf<'a> {
    loader: Loader,
    path: &'a Path,
    tables: Vec<u8>,
    /// Those that the served grammar was read from. Only a new text for it may use them.
    files: Vec<PathBuf>,
    last: Option<(Choice, Grammar)>,
}

impl Shelf<'_> {
    fn grammar(&mut self, question: &Question) -> Result<Grammar, Error> {
        let kept = self.last.take().filter(|(choice, _)| *choice == question.grammar);
        let grammar = match (kept, &question.grammar) {
            (Some((_, grammar)), _) => grammar,
            (None, Choice::Served) => Loader::new().load_bytes(&self.tables)?,
            (None, Choice::Edited(text)) => {
                allow_only(&self.files);
                let loaded = self.loader.load_text_of(self.path, text);
                allow_only(&[]);
                loaded?
            }
            (None, Choice::Text(text)) => Grammar::from_text(text)?,
        };
        self.last = Some((question.grammar.clone(), grammar.clone()));
        match &question.language {
            Some(language) => grammar.in_language(language),
            None => Ok(grammar),
        }
    }
}
