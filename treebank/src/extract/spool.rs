//! Keeps trees for a second pass, packed, and in a nameless file once they are many.

use std::io::{self, BufReader, BufWriter, Read, Seek, Write};

use rustc_hash::FxHashMap;
use tempfile::SpooledTempFile;

use crate::{Kind, Node, Tree, Word};

const MOST_BYTES_IN_MEMORY: usize = 8 << 20;
const NO_PARENT: u32 = u32::MAX;

/// It keeps what a grammar is read off: words, labels, edge labels and parents.
pub struct Spool {
    file: BufWriter<SpooledTempFile>,
    numbers: FxHashMap<String, u32>,
    pub trees: usize,
}

impl Spool {
    pub fn new() -> Self {
        let file = BufWriter::new(SpooledTempFile::new(MOST_BYTES_IN_MEMORY));
        Self { file, numbers: FxHashMap::default(), trees: 0 }
    }

    fn number(&mut self, text: &str) -> u32 {
        self.numbers.get(text).copied().unwrap_or_else(|| {
            let next = self.numbers.len() as u32;
            self.numbers.insert(text.into(), next);
            next
        })
    }

    pub fn push(&mut self, tree: &Tree) -> io::Result<()> {
        let mut numbers = vec![tree.words.len() as u32, tree.nodes.len() as u32];
        numbers.extend(tree.words.iter().map(|word| self.number(&word.form)));
        for node in &tree.nodes {
            let parent = node.parent.map_or(NO_PARENT, |parent| parent as u32);
            numbers.extend([self.number(&node.label), self.number(&node.edge), parent]);
        }
        self.trees += 1;
        numbers.iter().try_for_each(|number| self.file.write_all(&number.to_ne_bytes()))
    }

    /// Gives each tree back, in order.
    pub fn replay(self, kind: Kind, mut take: impl FnMut(Tree)) -> io::Result<()> {
        let mut texts = vec![""; self.numbers.len()];
        self.numbers.iter().for_each(|(text, &number)| texts[number as usize] = text);
        let mut file = BufReader::new(self.file.into_inner()?);
        file.rewind()?;
        let mut next = || {
            let mut bytes = [0; size_of::<u32>()];
            file.read_exact(&mut bytes).map(|()| u32::from_ne_bytes(bytes) as usize)
        };
        for _ in 0..self.trees {
            let (mut tree, words, nodes) = (Tree { kind, ..Tree::default() }, next()?, next()?);
            for _ in 0..words {
                tree.words.push(Word::new(texts[next()?]));
            }
            for _ in 0..nodes {
                let (label, edge, parent) = (texts[next()?], texts[next()?], next()?);
                let parent = Some(parent).filter(|&parent| parent != NO_PARENT as usize);
                tree.nodes.push(Node { edge: edge.into(), ..Node::new(label, parent) });
            }
            take(tree);
        }
        Ok(())
    }
}
