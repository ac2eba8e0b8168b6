//! A lexicalized tree-adjoining grammar, as its readers build it, and its translation to an RCG.

mod classes;
mod clauses;
mod features;
mod interner;
mod lexicon;
mod mentions;
mod sites;
mod tally;
mod unused;

use std::collections::BTreeMap;

use rangeguide_runtime::base::ids::TreeId;
use rangeguide_runtime::model::Kind;
use rangeguide_runtime::model::features::Features;
use rangeguide_runtime::model::frames::Frames;
use rangeguide_runtime::model::lexicon::Origin;
use rangeguide_runtime::model::tag::{self as packed, ElementaryTree, NodeKind, TreeNode};

use crate::Draft;
pub use features::FeatureBuilder;
use interner::Interner;
use rangeguide_text::diagnostics::{Diagnostic, Diagnostics};
use rangeguide_text::source::Place;
pub use tally::Tally;

/// A tree with more nodes would make a clause that is past the limit.
const MOST_NODES: usize = 200;

#[derive(Default)]
pub struct Tag {
    pub trees: Vec<Tree>,
    /// What an entry can select: families, and trees on their own.
    pub groups: Vec<Group>,
    pub entries: Vec<Entry>,
    pub words: BTreeMap<String, Word>,
    /// The readings of any other word, and of a word with a tag that it is not listed with.
    pub unknown: Vec<Reading>,
    pub guessed: Vec<Reading>,
    /// Tags that stand for a label of anchors, besides that label itself.
    pub tags: Vec<TagLabel>,
    /// The labels and the names of nodes.
    pub labels: Interner<String>,
    pub features: FeatureBuilder,
    pub frames: Frames,
    /// Without one it is `S`, if an initial tree has that root, or else the root of the first one.
    pub start: Option<Name>,
    /// What the top of the root must unify with.
    pub start_condition: Option<Vec<u32>>,
    pub warnings: Vec<Diagnostic>,
}

pub struct TagLabel {
    pub tag: String,
    pub label: String,
    /// Whether a word with the tag may take the label's default trees without being listed so.
    pub may_guess: bool,
}

#[derive(Clone)]
pub struct Name {
    pub text: String,
    pub place: Place,
}

/// A tree or, with several roots, a multi-component set.
pub struct Tree {
    pub name: Name,
    /// Parents before children, left before right.
    pub nodes: Vec<Node>,
    /// Whether all components must attach to one tree, and not just to one set.
    pub is_tree_local: bool,
    /// As [`Features::trees`] has them.
    pub structures: Vec<u32>,
    pub semantics: String,
    /// A natural logarithm.
    pub weight: f64,
    /// For a tree without anchors: the constraints of the entries that it stands for, if any.
    pub constraints: Vec<u32>,
}

#[derive(Clone)]
pub struct Node {
    /// Its category or, if it is a word, that word.
    pub label: String,
    /// What the lexicon calls it.
    pub name: String,
    pub kind: NodeKind,
    pub adjunction: Adjunction,
    /// A root is its own parent.
    pub parent: usize,
    pub place: Place,
}

/// It counts only at inner nodes, anchors and words. Nothing adjoins at the others.
#[derive(Clone, Default)]
pub struct Adjunction {
    pub is_obligatory: bool,
    /// The only trees and families that may adjoin. An empty list is null adjunction.
    pub only: Option<Vec<Name>>,
}

impl Adjunction {
    pub fn null() -> Self {
        Self { is_obligatory: false, only: Some(Vec::new()) }
    }
}

pub struct Group {
    pub name: String,
    pub trees: Vec<usize>,
}

#[derive(Clone)]
pub struct Entry {
    /// Its lemma, and the place where it is written.
    pub name: Name,
    /// The names of the nodes that its words anchor. With none, it has one word for any one anchor.
    pub anchors: Vec<String>,
    pub groups: Vec<usize>,
    pub constraint: u32,
    /// A natural logarithm.
    pub weight: f64,
}

impl Entry {
    pub fn new(name: Name, groups: Vec<usize>) -> Self {
        Self { name, anchors: Vec::new(), groups, constraint: 0, weight: 0.0 }
    }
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
    /// `None` if the word fits by its spelling alone, which counts only where nothing else does.
    pub inflection: Option<u32>,
    pub origin: Origin,
}

impl Reading {
    /// As the first anchor of an entry that lists the word.
    pub fn of(entry: usize) -> Self {
        Self { entry, anchor: 0, leads: true, inflection: None, origin: Origin::Listed }
    }
}

/// Refuses one node more than the limit, which also bounds the recursion of the readers.
pub fn check_size(nodes: &[Node], place: &Place) -> Result<(), Diagnostic> {
    let error = || {
        Diagnostic::error(format!("this tree has more than {MOST_NODES} nodes, which is the limit"))
    };
    if nodes.len() < MOST_NODES { Ok(()) } else { Err(error().at(place.clone())) }
}

/// One tree of a set.
pub struct Component<'a> {
    pub nodes: &'a [Node],
    /// Where its root is among the nodes of the set.
    pub offset: usize,
}

