//! Reads Penn brackets, and discbracket, whose leaves have their positions: `(VB 0=is)`.

use std::collections::VecDeque;

use rangeguide_text::source::Line;

use super::Format;
use super::draft::{Draft, Entry};
use super::input::Input;
use super::reader::Read;
use crate::tree::too_deep;
use crate::{Error, MOST_DEPTH, Node, ROOT, Word};

pub fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    line.is_empty() || line.starts_with(['#', '%', ';', '\u{1a}']) || line.starts_with("*x*")
}

/// A sentence may start with a bracket too, so this takes a label with a capital and a second bracket.
pub fn format_of(line: &str) -> Option<Format> {
    let rest = line.strip_prefix('(')?.trim_start();
    let is_indexed = |token: &str| token.ends_with(')') && indexed(token).is_some();
    if rest.split_whitespace().any(is_indexed) {
        return Some(Format::Discbracket);
    }
    let labelled = rest.strip_prefix('(').unwrap_or(&line[1..]);
    let (label, rest) = labelled.split_at(token_length(labelled));
    let is_followed = rest.is_empty() || rest.trim_start().starts_with('(');
    (label.starts_with(char::is_uppercase) && is_followed).then_some(Format::Penn)
}

pub fn indexed(leaf: &str) -> Option<(usize, &str)> {
    let (position, form) = leaf.split_once('=')?;
    Some((position.parse().ok()?, form))
}

pub struct Trees {
    pub input: Input,
    /// A line may hold several.
    ready: VecDeque<Read>,
}

impl Trees {
    pub fn new(input: Input) -> Self {
        Self { input, ready: VecDeque::new() }
    }

    pub fn read(&mut self) -> Option<Read> {
        while self.ready.is_empty() {
            let first = self.input.find(|line| !is_comment(&line.text))?;
            let mut scanner = Scanner::default();
            match self.scan(&first, &mut scanner) {
                Ok(()) => self.ready.extend(scanner.closed.into_iter().map(finish)),
                Err(error) => {
                    let next = self.input.find(|line| is_level_with(&first, line));
                    next.into_iter().for_each(|line| self.input.put_back(line));
                    return Some(Err(error));
                }
            }
        }
        self.ready.pop_front()
    }

