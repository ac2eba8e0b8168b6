//! Typed feature structures, which may be cyclic, and their closure under the constraints on types.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::frames::{Condition, FALSE, Frames, Rule};

pub type Node = u32;

/// Constraints that add so many nodes to one frame are taken to add them for ever.
const MOST_NODES_ADDED: usize = 2000;

pub enum Fault {
    Clash(String),
    Endless,
}

#[derive(Default)]
pub struct Content<'a> {
    pub types: BTreeSet<&'a str>,
    /// It is one of these, unless there are none.
    pub atoms: BTreeSet<&'a str>,
    pub attributes: BTreeMap<&'a str, Node>,
}

#[derive(Default)]
pub struct TypedGraph<'a> {
    /// The node that each has been merged into, or itself.
    parents: Vec<Node>,
    contents: Vec<Content<'a>>,
    /// How often anything has been added or merged.
    changes: usize,
}

fn listed(names: impl IntoIterator<Item = impl AsRef<str>>, separator: &str) -> String {
    let quoted = names.into_iter().map(|name| format!("`{}`", name.as_ref()));
    quoted.collect::<Vec<_>>().join(separator)
}

impl<'a> TypedGraph<'a> {
    /// Returns the first.
    pub fn add_nodes(&mut self, count: u32) -> Node {
        let first = self.parents.len() as Node;
        self.parents.extend(first..first + count);
        self.contents.resize_with(self.parents.len(), Content::default);
        first
    }

    /// The node that stands for all that this one has been merged with.
    pub fn find(&self, mut node: Node) -> Node {
        while self.parents[node as usize] != node {
            node = self.parents[node as usize];
        }
        node
    }

