//! A tree as a reader finds it: nodes in any order, which point to each other by their numbers.

use super::input::Read;
use super::remarks::{Remark, Remarks};
use crate::tree::too_large;
use crate::{Error, MOST_NODES, Node, ROOT, Tree, Word};

pub struct Draft {
    /// Its id and comments.
    pub tree: Tree,
    pub line: usize,
    /// Those without a parent belong to the root.
    pub entries: Vec<Entry>,
    /// If the file has a node for it.
    pub root: Option<usize>,
}

pub struct Entry {
    pub node: Node,
    /// With its place in the order of the words.
    pub word: Option<(usize, Word)>,
    pub line: usize,
}

impl Draft {
    pub fn new(line: usize) -> Self {
        Self { tree: Tree::default(), line, entries: Vec::new(), root: None }
    }

    pub fn add(
        &mut self,
        node: Node,
        word: Option<(usize, Word)>,
        line: usize,
    ) -> Result<usize, Error> {
        if self.entries.len() == MOST_NODES {
            return Err(Error::at(line, too_large()));
        }
        self.entries.push(Entry { node, word, line });
        Ok(self.entries.len() - 1)
    }

    pub fn finish(mut self, remarks: &mut Remarks) -> Read {
        self.tree.has_unlabelled_root |= self.root.is_none();
        let root = match self.root {
            Some(root) => root,
            None => self.add(Node::new(ROOT, None), None, self.line)?,
        };
        let Self { mut tree, line, entries, .. } = self;
        let mut entries: Vec<(usize, Entry)> = entries.into_iter().enumerate().collect();
        entries.sort_by_key(|(index, entry)| match &entry.word {
            Some((position, _)) => (0, *position),
            None => (1 + usize::from(*index != root), 0),
        });
        let position = |entry: &Entry| entry.word.as_ref().map(|(position, _)| *position);
        for pair in entries.windows(2) {
            if let Some(twice) = position(&pair[0].1).filter(|&at| position(&pair[1].1) == Some(at))
            {
                return Err(Error::at(
                    pair[1].1.line,
                    format!("two words have the position {twice}"),
                ));
            }
        }
        let mut places = vec![0; entries.len()];
        entries.iter().enumerate().for_each(|(place, (index, _))| places[*index] = place);
        let mut lines = Vec::new();
        for (index, Entry { mut node, word, line }) in entries {
            node.parent = (index != root).then(|| places[node.parent.unwrap_or(root)]);
            node.secondary.iter_mut().for_each(|(_, parent)| *parent = places[*parent]);
            tree.words.extend(word.map(|(_, word)| word));
            tree.nodes.push(node);
            lines.push(line);
        }
        tree.check().map_err(|(node, cause)| Error::at(lines[node], cause))?;
        if tree.words.is_empty() {
            return Err(Error { is_empty_tree: true, ..Error::at(line, "the tree has no words") });
        }
        let mut has_children = vec![false; tree.nodes.len()];
        tree.nodes.iter().filter_map(|node| node.parent).for_each(|it| has_children[it] = true);
        for phrase in tree.root()..tree.nodes.len() {
            let label = &tree.nodes[phrase].label;
            match (has_children[phrase], label.is_empty()) {
                (false, false) => remarks.add(Remark::PhraseWithoutWord, lines[phrase], label),
                (true, true) => remarks.add(Remark::PhraseWithoutLabel, lines[phrase], label),
                // What is left of a leaf whose word has moved to its tag has neither.
                (false, true) | (true, false) => {}
            }
        }
        tree.remove_empty_phrases();
        Ok((tree, line))
    }
}
