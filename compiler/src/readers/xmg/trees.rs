//! The trees and tree sets of an XMG grammar.

use std::collections::{BTreeMap, BTreeSet};

use rangeguide_runtime::features::graph::Cell;
use rangeguide_runtime::model::tag::NodeKind;

use super::xml::{self, Element};
use crate::tag::{self, Adjunction, FeatureBuilder, Name, Node, Tag, Tree};
use rangeguide_text::diagnostics::{Diagnostic, Diagnostics};

/// The trees of each family.
pub type Families<'a> = BTreeMap<&'a str, Vec<Member>>;

pub struct Member {
    /// Its place among the trees, and among the groups.
    pub tree: usize,
    /// The node that the lemma itself anchors.
    pub anchor: Option<usize>,
    /// The interface alone, frozen.
    pub interface: Vec<u32>,
}

/// A tree with an error is left out.
pub fn read<'a>(grammar: Element<'a>, tag: &mut Tag, errors: &mut Vec<Diagnostic>) -> Families<'a> {
    let mut families = Families::new();
    let in_set =
        |entry: &Element<'_>| entry.parent().is_some_and(|parent| parent.name() == "mcset");
    let alone = grammar
        .descendants("entry")
        .filter(|entry| !in_set(entry))
        .map(|entry| (entry, vec![entry]));
    for (owner, entries) in
        alone.chain(grammar.descendants("mcset").map(|set| (set, set.children("entry").collect())))
    {
        let read = tree(owner, &entries, &mut tag.features);
        let Some((tree, anchor)) = Diagnostics::gather(errors, read) else {
            tag.features.abandon();
            continue;
        };
        let cells = tag.features.copy(&tree.structures);
        let interface = tag.features.finish(&cells[cells.len() - 1..]).unwrap_or_default();
        let member = Member {
            tree: tag.add_group(&tree.name.text, vec![tag.trees.len()]),
            anchor,
            interface,
        };
        // In a set it is the anchored entry that the lexicon asks for.
        let is_anchored = |entry: &&Element<'_>| {
            entry.attribute("type") == Some("anc")
                || entry.descendants("node").any(|node| is_main_anchor(node.attribute("type")))
        };
        let family = entries
            .iter()
            .filter(is_anchored)
            .chain(&entries)
            .find_map(|entry| entry.child("family"));
        families.entry(family.map_or("", Element::text)).or_default().push(member);
        tag.trees.push(tree);
    }
    for (name, members) in &families {
        tag.add_group(name, members.iter().map(|member| member.tree).collect());
    }
    families
}

fn is_main_anchor(kind: Option<&str>) -> bool {
    matches!(kind, Some("anchor" | "nadjanc"))
}

fn tree(
    owner: Element<'_>,
    entries: &[Element<'_>],
    builder: &mut FeatureBuilder,
) -> Result<(Tree, Option<usize>), Diagnostic> {
    let text = owner.attribute("id").map_or_else(|| owner.required("name"), Ok)?.into();
    let name = Name { text, place: owner.place() };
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
        let own = xml::structure_in(entry.child("interface"), growing.builder);
        growing.builder.unify(interface, own);
    }
    let Growing { nodes, mut cells, anchor, .. } = growing;
    if nodes.is_empty() {
        return Err(owner.error(format!("`{}` has no tree", name.text)));
    }
    cells.push(interface);
    let impossible =
        |fault| owner.error(format!("the features of `{}` are impossible: {fault}", name.text));
    let structures = builder.finish(&cells).map_err(impossible)?;
    let semantics = entries.iter().map(|&entry| xml::semantics(entry)).collect();
    Ok((
        Tree {
            is_tree_local: locality == Some("tree-local"),
            semantics,
            ..Tree::new(name, nodes, structures)
        },
        anchor,
    ))
}

struct Growing<'a> {
    builder: &'a mut FeatureBuilder,
    nodes: Vec<Node>,
    /// The top and the bottom of each.
    cells: Vec<Cell>,
    anchor: Option<usize>,
}

impl Growing<'_> {
    fn add(&mut self, element: Element<'_>, parent: usize) -> Result<(), Diagnostic> {
        let (index, place, mark) = (self.nodes.len(), element.place(), element.attribute("type"));
        tag::check_size(&self.nodes, &place)?;
        let structure = element.child("narg").and_then(|argument| argument.child("fs"));
        let atom = |name: &str| {
            let halves = structure
                .into_iter()
                .flat_map(Element::features)
                .filter(|(own, _)| ["top", "bot"].contains(own));
            let mut features = structure
                .into_iter()
                .chain(halves.map(|(_, half)| half))
                .flat_map(Element::features);
            features.find_map(|(own, value)| value.attribute("value").filter(|_| own == name))
        };
        let kind = match mark.unwrap_or("std") {
            _ if element.child("node").is_some() => NodeKind::Inner,
            "anchor" | "nadjanc" | "coanchor" | "nadjcoanc" => NodeKind::Anchor,
            "subst" => NodeKind::Substitution,
            "foot" => NodeKind::Foot,
            "lex" | "flex" if atom("phon") == Some("e") => NodeKind::Empty,
            "lex" | "flex" => NodeKind::Word,
            "std" | "nadj" => NodeKind::Inner,
            other => return Err(element.error(format!("`{other}` is no type of node"))),
        };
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
        let adjunction =
            if kind == NodeKind::Word || mark.is_some_and(|mark| mark.starts_with("nadj")) {
                Adjunction::null()
            } else {
                Adjunction::default()
            };
        let name = element.attribute("name").map_or_else(|| format!("{label}{index}"), Into::into);
        self.nodes.push(Node { label: label.into(), name, kind, adjunction, parent, place });
        self.anchor =
            self.anchor.or((kind == NodeKind::Anchor && is_main_anchor(mark)).then_some(index));
        self.add_halves(structure);
        element.children("node").try_for_each(|child| self.add(child, index))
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
            let lacking = halves.iter().filter(|(_, own)| !own.contains(name));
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
