//! `rcg inspect --tree` and `--word`

use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::Format;
use crate::Grammar;
use crate::cli::commands::parse::columns;
use crate::cli::outcome::{Failure, shown};
use crate::inspect::tag::{Asked, ShownEntry, ShownNode, ShownTree, Viewer};
use crate::sentence::did_you_mean;
use crate::text::composed;
use crate::tree::Sheet;

const CONTRADICTORY: &str = "its equations contradict each other";

/// With both a name and a word, only the entries that select one of the named trees are shown.
pub fn show(
    grammar: &Grammar,
    name: Option<&str>,
    word: Option<&str>,
    format: Format,
) -> Result<String, Failure> {
    let mut viewer = Viewer::new(grammar)?;
    let mut ids = name.map_or(Ok(Vec::new()), |name| viewer.trees_named(&composed(name)))?;
    let word = word.map(composed);
    let (word, mut entries) = (word.as_deref(), Vec::new());
    if let Some(word) = word {
        entries = viewer.entries(word);
        if entries.is_empty() {
            let hint = did_you_mean(grammar, [word]);
            return Err(Failure::new(format!("the grammar has no word \"{word}\"{hint}")));
        }
        if let Some(name) = name {
            entries.retain(|entry| entry.trees.iter().any(|tree| ids.contains(tree)));
            ids.retain(|tree| entries.iter().any(|entry| entry.trees.contains(tree)));
            if entries.is_empty() {
                return Err(Failure::new(format!("\"{word}\" does not select `{name}`")));
            }
        } else if format == Format::Svg {
            ids = entries.iter().flat_map(|entry| entry.trees.clone()).collect();
            ids.sort_unstable();
            ids.dedup();
        }
    }
    let trees: Vec<ShownTree<'_>> = ids.into_iter().map(|id| viewer.tree(id)).collect();
    let listed = entries.iter().map(|entry| entry_lines(word.unwrap_or_default(), entry));
    Ok(match format {
        Format::Text => {
            let blocks = listed.map(|lines| lines.join("\n")).chain(trees.iter().map(tree_text));
            shown(&(blocks.collect::<Vec<_>>().join("\n\n") + "\n"))
        }
        Format::Svg => {
            let mut sheet = Sheet::default();
            listed.for_each(|lines| sheet.add_lines(&lines));
            for tree in &trees {
                sheet.add_lines(&[vec![heading(tree)], remarks(tree)].concat());
                tree.diagrams(true).iter().for_each(|diagram| sheet.add_diagram(diagram));
            }
            sheet.finish() + "\n"
        }
        Format::Json => {
            let mut object = json!({});
            if let Some(word) = word {
                object["word"] = word.into();
                object["entries"] = entries.iter().map(|it| entry_json(it, &viewer)).collect();
            }
            if name.is_some() {
                object["trees"] = trees.iter().map(tree_json).collect();
            }
            format!("{object}\n")
        }
    })
}

/// As a `.tag` file has it, which is not its logarithm.
fn weight_text(weight: f64) -> String {
    if weight == 0.0 { String::new() } else { format!(", weight {}", weight.exp() as f32) }
}

fn heading(tree: &ShownTree<'_>) -> String {
    let kind =
        if tree.kind == "set" { "set of trees".into() } else { format!("{} tree", tree.kind) };
    let families: String = tree.families.iter().map(|name| format!(", in <{name}>")).collect();
    format!("{}: {kind}{families}{}", tree.name, weight_text(tree.weight))
}

/// What belongs to no node.
fn remarks(tree: &ShownTree<'_>) -> Vec<String> {
    let mut lines = Vec::from_iter(tree.is_contradictory.then(|| format!("  {CONTRADICTORY}")));
    lines.extend(tree.interface.iter().map(|structure| format!("  interface  {structure}")));
    lines.extend(tree.entries.iter().map(|asked| format!("  entry  {}", asked_text(asked))));
    lines
}

fn tree_text(tree: &ShownTree<'_>) -> String {
    let mut lines = vec![heading(tree)];
    lines.extend(tree.diagrams(false).iter().map(|diagram| diagram.draw(columns(false))));
    let title = |node: &ShownNode<'_>| format!("{} {}", node.name, node.address);
    let with_features =
        tree.nodes.iter().filter(|node| node.top.is_some() || node.bottom.is_some());
    let width = with_features.map(|node| title(node).width()).max().unwrap_or(0);
    for node in &tree.nodes {
        let mut title = title(node);
        for (half, structure) in [("top   ", &node.top), ("bottom", &node.bottom)] {
            let Some(structure) = structure else { continue };
            let title = std::mem::take(&mut title);
            lines.push(format!(
                "  {title}{}  {half}  {structure}",
                " ".repeat(width - title.width())
            ));
        }
    }
    [lines, remarks(tree)].concat().join("\n")
}

fn asked_text(asked: &Asked) -> String {
    let Some(places) = asked else { return CONTRADICTORY.into() };
    let places = places.iter().map(|(place, structure)| format!("{place} {structure}"));
    places.collect::<Vec<_>>().join("  ")
}

fn entry_lines(word: &str, entry: &ShownEntry<'_>) -> Vec<String> {
    let origin = match entry.origin {
        "default" => ", by default",
        "guessed" => ", guessed",
        "literal" => ", written into the trees",
        _ => "",
    };
    let with: String =
        entry.co_anchors.iter().map(|words| format!(" + {}", words.join("|"))).collect();
    let categories = entry.categories.join(" or ");
    let mut lines = vec![
        format!("{word}{with}: {categories}{origin}{}", weight_text(entry.weight)),
        format!("  trees  {}", entry.names.join(" ")),
    ];
    lines.extend(entry.forms.iter().map(|form| format!("  form   {form}")));
    let asked = Some(asked_text(&entry.asked)).filter(|text| !text.is_empty());
    lines.extend(asked.map(|text| format!("  entry  {text}")));
    lines
}

fn asked_json(asked: &Asked) -> Value {
    let place = |(place, structure): &(String, String)| json!({"at": place, "features": structure});
    asked.as_ref().map(|places| places.iter().map(place).collect::<Value>()).into()
}

fn tree_json(tree: &ShownTree<'_>) -> Value {
    let node = |node: &ShownNode<'_>| {
        json!({
            "address": node.address, "label": node.label, "name": node.name, "kind": node.kind,
            "adjunction": node.adjunction, "top": node.top, "bottom": node.bottom,
        })
    };
    json!({
        "name": tree.name, "kind": tree.kind, "families": tree.families, "logweight": tree.weight,
        "nodes": tree.nodes.iter().map(node).collect::<Value>(), "interface": tree.interface,
        "equations": tree.entries.iter().map(asked_json).collect::<Value>(),
        "contradictory": tree.is_contradictory,
    })
}

fn entry_json(entry: &ShownEntry<'_>, viewer: &Viewer<'_>) -> Value {
    let families = entry.names.iter().filter_map(|name| name.strip_prefix('<')?.strip_suffix('>'));
    json!({
        "categories": entry.categories, "origin": entry.origin, "co_anchors": entry.co_anchors,
        "families": families.collect::<Value>(),
        "trees": entry.trees.iter().map(|&tree| viewer.name_of(tree)).collect::<Value>(),
        "forms": entry.forms, "equations": asked_json(&entry.asked), "logweight": entry.weight,
    })
}
