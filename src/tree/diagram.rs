//! A labelled tree, kept flat so that no depth can overflow the stack.

use std::fmt;

use super::watch::Watch;

/// What the allocator takes at least for a label, and for a list of children.
const BYTES_OF_SMALL_PARTS: usize = 64;

/// Parents come before their children.
#[derive(Default)]
pub struct Diagram {
    pub nodes: Vec<DiagramNode>,
    /// Whether the labels tell where the words stand, so that its brackets need not.
    pub has_ranges: bool,
    /// About how much memory the nodes take.
    pub bytes: usize,
    pub watch: Watch,
}

pub struct DiagramNode {
    pub label: String,
    pub children: Vec<usize>,
    pub is_word: bool,
    /// A word's place among the words of the sentence.
    pub position: Option<usize>,
    /// Such as `[agr=[num=pl], case=nom]`.
    pub features: Option<String>,
    /// The label of the edge above it, in a treebank's tree.
    pub edge: Option<String>,
}

impl DiagramNode {
    /// The label, then one line for each feature.
    pub fn lines(&self) -> impl Iterator<Item = &str> {
        let (mut depth, mut quote, mut previous) = (0, None, ' ');
        // The last piece is what follows the brackets, as the `/NP[]` of a slash category.
        let mut is_past = false;
        let separates = move |c: char| {
            let outer = depth;
            match (c, quote) {
                _ if is_past => return false,
                ('\'' | '"', None) if previous == '=' => quote = Some(c),
                (_, Some(opening)) => quote = quote.filter(|_| c != opening),
                ('[' | '(' | '{', None) => depth += 1,
                (']' | ')' | '}', None) => depth -= 1,
                _ => {}
            }
            (is_past, previous) = (depth == 0, c);
            outer == 0 || is_past || c == ',' && depth == 1 && quote.is_none()
        };
        let pieces = self.features.as_deref().unwrap_or_default().split(separates).map(str::trim);
        std::iter::once(&self.label[..]).chain(pieces.filter(|piece| !piece.is_empty()))
    }
}

impl Diagram {
    pub fn under(watch: &Watch) -> Self {
        Self { watch: watch.clone(), ..Self::default() }
    }

    /// Adds a last child, or the root.
    pub fn add(&mut self, parent: Option<usize>, label: String) -> usize {
        let index = self.nodes.len();
        let bytes = size_of::<DiagramNode>() + BYTES_OF_SMALL_PARTS + label.len();
        self.bytes += bytes;
        self.watch.count(bytes);
        self.nodes.push(DiagramNode {
            label,
            children: Vec::new(),
            is_word: false,
            position: None,
            features: None,
            edge: None,
        });
        if let Some(parent) = parent {
            self.nodes[parent].children.push(index);
        }
        index
    }

    /// Whether to add another node. There is always a root, so that an unfinished diagram is one too.
    pub fn may_grow(&self) -> bool {
        self.nodes.is_empty() || self.watch.goes_on()
    }

    pub fn add_word(&mut self, parent: Option<usize>, word: &str, position: Option<usize>) {
        let index = self.add(parent, word.into());
        (self.nodes[index].is_word, self.nodes[index].position) = (true, position);
    }

    /// The nodes from the top down and from left to right.
    pub fn in_order(&self) -> impl Iterator<Item = usize> {
        let mut open = vec![0];
        std::iter::from_fn(move || {
            let node = open.pop()?;
            open.extend(self.nodes[node].children.iter().rev());
            Some(node)
        })
    }

    /// Whether branches have to cross for the words to be in their order.
    pub fn is_crossing(&self) -> bool {
        !self.in_order().filter_map(|node| self.nodes[node].position).is_sorted()
    }

    pub fn root(&self) -> Node<'_> {
        Node { diagram: self, index: 0 }
    }
}

/// A node of a [`Tree`](crate::Tree). It prints with all below it, in Penn brackets. Where branches
/// cross, each word has its position, as in `(S (VP 0=is 2=rich) 1=John)`.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    diagram: &'a Diagram,
    index: usize,
}

impl<'a> Node<'a> {
    /// Its category, clause, elementary tree or word.
    pub fn label(&self) -> &'a str {
        &self.diagram.nodes[self.index].label
    }

    /// Its final features, such as `[agr=[num=pl], case=nom]`, if they were asked for and it has some.
    pub fn features(&self) -> Option<&'a str> {
        self.diagram.nodes[self.index].features.as_deref()
    }

    /// A word's place in the sentence, from 0. An empty leaf has none.
    pub fn position(&self) -> Option<usize> {
        self.diagram.nodes[self.index].position
    }

    /// The label of the edge above it, such as `SB`, if its treebank has one. That of a word is on its tag.
    pub fn edge(&self) -> Option<&'a str> {
        self.diagram.nodes[self.index].edge.as_deref()
    }

    /// Writes the tree below it as a diagram of its own.
    pub(super) fn written(&self, write: fn(&Diagram) -> String) -> String {
        match self.index {
            _ if !self.diagram.watch.goes_on() => String::new(),
            0 => write(self.diagram),
            _ => write(&self.subtree()),
        }
    }

    fn subtree(&self) -> Diagram {
        let (mut copy, mut open) = (Diagram::default(), vec![(None, *self)]);
        while let Some((parent, node)) = open.pop() {
            let index = copy.add(parent, node.label().into());
            (copy.nodes[index].is_word, copy.nodes[index].features) =
                (node.is_word(), node.features().map(Into::into));
            copy.nodes[index].position = node.position();
            open.extend(node.children().rev().map(|child| (Some(index), child)));
        }
        copy
    }

    /// From left to right.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = Node<'a>> + use<'a> {
        let diagram = self.diagram;
        diagram.nodes[self.index].children.iter().map(move |&index| Node { diagram, index })
    }

    /// Whether it is a word, or an empty leaf.
    pub fn is_word(&self) -> bool {
        self.diagram.nodes[self.index].is_word
    }
}

impl fmt::Display for Node<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Diagram { nodes, has_ranges, watch, .. } = self.diagram;
        let marks_empty_phrases = !has_ranges && nodes.iter().any(|node| node.position.is_some());
        let is_crossing = !has_ranges && self.diagram.is_crossing();
        // `None` closes a bracket.
        let mut open = vec![Some(*self)];
        while let Some(next) = open.pop().filter(|_| watch.goes_on()) {
            let Some(node) = next else {
                out.write_str(")")?;
                continue;
            };
            out.write_str(if node.index == self.index { "" } else { " " })?;
            if !node.is_word() {
                out.write_str("(")?;
                open.push(None);
                open.extend(node.children().rev().map(Some));
            }
            if let Some(position) = node.position().filter(|_| is_crossing) {
                write!(out, "{position}=")?;
            }
            let features = node.features().unwrap_or_default().replace(", ", ",");
            watch.count_text("( )".len() + node.label().len() + features.len());
            node.label().chars().chain(features.chars()).try_for_each(|c| match c {
                '(' => out.write_str("-LRB-"),
                ')' => out.write_str("-RRB-"),
                _ => fmt::Write::write_char(
                    out,
                    if c.is_whitespace() || c.is_control() { '_' } else { c },
                ),
            })?;
            // As NLTK writes it, since `(A)` may be read as a word.
            if marks_empty_phrases && !node.is_word() && node.children().next().is_none() {
                out.write_str(" ")?;
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
