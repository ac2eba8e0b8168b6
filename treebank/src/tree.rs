//! One model for the trees of every format. Branches may cross.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::transform::dependencies;

/// The label of a root that the file does not name.
pub const ROOT: &str = "ROOT";
/// The labels of roots that only hold a sentence together.
pub const VIRTUAL_ROOTS: [&str; 4] = ["", ROOT, "TOP", "VROOT"];
/// The label that marks a tree as standing in for a parse.
pub const FALLBACK: &str = "NOPARSE";
/// The tag of the Penn Treebank's traces and other leaves that are no words.
pub const EMPTY_ELEMENT: &str = "-NONE-";

/// Words and phrases of one tree together.
pub const MOST_NODES: usize = 1_000_000;
pub const MOST_DEPTH: usize = 1000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Kind {
    #[default]
    Phrases,
    /// The parent of a word is a word, or the root.
    Dependencies,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tree {
    pub kind: Kind,
    /// Empty if the file gives none.
    pub id: String,
    pub comments: Vec<String>,
    pub words: Vec<Word>,
    /// One for each word, with its tag; then the root; then the other phrases.
    pub nodes: Vec<Node>,
    /// CoNLL-U's multiword tokens and empty nodes as written, each after so many words.
    pub other_lines: Vec<(usize, String)>,
    /// Whether the file has no label for the root, so that [`ROOT`] stands in.
    pub has_unlabelled_root: bool,
}

/// What a file leaves out is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Word {
    pub form: String,
    pub lemma: String,
    /// CoNLL-U's XPOS.
    pub native_tag: String,
    /// CoNLL-U's DEPS.
    pub enhanced: String,
    pub misc: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Node {
    /// A tag or a category.
    pub label: String,
    pub morphology: String,
    /// The function of the node in its parent, or the dependency relation.
    pub edge: String,
    /// The root has none, and neither has a word whose head is not annotated.
    pub parent: Option<usize>,
    /// The labels and parents of secondary edges.
    pub secondary: Vec<(String, usize)>,
}

/// A stretch of the text, which stands for one word or, like German `im`, for several.
pub struct Token<'a> {
    pub form: &'a str,
    pub misc: &'a str,
    pub words: Range<usize>,
    pub is_multiword: bool,
}

impl Word {
    pub fn new(form: impl Into<String>) -> Self {
        Self { form: form.into(), ..Self::default() }
    }
}

impl Node {
    pub fn new(label: impl Into<String>, parent: Option<usize>) -> Self {
        Self { label: label.into(), parent, ..Self::default() }
    }

    /// The label without the Penn Treebank's function tags and indices: `NP` of `NP-SBJ=2`.
    pub fn category(&self) -> &str {
        self.label.split(['-', '=']).next().filter(|cut| !cut.is_empty()).unwrap_or(&self.label)
    }
}

impl Tree {
    /// Words with their tags, all directly under the root.
    pub fn flat(tagged: impl IntoIterator<Item = (String, String)>) -> Self {
        let (words, tags): (Vec<_>, Vec<_>) =
            tagged.into_iter().map(|(form, tag)| (Word::new(form), tag)).unzip();
        let tags = tags.into_iter().map(|tag| Node::new(tag, Some(words.len())));
        let nodes = tags.chain([Node::new(ROOT, None)]).collect();
        Self { words, nodes, ..Self::default() }
    }

    /// What stands in for the parse of these words and tags. No format can hold a tree without
    /// words, so for none it has a blank one.
    pub fn fallback(
        tagged: impl IntoIterator<Item = (String, String)>,
        kind: Kind,
        status: &str,
    ) -> Self {
        let mut tagged = tagged.into_iter();
        let first = tagged.next().unwrap_or_default();
        let mut tree = Self::flat([first].into_iter().chain(tagged));
        let (root, mark) = (tree.root(), tree.add(FALLBACK, Some(tree.root())));
        tree.nodes[..root].iter_mut().for_each(|word| word.parent = Some(mark));
        // Also in a comment, since dependencies have no phrase to carry the mark.
        tree.comments.push(format!("{FALLBACK} = {status}"));
        if kind == Kind::Dependencies { dependencies::from_phrases(tree) } else { tree }
    }

    pub fn is_fallback(&self) -> bool {
        self.nodes[self.root()..].iter().any(|phrase| phrase.label == FALLBACK)
            || self.comments.iter().any(|comment| comment.starts_with(FALLBACK))
    }

    pub fn root(&self) -> usize {
        self.words.len()
    }

    pub fn is_word(&self, node: usize) -> bool {
        node < self.words.len()
    }

    /// Whether the root only holds the sentence together, and is no phrase of it.
    pub fn has_virtual_root(&self) -> bool {
        VIRTUAL_ROOTS.contains(&self.nodes[self.root()].label.as_str())
    }

    /// The words and tags that a parser is given: all but the empty elements.
    pub fn tagged_words(&self) -> impl Iterator<Item = (&Word, &Node)> {
        self.words.iter().zip(&self.nodes).filter(|(_, node)| node.label != EMPTY_ELEMENT)
    }

