//! A TAG as plain data. It prints in the text format.

use std::fmt;

pub type Structure = Vec<(char, Value)>;

#[derive(Clone)]
pub enum Value {
    OneOf(Vec<char>),
    Variable(char),
    Nested(Structure),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Inner,
    Anchor,
    Substitution,
    Foot,
    Word,
    Empty,
}

/// Trees and families are known by their numbers.
#[derive(Clone, Copy)]
pub enum Group {
    Tree(usize),
    Family(usize),
}

pub struct Node {
    pub label: char,
    pub kind: Kind,
    pub parent: Option<usize>,
    pub is_obligatory: bool,
    /// All that may adjoin. `None` allows anything.
    pub only: Option<Vec<Group>>,
    pub top: Structure,
    pub bottom: Structure,
}

/// A tree or, with several roots, a set. Its nodes are in preorder.
#[derive(Default)]
pub struct Elementary {
    pub nodes: Vec<Node>,
    pub is_tree_local: bool,
}

pub struct Entry {
    pub word: char,
    pub group: Group,
    pub features: Structure,
}

/// It starts at `S`.
#[derive(Default)]
pub struct Grammar {
    pub trees: Vec<Elementary>,
    pub families: Vec<Vec<usize>>,
    pub entries: Vec<Entry>,
    pub start: Structure,
}

impl Elementary {
    pub fn children(&self, parent: Option<usize>) -> Vec<usize> {
        (0..self.nodes.len()).filter(|&node| self.nodes[node].parent == parent).collect()
    }

    pub fn roots(&self) -> Vec<usize> {
        self.children(None)
    }

    pub fn root_of(&self, node: usize) -> usize {
        self.nodes[node].parent.map_or(node, |parent| self.root_of(parent))
    }

    pub fn count(&self, kind: Kind) -> usize {
        self.nodes.iter().filter(|node| node.kind == kind).count()
    }

    pub fn has_foot_under(&self, root: usize) -> bool {
        (0..self.nodes.len()).any(|n| self.nodes[n].kind == Kind::Foot && self.root_of(n) == root)
    }

    pub fn can_start(&self) -> bool {
        self.roots().len() == 1 && self.nodes[0].label == 'S' && !self.has_foot_under(0)
    }

    fn spell(&self, index: usize) -> String {
        let Node { label, kind, is_obligatory, only, top, bottom, .. } = &self.nodes[index];
        let mark = match kind {
            Kind::Word | Kind::Empty => return format!("'{label}'"),
            Kind::Inner => "",
            Kind::Anchor => "+",
            Kind::Substitution => "!",
            Kind::Foot => "*",
        };
        let constraint = match (is_obligatory, only.as_deref()) {
            (false, None) => String::new(),
            (false, Some([])) => " @NA".into(),
            (false, Some(groups)) => format!(" @SA({})", joined(groups, ", ")),
            (true, None) => " @OA".into(),
            (true, Some(groups)) => format!(" @OA({})", joined(groups, ", ")),
        };
        let below = if *kind == Kind::Inner { self.block(Some(index)) } else { String::new() };
        format!("{label}{mark}{constraint} {}{}{below}", bracketed(top), bracketed(bottom))
    }

    fn block(&self, parent: Option<usize>) -> String {
        let children = self.children(parent).into_iter().map(|child| self.spell(child));
        format!(" {{ {} }}", joined(children, "  "))
    }
}

impl Grammar {
    pub fn includes(&self, group: Group, tree: usize) -> bool {
        match group {
            Group::Tree(named) => named == tree,
            Group::Family(family) => self.families[family].contains(&tree),
        }
    }

    pub fn entries_for(&self, tree: usize, word: char) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(move |e| e.word == word && self.includes(e.group, tree))
    }

    /// Each way to give every component of the guest a node of its own in the host.
    pub fn placements(&self, guest: usize, host: &Elementary) -> Vec<Vec<usize>> {
        let set = &self.trees[guest];
        let fits = |root: usize, site: &Node| {
            let is_allowed = |only: &Vec<Group>| only.iter().any(|&g| self.includes(g, guest));
            site.label == set.nodes[root].label
                && match site.kind {
                    Kind::Substitution => !set.has_foot_under(root),
                    Kind::Inner | Kind::Anchor => {
                        set.has_foot_under(root) && site.only.as_ref().is_none_or(is_allowed)
                    }
                    Kind::Foot | Kind::Word | Kind::Empty => false,
                }
        };
        let mut placements: Vec<Vec<usize>> = vec![Vec::new()];
        for root in set.roots() {
            for earlier in std::mem::take(&mut placements) {
                let free = (0..host.nodes.len()).filter(|site| !earlier.contains(site));
                let fitting = free.filter(|&site| fits(root, &host.nodes[site]));
                placements.extend(fitting.map(|site| [&earlier[..], &[site]].concat()));
            }
        }
        let in_one_tree = |s: &[usize]| s.iter().all(|&n| host.root_of(n) == host.root_of(s[0]));
        placements.retain(|sites| !set.is_tree_local || in_one_tree(sites));
        placements
    }
}

pub fn joined(parts: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    parts.into_iter().map(|part| part.to_string()).collect::<Vec<_>>().join(separator)
}

fn bracketed(structure: &Structure) -> String {
    let pair = |(feature, value): &(char, Value)| match value {
        Value::OneOf(atoms) => format!("{feature}={}", joined(atoms, "|")),
        Value::Variable(name) => format!("{feature}=?{name}"),
        Value::Nested(inner) => format!("{feature}={}", bracketed(inner)),
    };
    format!("[{}]", joined(structure.iter().map(pair), ", "))
}

impl fmt::Display for Group {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Tree(tree) => write!(out, "t{tree}"),
            Self::Family(family) => write!(out, "<f{family}>"),
        }
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "start: S {}", bracketed(&self.start))?;
        for (number, tree) in self.trees.iter().enumerate() {
            let locality = if tree.is_tree_local { "tree-local" } else { "set-local" };
            match tree.roots()[..] {
                [root] => writeln!(out, "tree t{number}: {}", tree.spell(root))?,
                _ => writeln!(out, "set t{number}: {locality}{}", tree.block(None))?,
            }
        }
        for (number, members) in self.families.iter().enumerate() {
            let members = members.iter().map(|&tree| Group::Tree(tree));
            writeln!(out, "family f{number}: {{ {} }}", joined(members, ", "))?;
        }
        self.entries.iter().try_for_each(|Entry { word, group, features }| {
            writeln!(out, "word '{word}': {group} {}", bracketed(features))
        })
    }
}
