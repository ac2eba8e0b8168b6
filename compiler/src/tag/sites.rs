//! Works out what may attach where.
//!
//! A multi-component set attaches at several nodes at once, and so is one call of the host's clause
//! (Boullier 1999). A host has one layout, and one clause, for each way to deal its nodes out to sets.

use std::collections::BTreeMap;

use rangeguide_runtime::model::tag::NodeKind;
use rustc_hash::FxHashMap;

use super::{Component, Node, Tag, Tree, non_local};
use rangeguide_text::diagnostics::{Diagnostic, Diagnostics};

/// Their number grows exponentially with the nodes that sets can share.
const MOST_LAYOUTS: usize = 20_000;

/// What one call stands for.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Callee<'a> {
    /// Any initial tree with this root.
    Substitution(&'a str),
    /// Any auxiliary tree with this root, or only those listed.
    Adjunction { label: &'a str, is_obligatory: bool, only: Option<Vec<usize>> },
    /// One of these sets.
    Sets(Vec<usize>),
}

/// A call, with the node for each component of its callee.
pub type Attachment<'a> = (Vec<usize>, Callee<'a>);
/// The calls of one clause, by their first nodes.
pub type Layout<'a> = Vec<Attachment<'a>>;

pub struct Sites<'a> {
    tag: &'a Tag,
    /// The trees that are no sets, by their root and by whether they are auxiliary.
    singles: FxHashMap<(&'a str, bool), Vec<usize>>,
    sets: Vec<usize>,
}

impl<'a> Sites<'a> {
    pub fn new(tag: &'a Tag) -> Self {
        let mut sites = Self { tag, singles: FxHashMap::default(), sets: Vec::new() };
        for (index, tree) in tag.trees.iter().enumerate() {
            match tree.single() {
                Some(single) => sites
                    .singles
                    .entry((&tree.nodes[0].label, single.is_auxiliary()))
                    .or_default()
                    .push(index),
                None => sites.sets.push(index),
            }
        }
        sites
    }

