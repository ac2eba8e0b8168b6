//! Draws trees whose branches cross, with the words in the order of the sentence.

use unicode_width::UnicodeWidthStr;

use super::diagram::Diagram;
use super::rows::{GAP, lines};

/// In lanes. To lay such a bar takes far longer than to read the clock.
const LONG_BAR: usize = 1000;

/// Each leaf has a lane, and each other node stands in the lane of one of its children. So a branch
/// that runs down a lane never meets a label, and only crosses the bars that join other children.
pub struct Layout {
    /// In columns.
    pub width: usize,
    pub centres: Vec<usize>,
    /// From the top.
    pub rows: Vec<usize>,
    pub last_row: usize,
}

impl Layout {
    pub fn of(diagram: &Diagram) -> Self {
        let nodes = &diagram.nodes;
        // A leaf that is no word follows the word before it.
        let mut last = None;
        let mut leaves: Vec<(Option<usize>, usize)> = Vec::new();
        for leaf in diagram.in_order().filter(|&node| nodes[node].children.is_empty()) {
            last = nodes[leaf].position.or(last);
            leaves.push((last, leaf));
        }
        leaves.sort_by_key(|&(position, _)| position);
        let mut lanes = vec![0; nodes.len()];
        leaves.iter().enumerate().for_each(|(lane, &(_, leaf))| lanes[leaf] = lane);

        // The lanes of a node's outermost leaves, and those of its outermost children.
        let mut extents: Vec<(usize, usize)> = lanes.iter().map(|&lane| (lane, lane)).collect();
        let mut bars = extents.clone();
        let join = |a: (usize, usize), b: (usize, usize)| (a.0.min(b.0), a.1.max(b.1));
        let mut inner: Vec<usize> =
            (0..nodes.len()).rev().filter(|&node| !nodes[node].children.is_empty()).collect();
        for &node in &inner {
            let children = nodes[node].children.iter();
            let bar = children
                .clone()
                .map(|&child| (lanes[child], lanes[child]))
                .reduce(join)
                .unwrap_or_default();
            extents[node] = children.clone().map(|&child| extents[child]).fold(bar, join);
            let off_centre = |lane: &usize| (2 * lane).abs_diff(bar.0 + bar.1);
            (lanes[node], bars[node]) =
                (children.map(|&child| lanes[child]).min_by_key(off_centre).unwrap_or(0), bar);
        }

        // The narrow nodes go lowest, and each rests on whatever is under its bar.
        inner.sort_by_key(|&node| extents[node].1 - extents[node].0);
        let (mut heights, mut skyline) = (vec![0_usize; nodes.len()], vec![0; leaves.len()]);
        // A predicate without children stands above the row of the words.
        for (lane, &(_, leaf)) in leaves.iter().enumerate() {
            heights[leaf] = usize::from(!nodes[leaf].is_word);
            skyline[lane] = heights[leaf];
        }
        for node in inner {
            let under = &mut skyline[bars[node].0..=bars[node].1];
            // Long bars take quadratic time together, but no memory.
            if under.len() > LONG_BAR && !diagram.watch.has_time() {
                break;
            }
            heights[node] = 1 + under.iter().max().unwrap_or(&0);
            under.fill(heights[node]);
        }

        let mut widths = vec![1; leaves.len()];
        nodes
            .iter()
            .zip(&lanes)
            .for_each(|(node, &lane)| widths[lane] = widths[lane].max(node.label.width()));
        let mut lane_centres = Vec::new();
        let mut width = 0;
        for lane_width in widths {
            lane_centres.push(width + (lane_width - 1) / 2);
            width += lane_width + GAP;
        }
        Self {
            width: width - GAP,
            centres: lanes.iter().map(|&lane| lane_centres[lane]).collect(),
            rows: heights.iter().map(|height| heights[0].saturating_sub(*height)).collect(),
            last_row: heights[0],
        }
    }
}

/// Nothing, if it does not fit.
pub fn draw(diagram: &Diagram, columns: usize) -> Option<String> {
    let Layout { width, centres, rows, last_row } = Some(Layout::of(diagram))
        .filter(|layout| layout.width <= columns && diagram.watch.goes_on())?;
    let mut grid = vec![vec![' '; width]; 2 * last_row + 1];
    for (index, node) in diagram.nodes.iter().enumerate() {
        let (centre, bar) = (centres[index], 2 * rows[index] + 1);
        let below = || node.children.iter().map(|&child| centres[child]);
        let Some((first, last)) = below().min().zip(below().max()) else { continue };
        grid[bar][first..=last]
            .iter_mut()
            .filter(|cell| **cell == ' ')
            .for_each(|cell| *cell = '─');
        for (&child, column) in node.children.iter().zip(below()) {
            grid[bar][column] = match (column == centre, column == first, column == last) {
                (_, true, true) => '│',
                (true, true, _) => '├',
                (true, _, true) => '┤',
                (true, ..) => '┼',
                (false, true, _) => '┌',
                (false, _, true) => '┐',
                (false, ..) => '┬',
            };
            grid[bar + 1..2 * rows[child]].iter_mut().for_each(|row| row[column] = '│');
        }
    }
    let strokes = |row: Vec<char>| {
        let drawn = row.into_iter().enumerate().filter(|(_, cell)| *cell != ' ');
        drawn.map(|(column, cell)| (column, cell.to_string())).collect()
    };
    let mut pieces: Vec<Vec<(usize, String)>> = grid.into_iter().map(strokes).collect();
    for (index, node) in diagram.nodes.iter().enumerate() {
        let start = centres[index] - node.label.width().saturating_sub(1) / 2;
        pieces[2 * rows[index]].push((start, node.label.clone()));
    }
    Some(lines(pieces))
}