    /// The tokens of the text in order: each multiword token in place of its words.
    pub fn tokens(&self) -> Vec<Token<'_>> {
        fn multiword(line: &str) -> Option<Token<'_>> {
            let fields: Vec<&str> = line.split('\t').collect();
            let (first, last) = fields[0].split_once('-')?;
            let words = first.parse::<usize>().ok()?.checked_sub(1)?..last.parse().ok()?;
            Some(Token { form: fields.get(1)?, misc: fields.last()?, words, is_multiword: true })
        }
        let mut ranges = self.other_lines.iter().filter_map(|(_, line)| multiword(line)).peekable();
        let (mut tokens, mut next) = (Vec::new(), 0);
        while let Some(Word { form, misc, .. }) = self.words.get(next) {
            while ranges.next_if(|range| range.words.start < next).is_some() {}
            let range = ranges.next_if(|range| range.words.start == next);
            let token = range
                .filter(|range| (next + 1..=self.words.len()).contains(&range.words.end))
                .unwrap_or(Token { form, misc, words: next..next + 1, is_multiword: false });
            next = token.words.end;
            tokens.push(token);
        }
        tokens
    }

    pub fn add(&mut self, label: impl Into<String>, parent: Option<usize>) -> usize {
        self.nodes.push(Node::new(label, parent));
        self.nodes.len() - 1
    }

    /// Takes out words and phrases, but never the root. Children move up.
    pub fn remove(&mut self, is_removed: impl Fn(usize, &Node) -> bool) {
        let (root, mut count) = (self.root(), 0);
        let mut place = |(index, node): (usize, &Node)| {
            let stays = index == root || !is_removed(index, node);
            count += usize::from(stays);
            stays.then(|| count - 1)
        };
        let places: Vec<Option<usize>> = self.nodes.iter().enumerate().map(&mut place).collect();
        for index in 0..self.nodes.len() {
            let mut passed = Vec::new();
            let mut above = self.nodes[index].parent;
            while let Some(gone) = above.filter(|&node| places[node].is_none()) {
                passed.push(gone);
                above = self.nodes[gone].parent;
            }
            // The nodes on the way are mended too, so that no chain is walked twice.
            passed.into_iter().chain([index]).for_each(|node| self.nodes[node].parent = above);
        }
        let [mut of_words, mut of_nodes] = [places.iter(), places.iter()];
        self.words.retain(|_| of_words.next().is_some_and(Option::is_some));
        self.nodes.retain(|_| of_nodes.next().is_some_and(Option::is_some));
        for node in &mut self.nodes {
            node.parent = node.parent.and_then(|parent| places[parent]);
            node.secondary.retain_mut(|(_, to)| places[*to].map(|place| *to = place).is_some());
        }
    }

    /// Takes out the phrases that have no word below them.
    pub fn remove_empty_phrases(&mut self) {
        let mut has_words = vec![false; self.nodes.len()];
        for word in 0..self.words.len() {
            let mut next = Some(word);
            while let Some(node) = next.filter(|&node| !has_words[node]) {
                has_words[node] = true;
                next = self.nodes[node].parent;
            }
        }
        self.remove(|node, _| !has_words[node]);
    }

    /// Takes over all that `source` knows of the same words, and that a parse does not replace.
    pub fn adopt(&mut self, source: &Self) {
        self.id.clone_from(&source.id);
        let parsed = self.words.iter_mut().zip(&mut self.nodes);
        for ((word, node), (given, tagged)) in parsed.zip(source.tagged_words()) {
            *word = Word { enhanced: String::new(), ..given.clone() };
            node.morphology.clone_from(&tagged.morphology);
        }
        if [source.kind, self.kind] == [Kind::Dependencies; 2] {
            let is_range = |line: &str| line.split('\t').next().is_some_and(|id| id.contains('-'));
            self.other_lines.clone_from(&source.other_lines);
            self.other_lines.retain(|(_, line)| is_range(line));
            // What an earlier parse said of itself no longer holds.
            let holds =
                |text: &&String| !text.starts_with(FALLBACK) && !text.starts_with("logprob =");
            self.comments.splice(..0, source.comments.iter().filter(holds).cloned());
        }
    }

    /// Refuses a cycle, a NUL, and a tree past a limit. The error has the node at fault.
    pub(crate) fn check(&self) -> Result<(), (usize, String)> {
        const ON_THE_WAY: usize = usize::MAX;
        let mut depths = vec![0; self.nodes.len()];
        for start in 0..self.nodes.len() {
            let (node, word) = (&self.nodes[start], self.words.get(start));
            let texts = [word.map_or("", |word| &word.form), &node.label, &node.edge];
            if texts.iter().any(|text| text.contains('\0')) {
                return Err((start, "a word or a label has a NUL, which no text has".into()));
            }
            let (mut way, mut next) = (Vec::new(), Some(start));
            while let Some(node) = next.filter(|&node| depths[node] == 0) {
                depths[node] = ON_THE_WAY;
                way.push(node);
                next = self.nodes[node].parent;
            }
            let above = next.map_or(0, |node| depths[node]);
            if let Some(node) = next.filter(|_| above == ON_THE_WAY) {
                return Err((node, "this node is its own ancestor".into()));
            }
            if above + way.len() > MOST_DEPTH {
                return Err((start, too_deep()));
            }
            way.into_iter().rev().zip(above + 1..).for_each(|(node, depth)| depths[node] = depth);
        }
        Ok(())
    }
}

pub(crate) fn too_deep() -> String {
    format!("the tree is more than {MOST_DEPTH} levels deep, which is the limit")
}

pub(crate) fn too_large() -> String {
    format!("the tree has more than {MOST_NODES} nodes, which is the limit")
}