    pub fn members<'b>(&'b self, callee: &'b Callee<'_>) -> &'b [usize] {
        let singles = |label, is_auxiliary| {
            self.singles.get(&(label, is_auxiliary)).map_or(&[][..], Vec::as_slice)
        };
        match callee {
            Callee::Substitution(label) => singles(label, false),
            Callee::Adjunction { label, only: None, .. } => singles(label, true),
            Callee::Adjunction { only: Some(trees), .. } | Callee::Sets(trees) => trees,
        }
    }

    /// The layouts of each tree.
    pub fn layouts(&self) -> Result<Vec<Vec<Layout<'a>>>, Diagnostics> {
        let mut is_placed = vec![false; self.tag.trees.len()];
        let (mut layouts, mut errors) = (Vec::new(), Vec::new());
        for host in &self.tag.trees {
            match self.layouts_of(host, &mut is_placed) {
                Ok(found) => layouts.push(found),
                Err(error) => errors.push(error),
            }
        }
        Diagnostics::unless_empty(errors)?;
        let homeless = self.sets.iter().filter(|&&set| !is_placed[set]).map(|&set| {
            non_local(&self.tag.trees[set].name)
                .hint("no tree or set has a place for all its trees at once")
        });
        Diagnostics::unless_empty(homeless.collect())?;
        Ok(layouts)
    }

    /// The trees that selective adjunction allows at a node.
    fn allowed(&self, node: &Node) -> Result<Option<Vec<usize>>, Diagnostic> {
        let Some(names) = &node.adjunction.only else { return Ok(None) };
        let mut trees = Vec::new();
        for name in names {
            let groups: Vec<_> =
                self.tag.groups.iter().filter(|group| group.name == name.text).collect();
            if groups.is_empty() {
                let error =
                    Diagnostic::error(format!("there is no tree or family named `{}`", name.text));
                return Err(error
                    .at(name.place.clone())
                    .suggest(&name.text, self.tag.groups.iter().map(|group| &group.name[..])));
            }
            trees.extend(groups.iter().flat_map(|group| &group.trees));
        }
        Ok(Some(trees))
    }

    /// What attaches at a node that no set takes.
    fn plain_callee(&self, node: &'a Node, allowed: Option<&Vec<usize>>) -> Option<Callee<'a>> {
        let (label, is_obligatory) = (&node.label[..], node.adjunction.is_obligatory);
        let any = Callee::Adjunction { label, is_obligatory, only: None };
        let only = allowed.map(|allowed| {
            self.members(&any).iter().copied().filter(|tree| allowed.contains(tree)).collect()
        });
        let callee = Callee::Adjunction { label, is_obligatory, only };
        match node.kind {
            NodeKind::Substitution => Some(Callee::Substitution(label)),
            NodeKind::Inner | NodeKind::Anchor | NodeKind::Word | NodeKind::Sisters => {
                (is_obligatory || !self.members(&callee).is_empty()).then_some(callee)
            }
            NodeKind::Foot | NodeKind::Empty => None,
        }
    }

    fn layouts_of(
        &self,
        host: &'a Tree,
        is_placed: &mut [bool],
    ) -> Result<Vec<Layout<'a>>, Diagnostic> {
        let too_many = || {
            let message = format!(
                "sets can attach to `{}` in more than {MOST_LAYOUTS} ways, which is the limit",
                host.name.text
            );
            Diagnostic::error(message)
                .at(host.name.place.clone())
                .hint("close some of its nodes to adjunction")
        };
        let allowed =
            host.nodes.iter().map(|node| self.allowed(node)).collect::<Result<Vec<_>, _>>()?;
        let mut placements: BTreeMap<Vec<usize>, Vec<usize>> = BTreeMap::new();
        for &set in &self.sets {
            for nodes in self.placements(host, &allowed, set).ok_or_else(too_many)? {
                placements.entry(nodes).or_default().push(set);
                is_placed[set] = true;
            }
        }
        let takes = |layout: &Layout<'_>, node: &usize| {
            layout.iter().any(|(nodes, _)| nodes.contains(node))
        };
        let mut layouts = vec![Layout::new()];
        for (nodes, sets) in &placements {
            let free =
                layouts.iter().filter(|layout| !nodes.iter().any(|node| takes(layout, node)));
            let more: Vec<Layout<'a>> = free
                .map(|layout| {
                    [&layout[..], &[(nodes.clone(), Callee::Sets(sets.clone()))]].concat()
                })
                .collect();
            layouts.extend(more);
            if layouts.len() > MOST_LAYOUTS {
                return Err(too_many());
            }
        }
        let plain: Vec<_> = host
            .nodes
            .iter()
            .zip(&allowed)
            .map(|(node, allowed)| self.plain_callee(node, allowed.as_ref()))
            .collect();
        layouts.retain_mut(|layout| {
            for (node, callee) in plain.iter().enumerate() {
                let Some(callee) = callee.as_ref().filter(|_| !takes(layout, &node)) else {
                    continue;
                };
                // Where only a set can fill a node, it has to.
                if self.members(callee).is_empty()
                    && placements.keys().any(|nodes| nodes.contains(&node))
                {
                    return false;
                }
                layout.push((vec![node], callee.clone()));
            }
            layout.sort();
            true
        });
        Ok(layouts)
    }

    /// Each way to give the components of a set nodes of their own. `None` if there are too many.
    fn placements(
        &self,
        host: &Tree,
        allowed: &[Option<Vec<usize>>],
        set: usize,
    ) -> Option<Vec<Vec<usize>>> {
        let fits = |component: &Component<'_>, node: usize| {
            let has_kind = match host.nodes[node].kind {
                NodeKind::Substitution => !component.is_auxiliary(),
                NodeKind::Inner | NodeKind::Anchor | NodeKind::Word | NodeKind::Sisters => {
                    component.is_auxiliary()
                        && allowed[node].as_ref().is_none_or(|trees| trees.contains(&set))
                }
                NodeKind::Foot | NodeKind::Empty => false,
            };
            has_kind && host.nodes[node].label == component.root().label
        };
        let tree_of =
            |node: usize| host.components().filter(|component| component.offset <= node).count();
        let is_local = |nodes: &[usize], node: usize| {
            !self.tag.trees[set].is_tree_local
                || nodes.first().is_none_or(|&first| tree_of(first) == tree_of(node))
        };
        let mut partial = vec![Vec::new()];
        for component in self.tag.trees[set].components() {
            let longer = |nodes: &Vec<usize>| {
                let free = (0..host.nodes.len()).filter(|node| !nodes.contains(node));
                free.filter(|&node| fits(&component, node) && is_local(nodes, node))
                    .map(|node| [&nodes[..], &[node]].concat())
                    .collect::<Vec<_>>()
            };
            partial = partial.iter().flat_map(longer).take(MOST_LAYOUTS + 1).collect();
            if partial.len() > MOST_LAYOUTS {
                return None;
            }
        }
        Some(partial)
    }
}