impl Component<'_> {
    pub fn root(&self) -> &Node {
        &self.nodes[0]
    }

    fn nodes_of_kind(&self, kind: NodeKind) -> impl Iterator<Item = &Node> {
        self.nodes.iter().filter(move |node| node.kind == kind)
    }

    pub fn is_auxiliary(&self) -> bool {
        self.nodes_of_kind(NodeKind::Foot).next().is_some()
    }

    fn fault(&self, name: &str) -> Option<Diagnostic> {
        let root = &self.root().label;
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

impl Tree {
    pub fn new(name: Name, nodes: Vec<Node>, structures: Vec<u32>) -> Self {
        let (semantics, constraints) = Default::default();
        Self { name, nodes, is_tree_local: false, structures, semantics, weight: 0.0, constraints }
    }

    pub fn components(&self) -> impl Iterator<Item = Component<'_>> {
        let is_root = |node: &usize| self.nodes[*node].parent == *node;
        (0..self.nodes.len()).filter(is_root).map(move |offset| {
            let end = (offset + 1..self.nodes.len()).find(is_root).unwrap_or(self.nodes.len());
            Component { nodes: &self.nodes[offset..end], offset }
        })
    }

    /// The tree, unless it is a set of several.
    pub fn single(&self) -> Option<Component<'_>> {
        self.components().next().filter(|first| first.nodes.len() == self.nodes.len())
    }

    pub fn anchors(&self) -> impl Iterator<Item = &Node> {
        self.nodes.iter().filter(|node| node.kind == NodeKind::Anchor)
    }

    pub fn fault(&self) -> Option<Diagnostic> {
        let name = &self.name.text;
        let anchored = self
            .components()
            .filter(|component| component.nodes_of_kind(NodeKind::Anchor).next().is_some());
        let spread = (anchored.count() > 1).then(|| {
            Diagnostic::error(format!("the anchors of `{name}` must all stand in one of its trees"))
                .at(self.name.place.clone())
        });
        self.components().find_map(|component| component.fault(name)).or(spread)
    }
}

/// The refusal of a set whose trees need not attach together.
pub fn non_local(name: &Name) -> Diagnostic {
    let error =
        Diagnostic::error(format!("the set `{}` is non-local, which is not supported", name.text));
    error.at(name.place.clone()).hint(
        "all its trees must attach to one tree, or to one set; beyond that, parsing is NP-hard",
    )
}

impl Tag {
    pub fn add_group(&mut self, name: &str, trees: Vec<usize>) -> usize {
        self.groups.push(Group { name: name.into(), trees });
        self.groups.len() - 1
    }

    pub fn add_entry(&mut self, entry: Entry) -> usize {
        self.entries.push(entry);
        self.entries.len() - 1
    }

    pub fn add_reading(&mut self, spelling: &str, reading: Reading) {
        let word = self.words.entry(spelling.into()).or_default();
        word.as_written.push(reading);
        word.with_capitals.push(reading);
    }

    pub fn into_draft(mut self) -> Result<Draft, Diagnostics> {
        Diagnostics::unless_empty(self.trees.iter().filter_map(Tree::fault).collect())?;
        let start = self.start.take().map_or_else(|| self.default_start(), Ok)?;
        let mut draft = Draft::default();
        draft.warnings.append(&mut self.warnings);
        draft.warnings.extend(self.features.warnings());
        let (lexicon, classes) = lexicon::add(&mut self, &mut draft);
        let clauses = clauses::add(&self, &lexicon, &classes, &mut draft)?;
        draft.set_start(&start.text).map_err(|error| error.at(start.place))?;
        let features = Features {
            trees: self.trees.iter().map(|tree| tree.structures.iter().copied()).collect(),
            start: self.start_condition.map(|condition| (draft.model.grammar.start, condition)),
            ..self.features.into_tables()
        };
        let mut node = |node: &Node| TreeNode {
            label: self.labels.number(&node.label[..]),
            name: self.labels.number(&node.name[..]),
            kind: node.kind,
            parent: node.parent as u16,
        };
        let pack = |(tree, class): (Tree, _)| ElementaryTree {
            nodes: tree.nodes.iter().map(&mut node).collect(),
            name: tree.name.text,
            class,
            semantics: tree.semantics,
            weight: tree.weight,
            constraints: tree.constraints,
        };
        let trees = self.trees.into_iter().zip(classes).map(pack).collect();
        let mut groups: Vec<_> = self
            .groups
            .into_iter()
            .map(|group| (group.name, group.trees.into_iter().map(TreeId::new).collect()))
            .collect();
        groups.sort();
        let tag = packed::Tag {
            labels: self.labels.into_vec(),
            trees,
            groups,
            clauses,
            features,
            frames: self.frames,
        };
        draft.model.kind = Kind::Tag(tag.into(), lexicon.into());
        Ok(draft)
    }

    fn default_start(&self) -> Result<Name, Diagnostic> {
        let initial =
            || self.trees.iter().filter_map(Tree::single).filter(|tree| !tree.is_auxiliary());
        let tree =
            initial().find(|tree| tree.root().label.eq_ignore_ascii_case("S")).or(initial().next());
        let name = tree
            .map(|tree| Name { text: tree.root().label.clone(), place: tree.root().place.clone() });
        let place = self.trees.first().map(|tree| tree.name.place.clone());
        name.ok_or_else(|| Diagnostic::error("this grammar has no initial tree").at(place))
    }
}
