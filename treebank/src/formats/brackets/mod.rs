//! Penn brackets, and discbracket, whose leaves have their positions: `(VB 0=is)`.

mod leaves;
mod scanner;
mod tokens;
pub mod write;

use std::collections::VecDeque;

use rangeguide_text::source::Line;

use super::input::{Input, Read};
use super::remarks::Remark;
use crate::{Error, Tree};
use leaves::Habits;
use scanner::Scanner;
use tokens::Reading;
pub use tokens::{has_positions, starts_tree};

/// How far a tree is followed through lines that look like the start of the next one.
const MOST_LINES_AT_MARGIN: usize = 200;

pub fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    line.is_empty() || line.starts_with(['#', '%', ';', '\u{1a}']) || line.starts_with("*x*")
}

pub struct Trees {
    pub input: Input,
    /// Those before the last tree, or before the end, in a file that has one tree a line.
    pub blank_lines: usize,
    has_long_trees: bool,
    habits: Habits,
    /// A line may hold several.
    ready: VecDeque<Read>,
}

/// One reading of a tree, with the lines after the first that it took.
struct Attempt {
    result: Result<Scanner, Error>,
    lines: Vec<Line>,
}

impl Trees {
    pub fn new(input: Input) -> Self {
        let (habits, ready) = Default::default();
        Self { input, blank_lines: 0, has_long_trees: false, habits, ready }
    }

    pub fn read(&mut self) -> Option<Read> {
        self.blank_lines = 0;
        while self.ready.is_empty() {
            let line = self.input.next()?;
            if is_comment(&line.text) {
                self.blank_lines +=
                    usize::from(!self.has_long_trees && line.text.trim().is_empty());
                continue;
            }
            match self.scan(&line) {
                Ok(scanner) => self.finish(scanner),
                Err(error) => {
                    let next = self.input.find(|next| is_level_with(&line, next));
                    next.into_iter().for_each(|line| self.input.put_back(line));
                    return Some(Err(error));
                }
            }
        }
        self.ready.pop_front()
    }

    fn finish(&mut self, scanner: Scanner) {
        let remarks = &mut self.input.remarks;
        for (line, word) in &scanner.doubtful_words {
            remarks.add(Remark::BracketInWord, *line, word);
        }
        let trees = scanner.closed.into_iter();
        self.ready.extend(trees.map(|tree| leaves::finish(tree, &mut self.habits, remarks)));
        // Tagged words in a row, without a bracket around them, are one sentence.
        let tagged_word = |read: &Read| {
            let (tree, _) = read.as_ref().ok().filter(|(tree, _)| tree.has_unlabelled_root)?;
            (tree.nodes.len() == 2)
                .then(|| (tree.words[0].form.clone(), tree.nodes[0].label.clone()))
        };
        if let Some(words) = self.ready.iter().map(tagged_word).collect::<Option<Vec<_>>>()
            && let Some(&Ok((_, line))) = self.ready.front().filter(|_| words.len() > 1)
        {
            let tree = Tree { has_unlabelled_root: true, ..Tree::flat(words) };
            self.ready = [Ok((tree, line))].into();
        }
    }

    /// Takes the first reading in which the brackets balance. The error is that of the usual one.
    fn scan(&mut self, first: &Line) -> Result<Scanner, Error> {
        let usual = self.attempt(first, Reading::Usual, false);
        let error = match usual.result {
            Ok(scanner) => return Ok(self.accept(scanner, &usual.lines)),
            Err(error) => error,
        };
        let taken = usual.lines.len();
        self.put_back(usual.lines);
        for (reading, ignores_margin) in [
            (Reading::Escaped, false),
            (Reading::Strict, false),
            (Reading::Generous, false),
            (Reading::Usual, true),
            (Reading::Strict, true),
        ] {
            let Attempt { result, lines } = self.attempt(first, reading, ignores_margin);
            match result {
                Ok(scanner) => return Ok(self.accept(scanner, &lines)),
                Err(_) => self.put_back(lines),
            }
        }
        self.input.by_ref().take(taken).for_each(drop);
        Err(error)
    }

    fn accept(&mut self, scanner: Scanner, later_lines: &[Line]) -> Scanner {
        if !later_lines.is_empty() {
            (self.has_long_trees, self.blank_lines) = (true, 0);
        }
        scanner
    }

    fn put_back(&mut self, lines: Vec<Line>) {
        lines.into_iter().rev().for_each(|line| self.input.put_back(line));
    }

    fn attempt(&mut self, first: &Line, reading: Reading, ignores_margin: bool) -> Attempt {
        let mut lines = Vec::new();
        let result = self.scan_lines(first, Scanner::new(reading), ignores_margin, &mut lines);
        Attempt { result, lines }
    }

    /// Goes on to the end of a line at which no bracket is open. A bracket at the margin starts the
    /// next tree, unless this one has no indentation.
    fn scan_lines(
        &mut self,
        first: &Line,
        mut scanner: Scanner,
        ignores_margin: bool,
        lines: &mut Vec<Line>,
    ) -> Result<Scanner, Error> {
        scanner.scan(first)?;
        let mut is_flush = None;
        while !scanner.open.is_empty() {
            let Some(line) = self.input.next() else { break };
            let is_at_margin = is_level_with(first, &line);
            let is_flush = *is_flush.get_or_insert(is_at_margin && !first.text.contains(')'));
            let goes_on = ignores_margin
                && lines.len() < MOST_LINES_AT_MARGIN
                && tokens::first_label(&line.text) != scanner.top_label();
            if is_at_margin && !is_flush && !goes_on {
                self.input.put_back(line);
                break;
            }
            let scanned = scanner.scan(&line);
            lines.push(line);
            scanned?;
        }
        match scanner.open.len() {
            0 => Ok(scanner),
            1 => Err(Error::showing(first, "this tree lacks a closing bracket")),
            open => Err(Error::showing(first, format!("this tree lacks {open} closing brackets"))),
        }
    }
}

/// Whether the line starts with a bracket that is indented no further than the first line of a tree.
fn is_level_with(first: &Line, line: &Line) -> bool {
    let margin = |line: &Line| line.text.chars().take_while(|c| c.is_whitespace()).count();
    line.text.trim_start().starts_with('(') && margin(line) <= margin(first)
}
