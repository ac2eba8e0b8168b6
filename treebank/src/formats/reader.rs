//! Reads the trees of a file, a stream or a folder.

use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};

use rangeguide_text::source::{self, Encoding, Line, ReadError};

use super::input::Input;
use super::{Format, brackets, conllu, export, xml};
use crate::{Error, Tree};

/// How far into a file its format is looked for.
const MOST_LINES_OF_PREAMBLE: usize = 10_000;

/// The files of a folder that are taken for parts of a treebank, gzipped or not.
const EXTENSIONS: [&str; 10] =
    ["xml", "export", "negra", "discbracket", "dbr", "mrg", "penn", "ptb", "conllu", "conll"];

/// A tree with the place where it starts.
#[derive(Clone, Debug)]
pub struct Located {
    pub tree: Tree,
    pub file: Arc<str>,
    pub line: usize,
}

impl Located {
    pub(crate) fn error(&self, cause: impl Into<String>) -> Error {
        Error::at(self.line, cause).in_file(&self.file)
    }
}

/// A tree and its first line.
pub(super) type Read = Result<(Tree, usize), Error>;

/// Gives an error in the place of a broken tree, and goes on after it.
pub struct Reader {
    current: Option<File>,
    waiting: std::vec::IntoIter<PathBuf>,
    format: Option<Format>,
    encoding: Option<Encoding>,
    doubts: (mpsc::Sender<String>, mpsc::Receiver<String>),
}

struct File {
    name: Arc<str>,
    trees: Trees,
}

enum Trees {
    Export(Input),
    Conllu(Input),
    Brackets(Box<brackets::Trees>),
    Xml(Box<xml::Trees>),
}

impl Reader {
    /// A file, or the treebank files in and below a folder, with numbers in their names in order.
    pub fn open(
        path: &Path,
        format: Option<Format>,
        encoding: Option<Encoding>,
    ) -> Result<Self, Error> {
        if !path.is_dir() {
            return Self::of_source(source::Lines::open(path, encoding)?, format);
        }
        let files = files_below(path)?;
        if files.is_empty() {
            let cause = format!("no file in this folder ends in .{}", EXTENSIONS.join(", ."));
            return Err(Error::about(&path.display().to_string(), cause));
        }
        Ok(Self { waiting: files.into_iter(), encoding, ..Self::empty(format) })
    }

    pub fn of_source(lines: source::Lines<'static>, format: Option<Format>) -> Result<Self, Error> {
        let mut reader = Self::empty(format);
        reader.start(lines).map(|()| reader)
    }

    pub fn of_lines(
        name: &str,
        lines: impl Iterator<Item = Result<Line, ReadError>> + Send + 'static,
        format: Option<Format>,
    ) -> Result<Self, Error> {
        let current = Some(File::new(name, Input::new(Box::new(lines)), format)?);
        Ok(Self { current, ..Self::empty(format) })
    }

    /// About files whose encoding was guessed, and whose text does not look right.
    pub fn take_doubts(&mut self) -> Vec<String> {
        self.doubts.1.try_iter().collect()
    }

    fn empty(format: Option<Format>) -> Self {
        let waiting = Vec::new().into_iter();
        Self { current: None, waiting, format, encoding: None, doubts: mpsc::channel() }
    }

    fn start(&mut self, mut lines: source::Lines<'static>) -> Result<(), Error> {
        let (name, mut doubts) = (lines.name().to_owned(), Some(self.doubts.0.clone()));
        let watched = std::iter::from_fn(move || {
            let line = lines.next();
            if let Some(doubt) = doubts.as_ref().and_then(|_| lines.doubt()) {
                doubts.take()?.send(doubt).ok()?;
            }
            line
        });
        self.current = Some(File::new(&name, Input::new(Box::new(watched)), self.format)?);
        Ok(())
    }
}

