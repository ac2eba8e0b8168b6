//! An elementary tree with its features.

use rangeguide_runtime::base::ids::TreeId;
use rangeguide_runtime::model::tag::{ElementaryTree, NodeKind};

use super::{Asked, EMPTY, Viewer};
use crate::tree::Diagram;

pub struct ShownTree<'a> {
    pub name: &'a str,
    /// `initial`, `auxiliary` or `set`.
    pub kind: &'static str,
    pub families: Vec<&'a str>,
    /// Parents before children, left before right.
    pub nodes: Vec<ShownNode<'a>>,
    /// What the lexicon's filters meet.
    pub interface: Option<String>,
    /// If its anchors are empty: what each entry that selects it asks of it.
    pub entries: Vec<Asked>,
    pub is_contradictory: bool,
    /// A natural logarithm.
    pub weight: f64,
}

pub struct ShownNode<'a> {
    pub address: String,
    pub label: &'a str,
    /// What equations call it.
    pub name: &'a str,
    /// `inner`, `anchor`, `substitution`, `foot`, `word`, `empty` or `sisters`.
    pub kind: &'static str,
    pub adjunction: Option<String>,
    pub top: Option<String>,
    pub bottom: Option<String>,
    node_kind: NodeKind,
    parent: Option<usize>,
}

impl<'a> Viewer<'a> {
    pub fn tree(&mut self, id: TreeId) -> ShownTree<'a> {
        let (tag, tree) = (self.tag, self.tag.tree(id));
        let structures = self.speller.spell(&tag.features.trees[id.index()]);
        let structure = |at: usize| structures.as_ref()?.get(at).filter(|it| *it != EMPTY).cloned();
        let nodes = tree.nodes.iter().enumerate().map(|(index, node)| ShownNode {
            address: tree.address(index),
            label: tag.label(node),
            name: &tag.labels[node.name as usize],
            kind: name_of(node.kind),
            adjunction: self.adjunctions.constraint(id, index),
            top: structure(2 * index),
            bottom: structure(2 * index + 1),
            node_kind: node.kind,
            parent: Some(node.parent.into()).filter(|&parent| parent != index),
        });
        let families = self.families().filter(|(_, trees)| trees.contains(&id));
        ShownTree {
            name: &tree.name,
            kind: kind_of(tree),
            families: families.map(|(name, _)| name).collect(),
            nodes: nodes.collect(),
            interface: structure(2 * tree.nodes.len()),
            entries: tree.constraints.iter().map(|&constraint| self.asked_by(constraint)).collect(),
            is_contradictory: structures.is_none(),
            weight: tree.weight,
        }
    }
}

fn kind_of(tree: &ElementaryTree) -> &'static str {
    match (tree.roots().count(), tree.foot_under(0)) {
        (1, None) => "initial",
        (1, Some(_)) => "auxiliary",
        _ => "set",
    }
}

fn name_of(kind: NodeKind) -> &'static str {
    match kind {
        NodeKind::Inner => "inner",
        NodeKind::Anchor => "anchor",
        NodeKind::Substitution => "substitution",
        NodeKind::Foot => "foot",
        NodeKind::Word => "word",
        NodeKind::Empty => "empty",
        NodeKind::Sisters => "sisters",
    }
}

impl ShownNode<'_> {
    /// As a `.tag` file marks it, and with a subscript such as that of `NP0`.
    pub fn marked(&self) -> String {
        let mark = match self.node_kind {
            NodeKind::Anchor => "+",
            NodeKind::Substitution => "!",
            NodeKind::Foot => "*",
            NodeKind::Inner | NodeKind::Sisters | NodeKind::Word | NodeKind::Empty => "",
        };
        let name = if self.name.starts_with(self.label) { self.name } else { self.label };
        let adjunction = self.adjunction.as_ref().map_or(String::new(), |it| format!(" @{it}"));
        format!("{name}{mark}{adjunction}")
    }

    /// Both structures as one list, of which a picture has one member a line.
    fn features(&self) -> Option<String> {
        let half = |title: &str, structure: &Option<String>| {
            let (variable, rest) =
                structure.as_ref()?.split_at(structure.as_ref()?.find('[').unwrap_or(0));
            let pairs = rest.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
            Some(format!("— {title} {variable}—, {}", pairs.unwrap_or(rest)))
        };
        let halves: Vec<String> =
            half("top", &self.top).into_iter().chain(half("bottom", &self.bottom)).collect();
        (!halves.is_empty()).then(|| format!("[{}]", halves.join(", ")))
    }
}

impl ShownTree<'_> {
    /// One for each tree of a set.
    pub fn diagrams(&self, with_features: bool) -> Vec<Diagram> {
        let (mut diagrams, mut root) = (Vec::<Diagram>::new(), 0);
        for (index, node) in self.nodes.iter().enumerate() {
            if node.parent.is_none() {
                diagrams.push(Diagram::default());
                root = index;
            }
            let Some(diagram) = diagrams.last_mut() else { continue };
            let place = diagram.add(node.parent.map(|parent| parent - root), node.marked());
            let added = &mut diagram.nodes[place];
            added.is_word = matches!(node.node_kind, NodeKind::Word | NodeKind::Empty);
            added.features = node.features().filter(|_| with_features);
        }
        diagrams
    }
}
