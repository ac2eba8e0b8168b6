//! Abstract trees.

use std::sync::Arc;

use super::syntax::{Literal, Pmcfg};

/// What stands at a node.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Head {
    Function(u32),
    /// An erased argument, which could be any tree.
    Meta,
    Literal(Literal, Arc<str>),
}

/// What a step of a forest or of a derivation stands for.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Meaning {
    Node(Head),
    /// A function with many arguments has just one child, which is a chain of these steps. The last
    /// child of each is the argument at this place, and a child before it is the rest of the chain.
    Argument(u16),
}

/// An abstract tree. Its nodes are in preorder, so that no walk over it has to recurse.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    nodes: Vec<Node>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Node {
    head: Head,
    /// The number of nodes in its subtree, with itself.
    size: usize,
}

impl Pmcfg {
    /// The natural logarithm of a step's probability. Only functions have one below 1.
    pub fn logprob(&self, meaning: &Meaning) -> f64 {
        match (meaning, &self.logprobs) {
            (Meaning::Node(Head::Function(function)), Some(all)) => all[*function as usize],
            _ => 0.0,
        }
    }
}

impl Term {
    /// From each head with the number of its children, which have to make up one tree.
    pub fn from_preorder(heads: Vec<(Head, usize)>) -> Self {
        let (mut nodes, mut sizes) = (Vec::with_capacity(heads.len()), Vec::new());
        for (head, arity) in heads.into_iter().rev() {
            let size = 1 + sizes.drain(sizes.len() - arity..).sum::<usize>();
            sizes.push(size);
            nodes.push(Node { head, size });
        }
        debug_assert_eq!(sizes.len(), 1);
        nodes.reverse();
        Self { nodes }
    }

    /// From a tree of steps. `step` gives the meaning and the children of one.
    pub fn of_steps<'a>(root: u32, step: impl Fn(u32) -> (Meaning, &'a [u32])) -> Self {
        let (mut heads, mut open) = (Vec::new(), vec![root]);
        while let Some(next) = open.pop() {
            let (Meaning::Node(head), children) = step(next) else { continue };
            let (mut chained, mut link) = (Vec::new(), children.first());
            while let Some((Meaning::Argument(place), [earlier @ .., argument])) =
                link.map(|&link| step(link))
            {
                chained.push((place, *argument));
                link = earlier.first();
            }
            chained.sort_unstable();
            let plain = if chained.is_empty() { children } else { &[] };
            heads.push((head, plain.len() + chained.len()));
            open.extend(plain.iter().chain(chained.iter().map(|(_, child)| child)).rev());
        }
        Self::from_preorder(heads)
    }

    pub fn applied<'a>(head: Head, arguments: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut nodes = vec![Node { head, size: 0 }];
        arguments.into_iter().for_each(|argument| nodes.extend_from_slice(&argument.nodes));
        nodes[0].size = nodes.len();
        Self { nodes }
    }

    /// The root is node 0.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn head(&self, node: usize) -> &Head {
        &self.nodes[node].head
    }

    pub fn children(&self, node: usize) -> impl Iterator<Item = usize> + Clone {
        let end = self.end(node);
        let inside = move |child: usize| (child < end).then_some(child);
        std::iter::successors(inside(node + 1), move |&child| inside(self.end(child)))
    }

    /// The first node after the subtree of this one.
    pub fn end(&self, node: usize) -> usize {
        node + self.nodes[node].size
    }

    pub fn subtree(&self, node: usize) -> Self {
        Self { nodes: self.nodes[node..self.end(node)].to_vec() }
    }

    /// The sum over its functions, if the grammar has probabilities.
    pub fn logprob(&self, pmcfg: &Pmcfg) -> Option<f64> {
        let logprobs =
            self.nodes.iter().map(|node| pmcfg.logprob(&Meaning::Node(node.head.clone())));
        pmcfg.logprobs.as_ref().map(|_| logprobs.sum())
    }
}
