//! Gives the anchors their pre-terminals.
//!
//! Trees that are only ever selected through one family, and have the same anchors, form a class
//! and share their pre-terminals. So a word has a few of those where it has hundreds of trees.

use rangeguide_runtime::base::ids::{ClassId, TerminalId};
use rangeguide_runtime::base::jagged::Jagged;
use rangeguide_runtime::model::lexicon::Selected;
use rustc_hash::FxHashMap;

use super::{Entry, Group, Node, Tree};
use crate::Draft;

#[derive(Default)]
pub struct Classes<'a> {
    /// `None` for a tree without anchors.
    pub of_tree: Vec<Option<ClassId>>,
    of_group: Vec<Vec<ClassId>>,
    /// Those of the first tree of each class.
    pub anchors: Vec<Vec<&'a Node>>,
    pub preterminals: Jagged<TerminalId>,
}

impl<'a> Classes<'a> {
    pub fn of(trees: &'a [Tree], groups: &[Group], entries: &[Entry], draft: &mut Draft) -> Self {
        let mut is_selected = vec![false; groups.len()];
        entries.iter().flat_map(|entry| &entry.groups).for_each(|&group| is_selected[group] = true);
        let mut groups_of = vec![Vec::new(); trees.len()];
        for (index, group) in groups.iter().enumerate().filter(|(index, _)| is_selected[*index]) {
            group.trees.iter().for_each(|&tree| groups_of[tree].push(index));
        }
        let mut classes = Self::default();
        let mut by_group = FxHashMap::default();
        for (tree, groups_of_tree) in trees.iter().zip(&groups_of) {
            let names: Vec<&str> = tree.anchors().map(|anchor| anchor.name.as_str()).collect();
            let class = match groups_of_tree[..] {
                _ if names.is_empty() => None,
                [group] => Some(
                    *by_group
                        .entry((group, names))
                        .or_insert_with(|| classes.add(&groups[group].name, tree, draft)),
                ),
                _ => Some(classes.add(&tree.name.text, tree, draft)),
            };
            classes.of_tree.push(class);
        }
        for group in groups {
            let mut members: Vec<ClassId> =
                group.trees.iter().filter_map(|&tree| classes.of_tree[tree]).collect();
            members.sort_unstable();
            members.dedup();
            classes.of_group.push(members);
        }
        classes
    }

    fn add(&mut self, stem: &str, tree: &'a Tree, draft: &mut Draft) -> ClassId {
        self.preterminals.push(tree.anchors().map(|anchor| {
            let mut name = format!("{stem}-{}", anchor.name);
            while draft.has_terminal(&name) {
                name.push('\'');
            }
            draft.terminal(&name)
        }));
        self.anchors.push(tree.anchors().collect());
        ClassId::new(self.anchors.len() - 1)
    }

    pub fn of_group(&self, group: usize) -> &[ClassId] {
        &self.of_group[group]
    }

    /// The classes of the entry's groups whose anchors are just those that it has words for.
    pub fn selected_by(&self, entry: &Entry) -> Vec<Selected> {
        let mut classes: Vec<ClassId> =
            entry.groups.iter().flat_map(|&group| &self.of_group[group]).copied().collect();
        classes.sort_unstable();
        classes.dedup();
        let select = |class: ClassId| {
            let nodes = &self.anchors[class.index()];
            if entry.anchors.is_empty() {
                return (nodes.len() == 1)
                    .then(|| Selected { class, anchors: smallvec::smallvec![0] });
            }
            let place = |node: &&Node| {
                entry.anchors.iter().position(|name| *name == node.name).map(|at| at as u8)
            };
            let anchors = nodes.iter().map(place).collect::<Option<_>>()?;
            let is_filled = |name: &String| nodes.iter().any(|node| node.name == *name);
            (nodes.len() == entry.anchors.len() && entry.anchors.iter().all(is_filled))
                .then_some(Selected { class, anchors })
        };
        classes.into_iter().filter_map(select).collect()
    }
}
