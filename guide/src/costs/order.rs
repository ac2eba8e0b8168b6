//! An order for the costs that are passed on within one range.

use petgraph::Direction::Incoming;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::project::Node;

/// Where a node comes in the order.
#[derive(Clone, Copy)]
pub struct Rank {
    /// Shared by the nodes that lead to each other.
    pub component: u32,
    /// No link leads down, and only those within a component stay on their level.
    pub level: u32,
}

/// For links `(from, to)`.
pub fn ranks(node_count: usize, links: &[(Node, Node)]) -> Vec<Rank> {
    let mut graph = DiGraph::<(), (), Node>::with_capacity(node_count, links.len());
    (0..node_count).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(links);
    let mut ranks: Vec<Option<Rank>> = vec![None; node_count];
    // In this order, a source has a rank already unless it is in the same component.
    for (members, component) in kosaraju_scc(&graph).into_iter().rev().zip(0..) {
        let sources = members.iter().flat_map(|&node| graph.neighbors_directed(node, Incoming));
        let above_sources = sources.filter_map(|source| Some(ranks[source.index()]?.level + 1));
        let rank = Rank { component, level: above_sources.max().unwrap_or(0) };
        members.iter().for_each(|member| ranks[member.index()] = Some(rank));
    }
    ranks.into_iter().flatten().collect()
}
