//! Trees as SVG.

use unicode_width::UnicodeWidthStr;

use super::crossing::Layout;
use super::diagram::{Diagram, DiagramNode, Node};
use super::drawing::Placement;

// In pixels. The font is monospaced, so that the width of a label is known.
pub const COLUMN: usize = 9;
pub const LINE: usize = 16;
const EDGE: usize = 28;
pub const MARGIN: usize = 12;

impl Node<'_> {
    /// The tree below it as an SVG picture.
    pub fn to_svg(&self) -> String {
        self.written(write)
    }
}

pub fn write(diagram: &Diagram) -> String {
    if diagram.is_crossing() { with_crossings(diagram) } else { without_crossings(diagram).0 }
}

pub fn start(width: usize, height: usize) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"monospace\" font-size=\"14\" text-anchor=\"middle\">\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n"
    )
}

fn x_of(column: usize) -> usize {
    MARGIN + COLUMN * column + COLUMN / 2
}

/// The label, and the features under it.
fn label(node: &DiagramNode, x: usize, top: usize) -> String {
    let line = |(row, line): (usize, &str)| {
        let style = match row {
            0 if node.is_word => " font-style=\"italic\" fill=\"#1a4f8b\"",
            0 => "",
            _ => " font-size=\"11\" fill=\"#666\"",
        };
        let y = top + LINE * (row + 1) - 3;
        format!("<text x=\"{x}\" y=\"{y}\"{style}>{}</text>\n", escaped(line))
    };
    node.lines().enumerate().map(line).collect()
}

fn edge(points: &[(usize, usize)]) -> String {
    let points: Vec<String> = points.iter().map(|(x, y)| format!("{x},{y}")).collect();
    format!("<polyline points=\"{}\" fill=\"none\" stroke=\"#444\"/>\n", points.join(" "))
}

/// Edges run along a bar and then straight down. Each cuts a gap into the bars that it crosses.
fn with_crossings(diagram: &Diagram) -> String {
    let (layout, watch) = (Layout::of(diagram), &diagram.watch);
    let top = |node: usize| MARGIN + (LINE + EDGE) * layout.rows[node];
    let height = 2 * MARGIN + LINE + (LINE + EDGE) * layout.last_row;
    let mut svg = start(2 * MARGIN + COLUMN * layout.width, height);
    // Smoothed lines would darken where they run together.
    svg += "<g shape-rendering=\"crispEdges\">\n";
    let mut lowest_first: Vec<usize> = (0..diagram.nodes.len()).collect();
    lowest_first.sort_by_key(|&node| std::cmp::Reverse(layout.rows[node]));
    for index in lowest_first.into_iter().take_while(|_| watch.goes_on()) {
        let (node, x) = (&diagram.nodes[index], x_of(layout.centres[index]));
        let (bottom, bar) = (top(index) + LINE + 2, top(index) + LINE + EDGE / 2);
        watch.write(&mut svg, &label(node, x, top(index)));
        for &child in &node.children {
            let (below, end) = (x_of(layout.centres[child]), top(child) - 2);
            if end > bar + EDGE {
                let (left, from, length) = (below - 3, bar + EDGE, end - bar - EDGE);
                svg += &format!(
                    "<rect x=\"{left}\" y=\"{from}\" width=\"6\" height=\"{length}\" fill=\"white\"/>\n"
                );
            }
            watch.write(&mut svg, &edge(&[(x, bottom), (x, bar), (below, bar), (below, end)]));
        }
    }
    svg + "</g>\n</svg>"
}

/// With its width and its height.
pub fn without_crossings(diagram: &Diagram) -> (String, usize, usize) {
    let lines: Vec<Vec<&str>> = diagram.nodes.iter().map(|node| node.lines().collect()).collect();
    let widest = |node: usize| lines[node].iter().map(|line| line.width()).max().unwrap_or(0);
    let Placement { width, centres, mut depths } = Placement::of(diagram, widest);
    // The words have the last row to themselves.
    let has_words = diagram.nodes.iter().any(|node| node.is_word);
    let needed =
        |(node, depth): (&DiagramNode, &usize)| depth + usize::from(has_words && !node.is_word);
    let deepest = diagram.nodes.iter().zip(&depths).map(needed).max().unwrap_or(0);
    let mut heights = vec![0; deepest + 1];
    for (index, node) in diagram.nodes.iter().enumerate() {
        depths[index] = if node.is_word { deepest } else { depths[index] };
        heights[depths[index]] = heights[depths[index]].max(LINE * lines[index].len() + EDGE);
    }
    let tops: Vec<usize> = heights
        .iter()
        .scan(MARGIN, |top, height| Some(std::mem::replace(top, *top + height)))
        .collect();
    let x = |node: usize| x_of(centres[node]);
    let height = 2 * MARGIN + heights.iter().sum::<usize>() - EDGE;
    let width = 2 * MARGIN + COLUMN * width;
    let (mut svg, watch) = (start(width, height), &diagram.watch);
    for (index, node) in diagram.nodes.iter().enumerate().take_while(|_| watch.goes_on()) {
        let (centre, top) = (x(index), tops[depths[index]]);
        watch.write(&mut svg, &label(node, centre, top));
        let bottom = top + LINE * lines[index].len() + 2;
        for &child in &node.children {
            // An edge to a word first goes where its sisters are, and then straight down.
            let (x, level, end) = (x(child), tops[depths[index] + 1] - 2, tops[depths[child]] - 2);
            watch.write(&mut svg, &edge(&[(centre, bottom), (x, level), (x, end)]));
        }
    }
    (svg + "</svg>", width, height)
}

pub fn escaped(text: &str) -> String {
    // XML has no way to write a control character, or the last two of the first plane.
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{fffd}")
}
