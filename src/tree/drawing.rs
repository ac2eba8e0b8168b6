//! Draws trees with box characters.

use unicode_width::UnicodeWidthStr;

use super::crossing;
use super::diagram::{Diagram, Node};
pub use super::rows::printable;
use super::rows::{GAP, lines};

/// A larger tree is printed in brackets, since the size of a picture grows with the square.
pub const MOST_NODES: usize = 2000;

/// Where each node goes when the root is at the top. Units are columns.
pub struct Placement {
    pub width: usize,
    pub centres: Vec<usize>,
    pub depths: Vec<usize>,
}

impl Placement {
    pub fn of(diagram: &Diagram, label_width: impl Fn(usize) -> usize) -> Self {
        let count = diagram.nodes.len();
        // Each node's extent, its centre within that, and its left edge within its parent's.
        let (mut widths, mut centres, mut offsets) =
            (vec![0; count], vec![0; count], vec![0; count]);
        for (index, node) in diagram.nodes.iter().enumerate().rev() {
            let (label, mut next) = (label_width(index).max(1), 0);
            for &child in &node.children {
                offsets[child] = next;
                next += widths[child] + GAP;
            }
            let centre_of =
                |child: Option<&usize>| child.map_or(0, |&child| offsets[child] + centres[child]);
            let centre = centre_of(node.children.first()).midpoint(centre_of(node.children.last()));
            let shift = ((label - 1) / 2).saturating_sub(centre);
            node.children.iter().for_each(|&child| offsets[child] += shift);
            centres[index] = centre + shift;
            widths[index] = (shift + next.saturating_sub(GAP)).max(centres[index] + label / 2 + 1);
        }
        let mut depths = vec![0; count];
        for (index, node) in diagram.nodes.iter().enumerate() {
            centres[index] += offsets[index];
            for &child in &node.children {
                offsets[child] += offsets[index];
                depths[child] = depths[index] + 1;
            }
        }
        Self { width: widths[0], centres, depths }
    }
}

/// With the root at the top and the words in one line, or as an outline if that is too wide
/// or there are features to show.
pub fn draw(diagram: &Diagram, columns: usize) -> String {
    picture(diagram, columns).unwrap_or_else(|| outline(diagram))
}

/// Nothing, if it does not fit.
pub fn picture(diagram: &Diagram, columns: usize) -> Option<String> {
    let has_features = diagram.nodes.iter().any(|node| node.features.is_some());
    if has_features || diagram.nodes.len() > MOST_NODES {
        return None;
    }
    if diagram.is_crossing() {
        return crossing::draw(diagram, columns);
    }
    let Placement { width, centres, depths } =
        Placement::of(diagram, |node| diagram.nodes[node].label.width());
    if width > columns {
        return None;
    }
    let last_row = 2 * depths.iter().max().unwrap_or(&0);
    let mut rows: Vec<Vec<(usize, String)>> = vec![Vec::new(); last_row + 1];
    for (index, node) in diagram.nodes.iter().enumerate() {
        let (centre, mut row) = (centres[index], 2 * depths[index]);
        while node.is_word && row < last_row {
            rows[row].push((centre, "│".into()));
            row += 1;
        }
        rows[row].push((centre - node.label.width().saturating_sub(1) / 2, node.label.clone()));
        let below: Vec<usize> = node.children.iter().map(|&child| centres[child]).collect();
        if let Some((&first, &last)) = below.first().zip(below.last()) {
            let joint = |column: usize| match (column == centre, below.contains(&column)) {
                _ if first == last => '│',
                _ if column == first => '┌',
                _ if column == last => '┐',
                (true, true) => '┼',
                (true, false) => '┴',
                (false, true) => '┬',
                (false, false) => '─',
            };
            rows[row + 1].push((first, (first..=last).map(joint).collect()));
        }
    }
    Some(lines(rows))
}

/// One node a line, indented under its parent.
pub fn outline(diagram: &Diagram) -> String {
    if diagram.nodes.len() > MOST_NODES {
        return diagram.root().to_string();
    }
    let is_crossing = diagram.is_crossing();
    let label_of = |node: Node<'_>| match (node.features(), node.position().filter(|_| is_crossing))
    {
        (Some(features), _) => printable(&format!("{} {features}", node.label())),
        (None, Some(position)) => printable(&format!("{position}={}", node.label())),
        (None, None) => printable(node.label()),
    };
    let mut lines = Vec::new();
    let mut open = vec![(diagram.root(), String::new(), String::new())];
    while let Some((node, branch, below)) = open.pop() {
        let children: Vec<_> = node.children().collect();
        let label = label_of(node);
        if let [word] = children[..]
            && word.is_word()
        {
            lines.push(format!("{branch}{label}  {}", label_of(word)));
            continue;
        }
        lines.push(format!("{branch}{label}"));
        for (from_last, child) in children.into_iter().rev().enumerate() {
            let (branch, trunk) =
                if from_last == 0 { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            open.push((child, format!("{below}{branch}"), format!("{below}{trunk}")));
        }
    }
    lines.join("\n")
}
