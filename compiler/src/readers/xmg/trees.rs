//! The trees and tree sets of an XMG grammar.

use std::collections::{BTreeMap, BTreeSet};

use rangeguide_runtime::features::graph::Cell;
use rangeguide_runtime::model::frames::Frame;
use rangeguide_runtime::model::tag::NodeKind;

use super::frames::{self, Classes};
use super::sisters;
use super::xml::{self, Element};
use crate::tag::{self, Adjunction, FeatureBuilder, Name, Node, Tag, Tally, Tree};
use rangeguide_text::diagnostics::Diagnostic;

/// The trees of each family.
pub type Families<'a> = BTreeMap<&'a str, Vec<Member>>;

pub struct Member {
    /// Its place among the trees, and among the groups.
    pub tree: usize,
    /// The place, among its anchors, of the one that the lemma itself fills.
    pub anchor: Option<usize>,
    /// The interface alone, frozen.
    pub interface: Vec<u32>,
}

/// A grammar with such a node needs a lexicon.
pub fn first_anchor(within: Element<'_>) -> Option<Element<'_>> {
    within.descendants("node").find(|node| is_main_anchor(node.attribute("type")))
}

fn is_main_anchor(kind: Option<&str>) -> bool {
    matches!(kind, Some("anchor" | "nadjanc"))
}

/// `selected` has the families that lemmas name, if the grammar has a lexicon. A metagrammar often
/// writes out its helper classes too, which are fragments of trees and must take no part.
pub fn read<'a>(
    grammar: Element<'a>,
    selected: Option<&BTreeSet<&str>>,
    classes: &Classes<'_>,
    tag: &mut Tag,
    errors: &mut Vec<Diagnostic>,
) -> Families<'a> {
    let (mut families, mut treeless, mut helpers) =
        (Families::new(), Tally::default(), Tally::default());
    for (number, (owner, entries)) in owners(grammar).enumerate() {
        let family = family_of(&entries);
        let name = Name { text: name_of(owner, family, number), place: owner.place() };
        if owner.descendants("node").next().is_none() {
            if classes.named(family).is_empty() {
                treeless.add(&name.text, &name.place);
            }
            continue;
        }
        let is_selected = selected.is_none_or(|selected| selected.contains(family));
        let read = tree(owner, name.clone(), &entries, &mut tag.features);
        tag.features.abandon();
        match read {
            Ok(read) if selected.is_none() || read.takes_part(is_selected) => {
                families.entry(family).or_default().push(read.add_to(tag));
            }
            Err(error) if is_selected => errors.push(error),
            _ => helpers.add(&name.text, &name.place),
        }
    }
    let mut no_leaves = Tally::default();
    for node in grammar.descendants("node").filter(|node| node.child("node").is_some()) {
        let mark = node.attribute("type").filter(|mark| !["std", "nadj", "star"].contains(mark));
        mark.into_iter().for_each(|mark| no_leaves.add(mark, &node.place()));
    }
    tag.warnings.extend(no_leaves.warning(
        "node has children, and so is an inner one in spite of its type",
        "nodes have children, and so are inner ones in spite of their types",
    ));
    for (name, members) in &families {
        tag.add_group(name, members.iter().map(|member| member.tree).collect());
    }
    tag.warnings.extend(treeless.warning("entry has no tree", "entries have no tree"));
    tag.warnings.extend(helpers.warning(
        "entry that no lemma can select is left out",
        "entries that no lemma can select are left out",
    ));
    families
}

/// Each entry that stands alone, and each set with its entries.
fn owners(grammar: Element<'_>) -> impl Iterator<Item = (Element<'_>, Vec<Element<'_>>)> {
    let is_alone = |entry: &Element<'_>| {
        entry.parent().is_none_or(|parent| !["mcset", "hierarchy"].contains(&parent.name()))
    };
    let alone = grammar.descendants("entry").filter(is_alone).map(|entry| (entry, vec![entry]));
    alone.chain(grammar.descendants("mcset").map(|set| (set, set.children("entry").collect())))
}

