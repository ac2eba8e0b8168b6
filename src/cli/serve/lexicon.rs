//! The elementary trees and the entries of a TAG.

use serde_json::{Value, json};

use crate::inspect::tag::{ShownEntry, ShownTree, Viewer};
use crate::sentence::did_you_mean;
use crate::{Error, Grammar, Tree};

/// A family of XTAG has up to about so many trees.
const MOST_TREES_SHOWN: usize = 60;

/// The entries of a word, and its trees of that name or family, or else of its first one.
pub fn look_up(
    grammar: &Grammar,
    word: &str,
    name: Option<&str>,
    with_features: bool,
) -> Result<Value, Error> {
    let mut viewer = Viewer::new(grammar)?;
    let entries = viewer.entries(word);
    if entries.is_empty() {
        let hint = did_you_mean(grammar, [word]);
        return Err(Error::Input(format!("the grammar has no word \"{word}\"{hint}")));
    }
    let names = || entries.iter().flat_map(|entry| &entry.names);
    let name = names().find(|known| Some(known.as_str()) == name).or(names().next());
    let mut ids = name.and_then(|name| viewer.trees_named(name).ok()).unwrap_or_default();
    ids.retain(|tree| entries.iter().any(|entry| entry.trees.contains(tree)));
    let shown = ids.iter().take(MOST_TREES_SHOWN);
    let trees: Value = shown.map(|&id| pictured(&viewer.tree(id), with_features)).collect();
    Ok(json!({
        "entries": entries.iter().map(entry).collect::<Value>(),
        "name": name,
        "trees": trees,
        "hidden_trees": ids.len().saturating_sub(MOST_TREES_SHOWN),
    }))
}

/// Those of a derivation, in the order of their words. `null` unless the grammar is a TAG.
pub fn elementary_trees(grammar: &Grammar, tree: &Tree, with_features: bool) -> Value {
    let Ok(mut viewer) = Viewer::new(grammar) else { return Value::Null };
    let used = tree.elementary_trees().into_iter().map(|(id, words)| {
        let mut picture = pictured(&viewer.tree(id), with_features);
        picture["words"] = words.into();
        picture
    });
    used.collect()
}

fn pictured(tree: &ShownTree<'_>, with_features: bool) -> Value {
    let diagrams = tree.diagrams(with_features);
    let pictures: Value = diagrams.iter().map(|diagram| diagram.root().to_svg()).collect();
    json!({"name": tree.name, "kind": tree.kind, "pictures": pictures})
}

fn entry(entry: &ShownEntry<'_>) -> Value {
    let equations = entry.asked.iter().flatten().map(|(place, value)| format!("{place} {value}"));
    json!({
        "categories": entry.categories,
        "origin": entry.origin,
        "co_anchors": entry.co_anchors,
        "names": entry.names,
        "features": entry.forms.iter().cloned().chain(equations).collect::<Value>(),
        "is_contradictory": entry.asked.is_none(),
    })
}