    pub fn content(&self, node: Node) -> &Content<'a> {
        &self.contents[self.find(node) as usize]
    }

    /// Makes a change, after which the node must not be both an atom and a structure.
    fn change(&mut self, node: Node, edit: impl FnOnce(&mut Content<'a>)) -> Result<(), Fault> {
        let node = self.find(node) as usize;
        let content = &mut self.contents[node];
        edit(content);
        self.changes += 1;
        match content.types.first().or(content.attributes.keys().next()) {
            Some(name) if !content.atoms.is_empty() => {
                let atoms = listed(&content.atoms, " or ");
                Err(Fault::Clash(format!("the atom {atoms} cannot be a frame with `{name}`")))
            }
            _ => Ok(()),
        }
    }

    pub fn add_type(&mut self, node: Node, name: &'a str) -> Result<(), Fault> {
        if self.content(node).types.contains(name) {
            return Ok(());
        }
        self.change(node, |content| _ = content.types.insert(name))
    }

    pub fn set_atom(&mut self, node: Node, atoms: BTreeSet<&'a str>) -> Result<(), Fault> {
        let before = &self.content(node).atoms;
        let common = if before.is_empty() { atoms.clone() } else { before & &atoms };
        if atoms.is_empty() || common == *before {
            return Ok(());
        }
        if common.is_empty() {
            let (one, other) = (listed(before, " or "), listed(atoms, " or "));
            return Err(Fault::Clash(format!("one value would be both {one} and {other}")));
        }
        self.change(node, |content| content.atoms = common)
    }

    pub fn follow_or_add(&mut self, node: Node, attribute: &'a str) -> Result<Node, Fault> {
        if let Some(&value) = self.content(node).attributes.get(attribute) {
            return Ok(value);
        }
        let value = self.add_nodes(1);
        self.change(node, |content| _ = content.attributes.insert(attribute, value)).map(|()| value)
    }

    pub fn merge(&mut self, one: Node, other: Node) -> Result<(), Fault> {
        let mut pairs = vec![(one, other)];
        while let Some((one, other)) = pairs.pop() {
            let (one, other) = (self.find(one), self.find(other));
            if one == other {
                continue;
            }
            let (kept, merged) = (one.min(other), one.max(other));
            self.parents[merged as usize] = kept;
            let Content { types, atoms, attributes } =
                std::mem::take(&mut self.contents[merged as usize]);
            self.change(kept, |content| {
                content.types.extend(types);
                for (name, value) in attributes {
                    pairs.push((*content.attributes.entry(name).or_insert(value), value));
                }
            })?;
            self.set_atom(kept, atoms)?;
        }
        Ok(())
    }

    /// Applies the rules to every node until nothing changes.
    pub fn close(&mut self, frames: &'a Frames) -> Result<(), Fault> {
        let most_nodes = self.parents.len() + MOST_NODES_ADDED;
        loop {
            let (before, mut node) = (self.changes, 0);
            while (node as usize) < self.parents.len() {
                if self.parents.len() > most_nodes {
                    return Err(Fault::Endless);
                }
                let Content { types, attributes, .. } = &self.contents[node as usize];
                if !types.is_empty() || !attributes.is_empty() {
                    self.complete_types(node, &frames.combinations)?;
                    frames.rules.iter().try_for_each(|rule| self.apply(rule, node))?;
                }
                node += 1;
            }
            if self.changes == before {
                return Ok(());
            }
        }
    }

    /// Gives a node the smallest combination of types that has all of its own.
    fn complete_types(&mut self, node: Node, combinations: &'a [Vec<String>]) -> Result<(), Fault> {
        let types = &self.content(node).types;
        if combinations.is_empty() || types.is_empty() {
            return Ok(());
        }
        let has_all = |all: &&Vec<String>| types.iter().all(|name| all.iter().any(|it| it == name));
        let smallest = combinations.iter().find(has_all);
        let smallest = smallest
            .ok_or_else(|| Fault::Clash(format!("nothing is {}", listed(types, " and "))))?;
        smallest.iter().try_for_each(|name| self.add_type(node, name))
    }

    fn apply(&mut self, rule: &'a Rule, node: Node) -> Result<(), Fault> {
        if !rule.conditions.iter().all(|condition| self.holds(condition, node)) {
            return Ok(());
        }
        for consequence in &rule.consequences {
            match consequence {
                Condition::Type { name, .. } if name == FALSE => {
                    return Err(self.forbidden(rule, node));
                }
                Condition::Type { path, name } => {
                    let end = self.make_path(node, path)?;
                    self.add_type(end, name)?;
                }
                Condition::Atom { path, name } => {
                    let end = self.make_path(node, path)?;
                    self.set_atom(end, [name.as_str()].into())?;
                }
                Condition::Same { path, other } => {
                    let ends = (self.make_path(node, path)?, self.make_path(node, other)?);
                    self.merge(ends.0, ends.1)?;
                }
            }
        }
        Ok(())
    }

    fn forbidden(&self, rule: &Rule, node: Node) -> Fault {
        let describe = |condition: &Condition| match condition {
            Condition::Type { path, name } | Condition::Atom { path, name } if path.is_empty() => {
                name.clone()
            }
            Condition::Type { path, name } | Condition::Atom { path, name } => {
                format!("{}: {name}", path.join(" "))
            }
            Condition::Same { path, other } if path == other => path.join(" "),
            Condition::Same { path, other } => format!("{} = {}", path.join(" "), other.join(" ")),
        };
        let (node, mut roles) = (self.find(node), BTreeSet::new());
        for content in &self.contents {
            let leading_here =
                content.attributes.iter().filter(|(_, value)| self.find(**value) == node);
            roles.extend(leading_here.map(|(name, _)| *name));
        }
        let what = if roles.is_empty() {
            "a frame".into()
        } else {
            format!("the {}", listed(roles, " and "))
        };
        Fault::Clash(format!(
            "{what} cannot be {}",
            listed(rule.conditions.iter().map(describe), " and ")
        ))
    }

    fn holds(&self, condition: &Condition, node: Node) -> bool {
        let end = |path: &[String]| {
            let step =
                |node, name: &String| self.content(node).attributes.get(name.as_str()).copied();
            path.iter().try_fold(node, step).map(|end| self.find(end))
        };
        match condition {
            Condition::Type { path, name } => {
                end(path).is_some_and(|end| self.content(end).types.contains(name.as_str()))
            }
            Condition::Atom { path, name } => {
                end(path).is_some_and(|end| self.content(end).atoms.iter().eq([&name.as_str()]))
            }
            Condition::Same { path, other } => end(path).is_some() && end(path) == end(other),
        }
    }

    fn make_path(&mut self, node: Node, path: &'a [String]) -> Result<Node, Fault> {
        path.iter().try_fold(node, |node, name| self.follow_or_add(node, name))
    }
}
