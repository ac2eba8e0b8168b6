//! A lexicalized tree-adjoining grammar, as its readers build it, and its translation to an RCG.

mod clauses;
mod lexicon;

use std::collections::BTreeMap;

use rangeguide_runtime::tables::tag::NodeKind;

use crate::Draft;
use crate::diagnostics::{Diagnostic, Diagnostics};
use crate::source::Place;

/// A tree with more nodes would make a clause that is past the limit.
pub const MOST_NODES: usize = 250;

#[derive(Default)]
pub struct Tag {
    pub trees: Vec<Tree>,
    /// What an entry can select: families, and trees on their own.
    pub groups: Vec<Group>,
    pub entries: Vec<Entry>,
    pub words: BTreeMap<String, Word>,
    /// The readings of any other word.
    pub unknown: Vec<Reading>,
}

pub struct Tree {
    pub name: String,
    /// Parents before children, left before right.
    pub nodes: Vec<Node>,
    pub place: Place,
}

pub struct Node {
    /// Its category or, if it is a word, that word.
    pub label: String,
    /// What the lexicon calls it.
    pub name: String,
    pub kind: NodeKind,
    pub adjunction: Adjunction,
    /// The root is its own parent.
    pub parent: usize,
    pub place: Place,
}

/// It counts only at inner nodes and anchors. Nothing adjoins at the others.
#[derive(Clone, PartialEq, Eq)]
pub enum Adjunction {
    Optional,
    Never,
    Obligatory,
}

pub struct Group {
    pub name: String,
    pub trees: Vec<usize>,
}

pub struct Entry {
    /// The names of the nodes that its words anchor. With none, it has one word for any one anchor.
    pub anchors: Vec<String>,
    pub groups: Vec<usize>,
}

#[derive(Default)]
pub struct Word {
    pub as_written: Vec<Reading>,
    /// What the same word with capitals gets, unless it is listed itself.
    pub with_capitals: Vec<Reading>,
}

#[derive(Clone, Copy)]
pub struct Reading {
    pub entry: usize,
    pub anchor: usize,
    /// Whether the word calls up the entry, or only takes part once another anchor has.
    pub leads: bool,
}

impl Tree {
    pub fn root(&self) -> &Node {
        &self.nodes[0]
    }

    fn nodes_of_kind(&self, kind: NodeKind) -> impl Iterator<Item = &Node> {
        self.nodes.iter().filter(move |node| node.kind == kind)
    }

    pub fn anchors(&self) -> impl Iterator<Item = &Node> {
        self.nodes_of_kind(NodeKind::Anchor)
    }

    pub fn is_auxiliary(&self) -> bool {
        self.nodes_of_kind(NodeKind::Foot).next().is_some()
    }

    fn fault(&self) -> Option<Diagnostic> {
        let (name, root) = (&self.name, &self.root().label);
        let error =
            |node: &Node, message: String| Diagnostic::error(message).at(node.place.clone());
        let mut feet = self.nodes_of_kind(NodeKind::Foot);
        match (feet.next(), feet.next()) {
            (_, Some(second)) => Some(error(second, format!("`{name}` has more than one foot"))),
            (Some(foot), _) if foot.label != *root => {
                let message =
                    format!("the foot of `{name}` is `{}`, but its root is `{root}`", foot.label);
                Some(error(foot, message).hint("they need the same label"))
            }
            _ => None,
        }
    }
}

impl Tag {
    /// The start is `S` if an initial tree has that root, or else the root of the first one.
    pub fn into_draft(self) -> Result<Draft, Diagnostics> {
        Diagnostics::unless_empty(self.trees.iter().filter_map(Tree::fault).collect())?;
        let initial = || self.trees.iter().filter(|tree| !tree.is_auxiliary()).map(Tree::root);
        let Some(start) = initial().find(|root| root.label == "S").or(initial().next()) else {
            let place = self.trees.first().map(|tree| tree.place.clone());
            return Err(Diagnostic::error("this grammar has no initial tree").at(place).into());
        };
        let mut draft = Draft::default();
        let preterminals = lexicon::add(&self, &mut draft);
        clauses::add(&self, &preterminals, &mut draft);
        draft.set_start(&start.label)?;
        Ok(draft)
    }
}
