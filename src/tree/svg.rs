//! Trees as SVG.

use unicode_width::UnicodeWidthStr;

use super::diagram::Diagram;
use super::drawing::Placement;

// In pixels. The font is monospaced, so that the width of a label is known.
const COLUMN: usize = 9;
const LINE: usize = 16;
const EDGE: usize = 28;
const MARGIN: usize = 12;

pub fn write(diagram: &Diagram) -> String {
    let lines: Vec<Vec<&str>> = diagram.nodes.iter().map(|node| node.lines().collect()).collect();
    let widest = |node: usize| lines[node].iter().map(|line| line.width()).max().unwrap_or(0);
    let Placement { width, centres, mut depths } = Placement::of(diagram, widest);
    let deepest = depths.iter().copied().max().unwrap_or(0);
    let mut heights = vec![0; deepest + 1];
    for (index, node) in diagram.nodes.iter().enumerate() {
        depths[index] = if node.is_word { deepest } else { depths[index] };
        heights[depths[index]] = heights[depths[index]].max(LINE * lines[index].len() + EDGE);
    }
    let tops: Vec<usize> = heights
        .iter()
        .scan(MARGIN, |top, height| Some(std::mem::replace(top, *top + height)))
        .collect();
    let x = |node: usize| MARGIN + COLUMN * centres[node] + COLUMN / 2;
    let (width, height) =
        (2 * MARGIN + COLUMN * width, 2 * MARGIN + heights.iter().sum::<usize>() - EDGE);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"monospace\" font-size=\"14\" text-anchor=\"middle\">\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n"
    );
    for (index, node) in diagram.nodes.iter().enumerate() {
        let (centre, top) = (x(index), tops[depths[index]]);
        for (row, line) in lines[index].iter().enumerate() {
            let style = match row {
                0 if node.is_word => " font-style=\"italic\" fill=\"#1a4f8b\"",
                0 => "",
                _ => " font-size=\"11\" fill=\"#666\"",
            };
            svg += &format!(
                "<text x=\"{centre}\" y=\"{}\"{style}>{}</text>\n",
                top + LINE * (row + 1) - 3,
                escaped(line)
            );
        }
        let bottom = top + LINE * lines[index].len() + 2;
        for &child in &node.children {
            // An edge to a word first goes where its sisters are, and then straight down.
            let (x, level, end) = (x(child), tops[depths[index] + 1] - 2, tops[depths[child]] - 2);
            svg += &format!(
                "<polyline points=\"{centre},{bottom} {x},{level} {x},{end}\" fill=\"none\" stroke=\"#444\"/>\n"
            );
        }
    }
    svg + "</svg>"
}

fn escaped(text: &str) -> String {
    // XML has no way to write a control character.
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(char::is_control, "\u{fffd}")
}
