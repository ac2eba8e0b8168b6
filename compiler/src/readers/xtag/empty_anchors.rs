//! Entries with an anchor that is no word, such as the silent preposition in "left to see Mary".
//!
//! Each tree that such an entry selects gets a copy of the same name, with an empty leaf under that
//! anchor. What is left of the entry selects the copy.

use rangeguide_runtime::model::tag::NodeKind;
use rustc_hash::FxHashMap;

use super::entries::Line;
use super::trees::EMPTY_MARK;
use crate::tag::{Adjunction, FeatureBuilder, Node, Tag, Tally, Tree};

pub fn has_one(line: &Line<'_>) -> bool {
    line.anchors.iter().any(|(word, _)| word.starts_with(EMPTY_MARK))
}

#[derive(Default)]
pub struct Copies<'a> {
    /// The group of the copy of each tree with these anchors empty.
    groups: FxHashMap<(usize, Vec<&'a str>), usize>,
    /// The trees that would adjoin without adding a word, and so without end.
    pub wordless: Tally,
}

impl<'a> Copies<'a> {
    /// Takes the empty anchors out of an entry. If none is left, no word calls the entry up, and
    /// so the copies keep its constraint themselves.
    pub fn take_out(&mut self, line: &mut Line<'a>, constraint: u32, tag: &mut Tag) {
        let mut nodes: Vec<&str> = line.anchors.iter().map(|&(_, node)| node).collect();
        let empty = line.anchors.extract_if(.., |(word, _)| word.starts_with(EMPTY_MARK));
        let mut empty: Vec<&str> = empty.map(|(_, node)| node).collect();
        nodes.sort_unstable();
        empty.sort_unstable();
        let groups = std::mem::take(&mut line.groups).into_iter();
        let trees: Vec<usize> = groups.flat_map(|group| tag.groups[group].trees.clone()).collect();
        for index in trees {
            let tree = &tag.trees[index];
            let mut anchors: Vec<&str> = tree.anchors().map(|node| node.name.as_str()).collect();
            anchors.sort_unstable();
            if anchors != nodes {
                continue;
            }
            let has = |kind| tree.nodes.iter().any(|node| node.kind == kind);
            let has_yield = has(NodeKind::Substitution) || has(NodeKind::Word);
            if line.anchors.is_empty() && has(NodeKind::Foot) && !has_yield {
                self.wordless.add(&tree.name.text, &tree.name.place);
                continue;
            }
            let group = *self.groups.entry((index, empty.clone())).or_insert_with(|| {
                let copy = with_empty_leaves(&tag.trees[index], &empty, &mut tag.features);
                let group = tag.add_group(&copy.name.text, vec![tag.trees.len()]);
                tag.trees.push(copy);
                group
            });
            if line.anchors.is_empty() {
                tag.trees[tag.groups[group].trees[0]].constraints.push(constraint);
            }
            line.groups.push(group);
        }
    }
}

fn with_empty_leaves(tree: &Tree, anchors: &[&str], builder: &mut FeatureBuilder) -> Tree {
    let old_cells =
        if tree.structures.is_empty() { Vec::new() } else { builder.copy(&tree.structures) };
    let (mut nodes, mut cells, mut new_indexes) = (Vec::new(), Vec::new(), Vec::new());
    for (index, node) in tree.nodes.iter().enumerate() {
        new_indexes.push(nodes.len());
        let node = Node { parent: new_indexes[node.parent], ..node.clone() };
        cells.extend(old_cells.iter().skip(2 * index).take(2));
        if node.kind == NodeKind::Anchor && anchors.contains(&node.name.as_str()) {
            // No word can modify what is not there.
            let closed = Node { kind: NodeKind::Inner, adjunction: Adjunction::null(), ..node };
            let (label, name, parent) = ("ε".into(), "ε".into(), nodes.len());
            let leaf = Node { label, name, kind: NodeKind::Empty, parent, ..closed.clone() };
            nodes.extend([closed, leaf]);
            cells.extend([builder.structure(), builder.structure()]);
        } else {
            nodes.push(node);
        }
    }
    cells.extend(old_cells.last());
    let structures = builder.finish(&cells).ok().filter(|_| !old_cells.is_empty());
    Tree::new(tree.name.clone(), nodes, structures.unwrap_or_default())
}