/// In a set it is the anchored entry that the lexicon asks for.
fn family_of<'a>(entries: &[Element<'a>]) -> &'a str {
    let is_anchored = |entry: &&Element<'_>| {
        entry.attribute("type") == Some("anc") || first_anchor(**entry).is_some()
    };
    let mut in_order = entries.iter().filter(is_anchored).chain(entries);
    in_order.find_map(|entry| entry.child("family")).map_or("", Element::text)
}

/// One without a name is called as XMG would call it.
fn name_of(owner: Element<'_>, family: &str, number: usize) -> String {
    let written = owner.attribute("id").or(owner.attribute("name"));
    let of_tree = || owner.descendants("tree").find_map(|tree| tree.attribute("id"));
    let stem = if family.is_empty() { "tree" } else { family };
    written.or_else(of_tree).map_or_else(|| format!("{stem}_{number}"), Into::into)
}

struct Read {
    tree: Tree,
    anchor: Option<usize>,
    frame: Frame,
}

impl Read {
    /// In a grammar with a lexicon. An anchored tree that no lemma selects does no harm, and stays
    /// so that it can be looked at.
    fn takes_part(&self, is_selected: bool) -> bool {
        let has_word = self.tree.nodes.iter().any(|node| node.kind == NodeKind::Word);
        match self.anchor {
            Some(_) => is_selected || self.tree.fault().is_none(),
            None => is_selected && has_word,
        }
    }

    fn add_to(self, tag: &mut Tag) -> Member {
        let cells = tag.features.copy(&self.tree.structures);
        let interface = tag.features.finish(&cells[cells.len() - 1..]).unwrap_or_default();
        tag.frames.set_of_tree(tag.trees.len(), self.frame);
        let tree = tag.add_group(&self.tree.name.text, vec![tag.trees.len()]);
        tag.trees.push(self.tree);
        Member { tree, anchor: self.anchor, interface }
    }
}

fn tree(
    owner: Element<'_>,
    name: Name,
    entries: &[Element<'_>],
    builder: &mut FeatureBuilder,
) -> Result<Read, Diagnostic> {
    let locality = owner.attribute("locality").or(owner.attribute("type"));
    if matches!(locality, Some("non-local" | "nonlocal")) {
        return Err(tag::non_local(&name));
    }
    let mut growing = Growing { builder, nodes: Vec::new(), cells: Vec::new(), anchor: None };
    let interface = growing.builder.structure();
    for entry in entries {
        for root in entry.children("tree").flat_map(|tree| tree.children("node")) {
            growing.add(root, growing.nodes.len())?;
        }
        let of_entry = xml::structure_in(entry.child("interface"), growing.builder);
        growing.builder.unify(interface, of_entry);
    }
    let Growing { nodes, mut cells, anchor, .. } = growing;
    if nodes.is_empty() {
        return Err(owner.error(format!("the nodes of `{}` stand in no `tree`", name.text)));
    }
    let frame = frames::read(entries, interface, frames::OF_TREE, builder)?;
    cells.push(interface);
    let impossible =
        |fault| owner.error(format!("the features of `{}` are impossible: {fault}", name.text));
    let structures = builder.finish(&cells).map_err(impossible)?;
    let semantics = entries.iter().map(|&entry| xml::semantics(entry)).collect();
    let is_tree_local = locality == Some("tree-local");
    let tree = Tree { is_tree_local, semantics, ..Tree::new(name, nodes, structures) };
    Ok(Read { tree, anchor, frame })
}

struct Growing<'a> {
    builder: &'a mut FeatureBuilder,
    nodes: Vec<Node>,
    /// The top and the bottom of each.
    cells: Vec<Cell>,
    anchor: Option<usize>,
}

/// The value of a feature of a node, which may also stand in its `top` or its `bot`.
fn atom_in<'a>(structure: Option<Element<'a>>, name: &str) -> Option<&'a str> {
    let outer = structure.into_iter().flat_map(Element::features);
    let halves =
        outer.filter(|(feature, _)| ["top", "bot"].contains(feature)).map(|(_, half)| half);
    let mut features = structure.into_iter().chain(halves).flat_map(Element::features);
    features.find_map(|(feature, value)| value.attribute("value").filter(|_| feature == name))
}