    /// Goes on to the end of a line at which no bracket is open.
    fn scan(&mut self, first: &Line, scanner: &mut Scanner) -> Result<(), Error> {
        scanner.scan(first)?;
        // A bracket at the margin starts the next tree, unless this one has no indentation.
        let mut is_flush = None;
        while !scanner.open.is_empty() {
            let Some(line) = self.input.next() else { break };
            let is_at_margin = is_level_with(first, &line);
            let is_flush = *is_flush.get_or_insert(is_at_margin && !first.text.contains(')'));
            if is_at_margin && !is_flush {
                self.input.put_back(line);
                break;
            }
            scanner.scan(&line)?;
        }
        match scanner.open.len() {
            0 => Ok(()),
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

#[derive(Default)]
struct Scanner {
    draft: Option<Draft>,
    open: Vec<usize>,
    closed: Vec<Draft>,
}

impl Scanner {
    fn scan(&mut self, line: &Line) -> Result<(), Error> {
        let mut rest = line.text.trim();
        while !rest.is_empty() {
            rest = self.step(rest, line)?;
            let comment = rest.strip_prefix('\t').map(str::trim);
            rest = rest.trim_start();
            if let Some((comment, draft)) = comment.zip(self.closed.last_mut())
                && self.open.is_empty()
                && !(rest.starts_with('(') && format_of(rest).is_some())
            {
                draft.tree.comments.push(comment.into());
                break;
            }
        }
        Ok(())
    }

    /// Takes one bracket or leaf, and returns what is left.
    fn step<'a>(&mut self, text: &'a str, line: &Line) -> Result<&'a str, Error> {
        let parent = self.open.last().copied();
        let draft = self.draft.get_or_insert_with(|| Draft::new(line.number));
        let follows_label = parent.is_some_and(|parent| parent + 1 == draft.entries.len());
        if let Some(length) = leaf_length(text, follows_label) {
            let (leaf, rest) = text.split_at(length);
            if parent.is_none() {
                return Err(Error::showing(line, format!("`{leaf}` stands outside the brackets")));
            }
            draft.add(
                Node::new("", parent),
                Some((draft.entries.len(), Word::new(leaf))),
                line.number,
            )?;
            Ok(rest)
        } else if let Some(text) = text.strip_prefix('(') {
            if self.open.len() == MOST_DEPTH {
                return Err(Error::showing(line, too_deep()));
            }
            let text = text.trim_start();
            // NeGra has the tag `$(`.
            let length = if text.starts_with("$( ") { 2 } else { token_length(text) };
            let (label, rest) = text.split_at(length);
            let label =
                if ["-LRB-", "-RRB-"].contains(&label) { label.into() } else { unescaped(label) };
            self.open.push(draft.add(Node::new(label, parent), None, line.number)?);
            Ok(rest)
        } else {
            self.open
                .pop()
                .ok_or_else(|| Error::showing(line, "there is a closing bracket too many"))?;
            self.closed.extend(self.draft.take_if(|_| self.open.is_empty()));
            Ok(&text[1..])
        }
    }
}

fn token_length(text: &str) -> usize {
    text.find(|c: char| c.is_whitespace() || c == '(' || c == ')').unwrap_or(text.len())
}

/// Some files leave a bracket that is a word as it is: `(let ()` or `(let 4=))`.
fn leaf_length(text: &str, follows_label: bool) -> Option<usize> {
    let length = token_length(text);
    let (token, rest) = text.split_at(length);
    let lacks_form = token.is_empty() || indexed(token).is_some_and(|(_, form)| form.is_empty());
    let is_bracket =
        follows_label && lacks_form && (rest.starts_with("()") || rest.starts_with("))"));
    Some(length + usize::from(is_bracket)).filter(|&length| length > 0)
}

fn unescaped(text: &str) -> String {
    let escapes = [("-LRB-", "("), ("-RRB-", ")"), ("#LRB#", "("), ("#RRB#", ")")];
    escapes.iter().fold(text.into(), |text, (escape, bracket)| text.replace(escape, bracket))
}

fn finish(mut draft: Draft) -> Read {
    place_words(&mut draft)?;
    // A bracket around nothing but a word is its tag.
    let mut child_counts = vec![0; draft.entries.len()];
    draft
        .entries
        .iter()
        .filter_map(|entry| entry.node.parent)
        .for_each(|parent| child_counts[parent] += 1);
    for leaf in 0..draft.entries.len() {
        let entry = &mut draft.entries[leaf];
        let only_parent = entry.node.parent.filter(|&parent| child_counts[parent] == 1);
        if let Some(tag) = only_parent.filter(|_| entry.word.is_some()) {
            draft.entries[tag].word = draft.entries[leaf].word.take();
            draft.entries[leaf].node.parent = None;
        }
    }
    let Some(Entry { node: top, word: None, .. }) = draft.entries.first_mut() else {
        return draft.finish();
    };
    if top.label.is_empty() {
        top.label = ROOT.into();
    }
    draft.root = Some(0);
    draft.finish()
}

fn place_words(draft: &mut Draft) -> Result<(), Error> {
    let mut leaves: Vec<_> =
        draft.entries.iter_mut().filter_map(|entry| entry.word.as_mut()).collect();
    // An older form of discbracket has numbers for leaves, and the sentence after a tab.
    let sentence =
        draft.tree.comments.first().map_or(Vec::new(), |text| text.split_whitespace().collect());
    let look_up =
        |leaf: &str| leaf.parse().ok().and_then(|at: usize| Some((at, *sentence.get(at)?)));
    let is_old = sentence.len() == leaves.len()
        && leaves.iter().all(|(_, word)| look_up(&word.form).is_some());
    let count = leaves.len();
    let indexed_count = leaves.iter().filter(|(_, word)| indexed(&word.form).is_some()).count();
    let mut positions = Vec::new();
    for (position, word) in &mut leaves {
        let placed = if is_old { look_up(&word.form) } else { indexed(&word.form) };
        // A word of a Penn tree may look like `2=4`.
        let (at, form) = match placed {
            _ if !is_old && 2 * indexed_count <= count => (*position, &word.form[..]),
            Some((at, form)) if !form.is_empty() => {
                positions.push(at);
                (at, form)
            }
            _ => {
                let cause = format!(
                    "expected a position and a word, as in `0=is`, but found `{}`",
                    word.form
                );
                return Err(Error::at(draft.line, cause));
            }
        };
        let is_protected =
            form.split_once("\\=").is_some_and(|(own, _)| own.parse::<usize>().is_ok());
        let form = form.replacen("\\=", "=", usize::from(is_protected && placed.is_none()));
        (*position, word.form) = (at, unescaped(&form));
    }
    positions.sort_unstable();
    positions.dedup();
    let first = positions.first().map_or(0, |&first| first.min(1));
    if let Some((missing, _)) = (first..).zip(positions).find(|(expected, found)| expected != found)
    {
        return Err(Error::at(draft.line, format!("no word has the position {missing}")));
    }
    draft.tree.comments.truncate(usize::from(!is_old));
    Ok(())
}
