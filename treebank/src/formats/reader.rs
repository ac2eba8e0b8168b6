//! Reads the trees of a file, a stream or a folder.

use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};

use rangeguide_text::source::{self, Encoding, Line, ReadError};

use super::input::Input;
use super::{Format, brackets, conllu, export, folder, malt, xml};
use crate::{Error, Tree};

/// How far into a file its format is looked for.
const MOST_LINES_OF_PREAMBLE: usize = 10_000;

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

/// Gives an error in the place of a broken tree, and goes on after it.
pub struct Reader {
    given: std::vec::IntoIter<Located>,
    current: Option<File>,
    waiting: std::vec::IntoIter<PathBuf>,
    format: Option<Format>,
    encoding: Option<Encoding>,
    warnings: (mpsc::Sender<String>, mpsc::Receiver<String>),
    blank_lines: usize,
}

struct File {
    name: Arc<str>,
    trees: Trees,
    is_untouched: bool,
}

enum Trees {
    Export(Input),
    Conllu(Input),
    Malt(Input),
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
        let (files, warning) = folder::files(path)?;
        let reader = Self { waiting: files.into_iter(), encoding, ..Self::empty(format) };
        reader.warn(warning);
        Ok(reader)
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

    /// Trees that have been read already.
    pub fn of_trees(trees: Vec<Located>) -> Self {
        Self { given: trees.into_iter(), ..Self::empty(None) }
    }

    /// About what was guessed or left out. Those of a file come once it has been read.
    pub fn take_warnings(&mut self) -> Vec<String> {
        self.warnings.1.try_iter().collect()
    }

    /// How many stood before the last tree, or before the end, in a file with one tree a line.
    pub fn blank_lines(&self) -> usize {
        self.blank_lines
    }

    fn empty(format: Option<Format>) -> Self {
        let ((given, waiting), warnings) = (Default::default(), mpsc::channel());
        Self { given, current: None, waiting, format, encoding: None, warnings, blank_lines: 0 }
    }

    fn warn(&self, warnings: impl IntoIterator<Item = String>) {
        // The receiver lives as long as the reader.
        warnings.into_iter().for_each(|warning| drop(self.warnings.0.send(warning)));
    }

    fn start(&mut self, mut lines: source::Lines<'static>) -> Result<(), Error> {
        let (name, mut doubts) = (lines.name().to_owned(), Some(self.warnings.0.clone()));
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
        self.blank_lines = 0;
        if let Some(tree) = self.given.next() {
            return Some(Ok(tree));
        }
        loop {
            if let Some(mut file) = self.current.take() {
                let next = file.next();
                if let Trees::Brackets(trees) = &file.trees {
                    self.blank_lines += trees.blank_lines;
                }
                match &next {
                    None | Some(Err(Error { is_fatal: true, .. })) => self.warn(file.warnings()),
                    Some(_) => self.current = Some(file),
                }
                if next.is_some() {
                    return next;
                }
            }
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
            Format::Malt => Trees::Malt(input),
            Format::Discbracket | Format::Penn => {
                Trees::Brackets(brackets::Trees::new(input).into())
            }
            Format::Tiger | Format::Alpino => Trees::Xml(xml::Trees::new(input).into()),
        };
        Ok(Self { name: name.into(), trees, is_untouched: true })
    }

    fn input(&mut self) -> &mut Input {
        match &mut self.trees {
            Trees::Export(input) | Trees::Conllu(input) | Trees::Malt(input) => input,
            Trees::Brackets(trees) => &mut trees.input,
            Trees::Xml(trees) => trees.input(),
        }
    }

    fn warnings(mut self) -> Vec<String> {
        let name = self.name.clone();
        if self.is_untouched && self.input().has_text {
            return vec![format!("{name} has no tree: all of it is read as comments or headers")];
        }
        self.input().remarks.take_warnings(&name)
    }

    fn next(&mut self) -> Option<Result<Located, Error>> {
        let read = match &mut self.trees {
            Trees::Export(input) => export::read(input),
            Trees::Conllu(input) => conllu::read(input),
            Trees::Malt(input) => malt::read(input),
            Trees::Brackets(trees) => trees.read(),
            Trees::Xml(trees) => trees.read(),
        };
        let read = self.input().fault.take().map(Err).or(read)?;
        self.is_untouched = false;
        Some(match read {
            Ok((tree, line)) => Ok(Located { tree, file: self.name.clone(), line }),
            Err(error) => Err(error.in_file(&self.name)),
        })
    }
}

/// A file with nothing but comments holds no trees, in any format.
fn detect(input: &mut Input) -> Result<Format, Error> {
    let mut seen = Vec::new();
    let format = loop {
        let Some(line) = input.next() else { break Format::Penn };
        let format = Format::detect(&line.text).or(match line.text.trim_start().chars().next() {
            Some('(') => Some(Format::Penn),
            Some('<') => Some(Format::Tiger),
            Some('1') if line.text.contains('\t') => Some(Format::Conllu),
            // With spaces for tabs, it could as well be a sentence, but here it has to be a tree.
            _ if Format::is_preamble(&line.text) => None,
            _ => malt::is_word(&Vec::from_iter(line.text.split_whitespace()).join("\t"))
                .then_some(Format::Malt),
        });
        if format.is_none()
            && (!Format::is_preamble(&line.text) || seen.len() > MOST_LINES_OF_PREAMBLE)
        {
            let cause = "this starts no tree in NeGra export, brackets, TIGER-XML, Alpino XML, CoNLL-U or Malt-TAB";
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