fn kind_of(element: Element<'_>, is_root: bool, is_silent: bool) -> Result<NodeKind, Diagnostic> {
    let (mark, has_children) =
        (element.attribute("type").unwrap_or("std"), element.child("node").is_some());
    let kind = match mark {
        "star" if is_root && has_children => return Ok(NodeKind::Sisters),
        "star" => return Err(element.error("only a root with children can be a `star`".into())),
        "std" | "nadj" | "subst" => NodeKind::Substitution,
        "anchor" | "nadjanc" | "coanchor" | "nadjcoanc" => NodeKind::Anchor,
        "foot" => NodeKind::Foot,
        "lex" | "flex" if is_silent => NodeKind::Empty,
        "lex" | "flex" => NodeKind::Word,
        other => return Err(element.error(format!("`{other}` is no type of node"))),
    };
    Ok(if has_children { NodeKind::Inner } else { kind })
}

impl Growing<'_> {
    fn add(&mut self, element: Element<'_>, parent: usize) -> Result<(), Diagnostic> {
        let (index, place, mark) = (self.nodes.len(), element.place(), element.attribute("type"));
        tag::check_size(&self.nodes, &place)?;
        let structure = element.child("narg").and_then(|argument| argument.child("fs"));
        let atom = |name| atom_in(structure, name);
        let kind = kind_of(element, parent == index, atom("phon") == Some("e"))?;
        let label = match kind {
            NodeKind::Empty => Some("ε"),
            NodeKind::Word => atom("phon")
                .or(atom("lex"))
                .or(element.attribute("value"))
                .or(atom("cat"))
                .or(element.attribute("name")),
            _ => atom("cat"),
        };
        let label = label
            .ok_or_else(|| element.error("this node needs a single atom as its `cat`".into()))?;
        let is_closed = kind == NodeKind::Word || mark.is_some_and(|mark| mark.starts_with("nadj"));
        let adjunction = if is_closed { Adjunction::null() } else { Adjunction::default() };
        let name = element.attribute("name").map_or_else(|| format!("{label}{index}"), Into::into);
        let label =
            if kind == NodeKind::Sisters { sisters::label_under(label) } else { label.into() };
        if kind == NodeKind::Anchor && is_main_anchor(mark) {
            let before = self.nodes.iter().filter(|node| node.kind == NodeKind::Anchor).count();
            self.anchor.get_or_insert(before);
        }
        self.nodes.push(Node { label, name, kind, adjunction, parent, place });
        self.add_halves(structure);
        element.children("node").try_for_each(|child| self.add(child, index))?;
        if kind == NodeKind::Sisters {
            // The root stands for the node that gets the daughters, and so does the foot.
            let (top, bottom) = (self.cells[2 * index], self.cells[2 * index + 1]);
            self.builder.unify(top, bottom);
            self.nodes.push(sisters::foot_of(&self.nodes[index]));
            self.cells.extend([top; 2]);
        }
        Ok(())
    }

    /// A feature outside `top` and `bot` belongs to each of them that does not have it itself.
    fn add_halves(&mut self, structure: Option<Element<'_>>) {
        let (top, bottom) = (self.builder.structure(), self.builder.structure());
        let features = || structure.into_iter().flat_map(Element::features);
        let halves = [("top", top), ("bot", bottom)].map(|(key, half)| {
            let inner =
                features().filter(|(name, _)| *name == key).flat_map(|(_, fs)| fs.features());
            (half, inner.map(|(name, _)| name).collect::<BTreeSet<_>>())
        });
        for (name, value) in features() {
            let value = value.value(self.builder);
            let lacking = halves.iter().filter(|(_, names)| !names.contains(name));
            let slots = match name {
                "top" => vec![top],
                "bot" => vec![bottom],
                _ => lacking.map(|(half, _)| self.builder.feature(*half, name)).collect(),
            };
            slots.into_iter().for_each(|slot| self.builder.unify(slot, value));
        }
        self.cells.extend([top, bottom]);
    }
}
