//! Turns lines of brackets into nodes and leaves, as they are written.

use rangeguide_text::source::Line;

use super::tokens::{LoneBracket, Reading, lone_bracket, starts_tree, unescaped};
use crate::formats::draft::Draft;
use crate::tree::too_deep;
use crate::{Error, MOST_DEPTH, Node, Word};

/// A tree whose leaves are all that stands between spaces and brackets.
pub struct Scanned {
    pub draft: Draft,
    /// The nodes that are written like `(word)`, and not like `(NP )`.
    pub lone_labels: Vec<usize>,
}

pub struct Scanner {
    reading: Reading,
    current: Option<Scanned>,
    /// How many words `(` wait for their `)`, which can only be told from the tree's own by that.
    open_words: usize,
    pub open: Vec<usize>,
    pub closed: Vec<Scanned>,
    /// The words that end in a closing bracket only in the generous reading, with their lines.
    pub doubtful_words: Vec<(usize, String)>,
}

impl Scanner {
    pub fn new(reading: Reading) -> Self {
        let (open, closed, doubtful_words) = Default::default();
        Self { reading, current: None, open_words: 0, open, closed, doubtful_words }
    }

    /// The label of the outermost bracket that is open.
    pub fn top_label(&self) -> &str {
        self.current.as_ref().map_or("", |tree| &tree.draft.entries[0].node.label)
    }

    pub fn scan(&mut self, line: &Line) -> Result<(), Error> {
        let (mut rest, mut follows_space) = (line.text.trim(), false);
        while !rest.is_empty() {
            let after = self.step(rest, follows_space, line)?;
            rest = after.trim_start();
            follows_space = rest.len() < after.len();
            if let Some(tree) = self.closed.last_mut()
                && after.starts_with('\t')
                && self.open.is_empty()
                && !starts_tree(rest)
            {
                tree.draft.tree.comments.push(rest.into());
                break;
            }
        }
        Ok(())
    }

    /// Takes one bracket or leaf, and returns what is left.
    fn step<'a>(
        &mut self,
        text: &'a str,
        follows_space: bool,
        line: &Line,
    ) -> Result<&'a str, Error> {
        let parent = self.open.last().copied();
        let new = || Scanned { draft: Draft::new(line.number), lone_labels: Vec::new() };
        let Scanned { draft, lone_labels } = self.current.get_or_insert_with(new);
        let follows_label = parent.is_some_and(|parent| parent + 1 == draft.entries.len());
        let is_first = follows_label && follows_space;
        if let Some(parent) = parent.filter(|_| self.reading != Reading::Strict) {
            let bracket =
                lone_bracket(text, is_first).filter(|it| it.word == "(" || self.open_words > 0);
            if let Some(LoneBracket { word, has_lemma }) = bracket {
                self.open_words =
                    if word == "(" { self.open_words + 1 } else { self.open_words - 1 };
                if has_lemma {
                    for _ in 0..2 {
                        let leaf = Some((draft.entries.len(), Word::new(word)));
                        draft.add(Node::new("", Some(parent)), leaf, line.number)?;
                    }
                } else {
                    lone_labels.push(draft.add(
                        Node::new(word, Some(parent)),
                        None,
                        line.number,
                    )?);
                }
                return Ok(&text[LoneBracket::LENGTH..]);
            }
        }
        let (leaf, rest) = text.split_at(self.reading.word_length(text, is_first));
        if !leaf.is_empty() {
            if parent.is_none() {
                return Err(Error::showing(line, format!("`{leaf}` stands outside the brackets")));
            }
            if self.reading == Reading::Generous
                && leaf.len() > Reading::Usual.word_length(text, is_first)
            {
                self.doubtful_words.push((line.number, leaf.into()));
            }
            let word = Some((draft.entries.len(), Word::new(leaf)));
            draft.add(Node::new("", parent), word, line.number)?;
            Ok(rest)
        } else if let Some(text) = text.strip_prefix('(') {
            if self.open.len() == MOST_DEPTH {
                return Err(Error::showing(line, too_deep()));
            }
            let is_nested = parent.is_some() && !text.starts_with(char::is_whitespace);
            let text = text.trim_start();
            let (label, rest) = text.split_at(self.reading.label_length(text, is_nested));
            let label =
                if ["-LRB-", "-RRB-"].contains(&label) { label.into() } else { unescaped(label) };
            self.open.push(draft.add(Node::new(label, parent), None, line.number)?);
            Ok(rest)
        } else {
            let too_many = || Error::showing(line, "there is a closing bracket too many");
            let node = self.open.pop().ok_or_else(too_many)?;
            if follows_label && !follows_space && !draft.entries[node].node.label.is_empty() {
                lone_labels.push(node);
            }
            self.closed.extend(self.current.take_if(|_| self.open.is_empty()));
            Ok(&text[1..])
        }
    }
}