impl Iterator for Reader {
    type Item = Result<Located, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(next) = self.current.as_mut().and_then(File::next) {
                self.current.take_if(|_| next.as_ref().is_err_and(|error| error.is_fatal));
                return Some(next);
            }
            self.current = None;
            let lines = source::Lines::open(&self.waiting.next()?, self.encoding);
            if let Err(error) = lines.map_err(Error::from).and_then(|lines| self.start(lines)) {
                return Some(Err(error));
            }
        }
    }
}

impl File {
    fn new(name: &str, mut input: Input, format: Option<Format>) -> Result<Self, Error> {
        let format = match format {
            Some(format) => format,
            None => detect(&mut input).map_err(|error| error.in_file(name))?,
        };
        let trees = match format {
            Format::Export | Format::Export3 => Trees::Export(input),
            Format::Conllu => Trees::Conllu(input),
            Format::Discbracket | Format::Penn => {
                Trees::Brackets(brackets::Trees::new(input).into())
            }
            Format::Tiger | Format::Alpino => Trees::Xml(xml::Trees::new(input).into()),
        };
        Ok(Self { name: name.into(), trees })
    }

    fn next(&mut self) -> Option<Result<Located, Error>> {
        let (read, input) = match &mut self.trees {
            Trees::Export(input) => (export::read(input), input),
            Trees::Conllu(input) => (conllu::read(input), input),
            Trees::Brackets(trees) => (trees.read(), &mut trees.input),
            Trees::Xml(trees) => (trees.read(), trees.input()),
        };
        Some(match input.fault.take().map(Err).or(read)? {
            Ok((tree, line)) => Ok(Located { tree, file: self.name.clone(), line }),
            Err(error) => Err(error.in_file(&self.name)),
        })
    }
}

/// A file with nothing but comments holds no trees, in any format.
fn detect(input: &mut Input) -> Result<Format, Error> {
    let mut seen = Vec::new();
    let format = loop {
        let Some(line) = input.next() else { break Format::Conllu };
        let format = Format::detect(&line.text).or(match line.text.trim_start().chars().next() {
            Some('(') => Some(Format::Penn),
            Some('<') => Some(Format::Tiger),
            Some('1') if line.text.contains('\t') => Some(Format::Conllu),
            _ => None,
        });
        if format.is_none()
            && (!Format::is_preamble(&line.text) || seen.len() > MOST_LINES_OF_PREAMBLE)
        {
            let cause =
                "this starts no tree in NeGra export, brackets, TIGER-XML, Alpino XML or CoNLL-U";
            return Err(Error { is_fatal: true, ..Error::showing(&line, cause) });
        }
        seen.push(line);
        if let Some(format) = format {
            break format;
        }
    };
    seen.into_iter().rev().for_each(|line| input.put_back(line));
    Ok(format)
}

fn files_below(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let (mut files, mut open) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(folder) = open.pop() {
        let unreadable = |error| Error::about(&folder.display().to_string(), format!("{error}"));
        for entry in folder.read_dir().map_err(unreadable)? {
            let path = entry.map_err(unreadable)?.path();
            let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
            let extension = name.trim_end_matches(".gz").rsplit_once('.').map(|(_, last)| last);
            if name.starts_with('.') {
                continue;
            } else if path.is_dir() && !path.is_symlink() {
                open.push(path);
            } else if extension.is_some_and(|extension| EXTENSIONS.contains(&extension)) {
                files.push(path);
            }
        }
    }
    files.sort_by_cached_key(|path| with_padded_numbers(&path.to_string_lossy()));
    Ok(files)
}

/// So that `9.xml` comes before `10.xml`.
fn with_padded_numbers(name: &str) -> Vec<u8> {
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let padding =
        |run: &[u8]| if run[0].is_ascii_digit() { 20usize.saturating_sub(run.len()) } else { 0 };
    runs.flat_map(|run| std::iter::repeat_n(b'0', padding(run)).chain(run.iter().copied()))
        .collect()
}
