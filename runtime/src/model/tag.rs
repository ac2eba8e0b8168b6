//! The elementary trees behind the clauses of a TAG.

use smallvec::SmallVec;

use super::features::Features;
use super::frames::Frames;
use crate::base::ids::{ClassId, ClauseId, TreeId};

#[derive(Clone, Debug, Default)]
pub struct Tag {
    /// The labels and the names of nodes.
    pub labels: Vec<String>,
    pub trees: Vec<ElementaryTree>,
    /// The families, and each tree on its own, sorted by name.
    pub groups: Vec<(String, Vec<TreeId>)>,
    /// What each clause stands for. A clause without a tree is the case of no adjunction.
    pub clauses: Vec<Option<TreeClause>>,
    pub features: Features,
    pub frames: Frames,
}

/// A tree or, with several roots, a multi-component set.
#[derive(Clone, Debug)]
pub struct ElementaryTree {
    pub name: String,
    /// Parents before children, left before right.
    pub nodes: Vec<TreeNode>,
    /// `None` if it has no anchor.
    pub class: Option<ClassId>,
    /// Its semantics or frame, as its file has them.
    pub semantics: String,
    /// A natural logarithm.
    pub weight: f64,
    /// If its anchors are all empty: the constraints of the entries that select it, of which one
    /// has to hold.
    pub constraints: Vec<u32>,
}

#[derive(Clone, Copy, Debug)]
pub struct TreeNode {
    /// Indexes into [`Tag::labels`].
    pub label: u32,
    pub name: u32,
    pub kind: NodeKind,
    /// A root is its own parent.
    pub parent: u16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeKind {
    Inner,
    Anchor,
    Substitution,
    Foot,
    /// A leaf that is itself a word.
    Word,
    Empty,
    /// A place between daughters at which sisters adjoin, or the root of a tree that adjoins there.
    /// A derived tree has neither.
    Sisters,
}

#[derive(Clone, Debug)]
pub struct TreeClause {
    pub tree: TreeId,
    /// For each call, the node at which each component of the callee attaches.
    pub sites: Vec<SmallVec<[u16; 4]>>,
}

impl Tag {
    pub fn clause(&self, clause: ClauseId) -> Option<&TreeClause> {
        self.clauses[clause.index()].as_ref()
    }

    pub fn tree(&self, tree: TreeId) -> &ElementaryTree {
        &self.trees[tree.index()]
    }

    pub fn label(&self, node: &TreeNode) -> &str {
        &self.labels[node.label as usize]
    }

    /// The trees of the families and the trees of this name.
    pub fn trees_named<'a>(&'a self, name: &'a str) -> impl Iterator<Item = TreeId> + 'a {
        let first = self.groups.partition_point(|(group, _)| group.as_str() < name);
        let groups = self.groups[first..].iter().take_while(move |(group, _)| group == name);
        groups.flat_map(|(_, trees)| trees.iter().copied())
    }
}

impl ElementaryTree {
    pub fn nodes_of_kind(&self, kind: NodeKind) -> impl Iterator<Item = usize> + '_ {
        (0..self.nodes.len()).filter(move |&node| self.nodes[node].kind == kind)
    }

    pub fn children(&self, parent: usize) -> impl DoubleEndedIterator<Item = usize> + '_ {
        (parent + 1..self.nodes.len())
            .filter(move |&node| usize::from(self.nodes[node].parent) == parent)
    }

    pub fn roots(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.nodes.len()).filter(|&node| usize::from(self.nodes[node].parent) == node)
    }

    pub fn foot_under(&self, root: usize) -> Option<usize> {
        let next_root = self.roots().find(|&other| other > root).unwrap_or(self.nodes.len());
        (root..next_root).find(|&node| self.nodes[node].kind == NodeKind::Foot)
    }

    /// The Gorn address of a node: `0` for the root, `2.1` for the first child of its second.
    /// A place for sisters after the first child of the second is `2.1+`.
    /// In a set, the number of the component and a colon come first.
    pub fn address(&self, mut node: usize) -> String {
        let mut path = Vec::new();
        while usize::from(self.nodes[node].parent) != node {
            let parent = self.nodes[node].parent.into();
            let is_place = |node: usize| self.nodes[node].kind == NodeKind::Sisters;
            let before = self.children(parent).take_while(|&sibling| sibling <= node);
            let number = before.filter(|&sibling| !is_place(sibling)).count();
            path.push(format!("{number}{}", if is_place(node) { "+" } else { "" }));
            node = parent;
        }
        path.reverse();
        let address = if path.is_empty() { "0".into() } else { path.join(".") };
        match self.roots().count() {
            1 => address,
            _ => format!("{}:{address}", self.roots().take_while(|&root| root <= node).count()),
        }
    }
}
