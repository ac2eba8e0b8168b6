//! TIGER-XML: terminals in order, and nonterminals with edges to their children.

use rustc_hash::FxHashMap;

use super::draft::Draft;
use super::element::Element;
use super::fields::unless;
use super::input::Read;
use super::remarks::{Remark, Remarks};
use crate::{Node, Word};

pub fn sentence(elements: &[Element], remarks: &mut Remarks) -> Read {
    let mut draft = Draft::new(elements[0].line);
    draft.tree.id = elements[0].value(&["id"]).into();
    let value = |element: &Element, names: &[&str]| unless("--", element.value(names));
    let mut by_id = FxHashMap::default();
    let mut entries = vec![None; elements.len()];
    for (index, element) in elements.iter().enumerate() {
        let word = match &element.name[..] {
            "t" => Some(Word {
                lemma: value(element, &["lemma"]),
                ..Word::new(element.required("word")?)
            }),
            "nt" => None,
            _ => continue,
        };
        let mut node = Node::new(value(element, &["pos", "cat"]), None);
        node.morphology = value(element, &["morph"]);
        let entry = draft.add(node, word.map(|word| (index, word)), element.line)?;
        let id = element.required("id")?;
        if by_id.insert(id, entry).is_some() {
            return Err(element.error(format!("another node has the id `{id}`")));
        }
        entries[index] = Some(entry);
    }
    for edge in elements.iter().filter(|element| ["edge", "secedge"].contains(&&element.name[..])) {
        let id = edge.required("idref")?;
        let target =
            *by_id.get(id).ok_or_else(|| edge.error(format!("no node has the id `{id}`")))?;
        let owner = edge.parent.and_then(|parent| entries[parent]);
        let owner = owner.ok_or_else(|| edge.error("this edge stands in no node".into()))?;
        let label = value(edge, &["label"]);
        if edge.name == "secedge" {
            // It stands in the child, unless it can only be meant the other way.
            let (child, parent) = if draft.entries[target].word.is_some() {
                (target, owner)
            } else {
                (owner, target)
            };
            if draft.entries[parent].word.is_none() {
                draft.entries[child].node.secondary.push((label, parent));
            } else {
                remarks.add(Remark::EdgeBetweenWords, edge.line, id);
            }
        } else if draft.entries[owner].word.is_some() {
            return Err(edge.error("this edge stands in a terminal".into()));
        } else if draft.entries[target].node.parent.replace(owner).is_some() {
            return Err(edge.error(format!("`{id}` has a parent already")));
        } else {
            draft.entries[target].node.edge = label;
        }
    }
    draft.root = draft.entries.iter().position(|entry| {
        entry.word.is_none() && entry.node.parent.is_none() && entry.node.label == "VROOT"
    });
    // As in the export format, where it has no name.
    draft.root.into_iter().for_each(|root| draft.entries[root].node.label = crate::ROOT.into());
    draft.finish(remarks)
}
