//! Sister adjunction, by which a tree whose root is a `star` adds daughters to a node of its category.
//!
//! It becomes ordinary adjunction. Around each daughter of such a node stands a place without words,
//! and the tree is an auxiliary one for these places. Neither shows in a derived tree.

use std::collections::BTreeSet;

use rangeguide_runtime::features::graph::Cell;
use rangeguide_runtime::model::tag::NodeKind;

use crate::tag::{self, Adjunction, FeatureBuilder, Node, Tag, Tree};
use rangeguide_text::diagnostics::Diagnostic;

/// The label of the places under a category, and of the trees that adjoin there.
pub fn label_under(category: &str) -> String {
    format!("{category}*")
}

/// The foot that makes the tree of a `star` node an auxiliary one.
pub fn foot_of(root: &Node) -> Node {
    Node { kind: NodeKind::Foot, name: String::new(), ..root.clone() }
}

pub fn add_places(tag: &mut Tag) -> Result<(), Diagnostic> {
    let nodes = tag.trees.iter().flat_map(|tree| &tree.nodes);
    let labels: BTreeSet<String> = nodes
        .filter(|node| node.kind == NodeKind::Sisters)
        .map(|node| node.label.clone())
        .collect();
    let is_host =
        |node: &Node| node.kind == NodeKind::Inner && labels.contains(&label_under(&node.label));
    for tree in tag.trees.iter_mut().filter(|tree| tree.nodes.iter().any(is_host)) {
        let mut copy = Copy {
            tree,
            old_cells: tag.features.copy(&tree.structures),
            nodes: Vec::new(),
            cells: Vec::new(),
        };
        for component in tree.components() {
            copy.add(component.offset, copy.nodes.len(), &is_host)?;
        }
        (tree.nodes, tree.structures) = copy.finish(&mut tag.features);
    }
    Ok(())
}

struct Copy<'a> {
    tree: &'a Tree,
    old_cells: Vec<Cell>,
    nodes: Vec<Node>,
    cells: Vec<Cell>,
}

impl Copy<'_> {
    fn push(&mut self, node: Node, halves: [Cell; 2]) -> Result<(), Diagnostic> {
        tag::check_size(&self.nodes, &node.place)?;
        self.nodes.push(node);
        self.cells.extend(halves);
        Ok(())
    }

    /// Copies a node with all below it.
    fn add(
        &mut self,
        old: usize,
        parent: usize,
        is_host: &impl Fn(&Node) -> bool,
    ) -> Result<(), Diagnostic> {
        let (tree, index) = (self.tree, self.nodes.len());
        let (node, bottom) = (&tree.nodes[old], self.old_cells[2 * old + 1]);
        self.push(Node { parent, ..node.clone() }, [self.old_cells[2 * old], bottom])?;
        let place = is_host(node).then(|| Node {
            label: label_under(&node.label),
            name: String::new(),
            kind: NodeKind::Sisters,
            adjunction: Adjunction::default(),
            parent: index,
            place: node.place.clone(),
        });
        // What adjoins at a place shares the features of the node that gets the daughters.
        let add_place =
            |copy: &mut Self| place.clone().map_or(Ok(()), |it| copy.push(it, [bottom; 2]));
        for child in (old + 1..tree.nodes.len()).filter(|&child| tree.nodes[child].parent == old) {
            add_place(self)?;
            self.add(child, index, is_host)?;
        }
        add_place(self)
    }

    fn finish(mut self, builder: &mut FeatureBuilder) -> (Vec<Node>, Vec<u32>) {
        self.cells.extend(self.old_cells.last());
        (self.nodes, builder.finish(&self.cells).unwrap_or_default())
    }
}
