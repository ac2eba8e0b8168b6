//! The input as the chart reads it: terminals between nodes.

use smallvec::SmallVec;

use super::terminal::Terminal;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    pub terminal: Terminal,
    pub to: u32,
    /// For a literal, the number of its text.
    pub text: u32,
}

/// Several nodes can stand at one position in the text, and differ in the marks just read.
#[derive(Clone, Default)]
pub struct Node {
    pub position: u32,
    /// Sorted. A mark that leads back to its node changes nothing here; one without an edge is wrong.
    pub edges: SmallVec<[Edge; 4]>,
    /// Whether the text after it is unknown, so that every terminal that could come is wanted.
    pub is_open: bool,
}

/// Edges lead to later nodes, and positions never fall.
#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
}

impl Graph {
    /// One node for each position.
    pub fn with_positions(count: usize) -> Self {
        let node = |position| Node { position, ..Node::default() };
        Self { nodes: (0..count as u32).map(node).collect() }
    }

    pub fn add(&mut self, from: u32, terminal: Terminal, to: u32) {
        self.nodes[from as usize].edges.push(Edge { terminal, to, text: 0 });
    }

    pub fn sorted(mut self) -> Self {
        for node in &mut self.nodes {
            node.edges.sort_unstable();
            node.edges.dedup();
        }
        self
    }
}

impl Node {
    #[inline]
    pub fn edges_for(&self, terminal: Terminal) -> impl Iterator<Item = &Edge> {
        let first = self.edges.partition_point(|edge| edge.terminal < terminal);
        self.edges[first..].iter().take_while(move |edge| edge.terminal == terminal)
    }
}
