//! A labelled tree, kept flat so that no depth can overflow the stack.

use std::fmt;

/// Parents come before their children.
#[derive(Default)]
pub struct Diagram {
    pub nodes: Vec<DiagramNode>,
}

pub struct DiagramNode {
    pub label: String,
    pub children: Vec<usize>,
    pub is_word: bool,
}

impl Diagram {
    /// Adds a last child, or the root.
    pub fn add(&mut self, parent: Option<usize>, label: String) -> usize {
        let index = self.nodes.len();
        self.nodes.push(DiagramNode { label, children: Vec::new(), is_word: false });
        if let Some(parent) = parent {
            self.nodes[parent].children.push(index);
        }
        index
    }

    pub fn add_word(&mut self, parent: Option<usize>, word: &str) {
        let index = self.add(parent, word.into());
        self.nodes[index].is_word = true;
    }

    pub fn root(&self) -> Node<'_> {
        Node { diagram: self, index: 0 }
    }
}

/// A node of a [`Tree`](crate::Tree). It prints with all below it, in Penn brackets.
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
        // `None` closes a bracket.
        let mut open = vec![Some(*self)];
        while let Some(next) = open.pop() {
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
            node.label().chars().try_for_each(|c| match c {
                '(' => out.write_str("-LRB-"),
                ')' => out.write_str("-RRB-"),
                _ => fmt::Write::write_char(out, if c.is_whitespace() { '_' } else { c }),
            })?;
        }
        Ok(())
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
