//! Alpino's XML: nested nodes, of which the words have their positions.

use rustc_hash::FxHashMap;

use super::draft::Draft;
use super::element::Element;
use super::fields::unless;
use super::input::Read;
use super::remarks::Remarks;
use crate::{Node, ROOT, Word};

pub fn sentence(elements: &[Element], remarks: &mut Remarks) -> Read {
    let mut draft = Draft::new(elements[0].line);
    draft.tree.id = elements[0].value(&["id"]).into();
    let mut entries = vec![None; elements.len()];
    let mut by_index = FxHashMap::default();
    // A node with nothing but an index is a secondary edge to the node that has it too.
    let mut copies = Vec::new();
    for (at, element) in elements.iter().enumerate() {
        match &element.name[..] {
            "sentence" if draft.tree.id.is_empty() => {
                draft.tree.id = element.value(&["sentid"]).into()
            }
            "comment" => draft.tree.comments.push(element.text.trim().into()),
            _ => {}
        }
        if element.name != "node" {
            continue;
        }
        let parent: Option<usize> = element.parent.and_then(|parent| entries[parent]);
        if parent.is_some_and(|parent| draft.entries[parent].word.is_some()) {
            return Err(element.error("this node stands inside a word".into()));
        }
        let [category, form, index] = ["cat", "word", "index"].map(|name| element.value(&[name]));
        let edge = unless("--", element.value(&["rel"]));
        let (mut node, word) = if !form.is_empty() {
            let begin = element.required("begin")?;
            let position =
                begin.parse().map_err(|_| element.error(format!("`{begin}` is no position")))?;
            let word = Word { lemma: element.value(&["lemma", "root"]).into(), ..Word::new(form) };
            let morphology = element.value(&["postag", "frame"]).into();
            (
                Node { morphology, ..Node::new(element.value(&["pt", "pos"]), parent) },
                Some((position, word)),
            )
        } else if category.is_empty() && !index.is_empty() {
            copies.push((element, edge, parent));
            continue;
        } else {
            // In capitals, as the treebank has them in the export format.
            (Node::new(element.required("cat")?.to_uppercase(), parent), None)
        };
        let is_root =
            parent.is_none() && category == "top" && word.is_none() && draft.root.is_none();
        if is_root {
            (node.label, draft.root) = (ROOT.into(), Some(draft.entries.len()));
        } else {
            node.edge = edge;
        }
        let entry = draft.add(node, word, element.line)?;
        entries[at] = Some(entry);
        by_index.insert(index, entry);
    }
    for (element, edge, parent) in copies {
        let index = element.value(&["index"]);
        let original = by_index.get(index);
        let original = original
            .ok_or_else(|| element.error(format!("no word or phrase has the index {index}")))?;
        draft.entries[*original].node.secondary.extend(parent.map(|parent| (edge, parent)));
    }
    draft.finish(remarks)
}
