//! The elementary trees behind the clauses of a TAG, to show results in their terms.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Tag {
    pub labels: Vec<String>,
    pub trees: Vec<ElementaryTree>,
    /// The tree of each clause. A clause without one is the case of no adjunction.
    pub clause_trees: Vec<Option<u32>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ElementaryTree {
    pub name: String,
    /// Parents before children, left before right.
    pub nodes: Vec<TreeNode>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct TreeNode {
    /// An index into [`Tag::labels`].
    pub label: u32,
    pub kind: NodeKind,
    /// The root is its own parent.
    pub parent: u16,
    /// The call that stands for substitution or adjunction here.
    pub call: Option<u16>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum NodeKind {
    Inner,
    Anchor,
    Substitution,
    Foot,
    /// A leaf that is itself a word.
    Word,
    Empty,
}

impl ElementaryTree {
    /// The Gorn address of a node: `0` for the root, `2.1` for the first child of its second.
    pub fn address(&self, mut node: usize) -> String {
        let mut path = Vec::new();
        while node != 0 {
            let parent = self.nodes[node].parent;
            let siblings = self.nodes[1..=node].iter().filter(|other| other.parent == parent);
            path.push(siblings.count().to_string());
            node = parent.into();
        }
        path.reverse();
        if path.is_empty() { "0".into() } else { path.join(".") }
    }
}
