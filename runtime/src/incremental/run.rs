//! Takes a chart through a graph, column by column.

use std::sync::Arc;

use super::chart::{Chart, Item, Ref};
use super::closure::{Closure, Lookahead, Workspace};
use super::filters::Filters;
use super::graph::{Graph, Node};
use super::machine::{Machine, Terminal};
use crate::budget::{Budget, Limit};

/// The memory of both incremental engines, which one thread reuses from input to input.
#[derive(Default)]
pub struct Incremental {
    work: Workspace,
    /// For each node, the items that have come to it.
    kernels: Vec<Vec<Item>>,
}

pub(super) struct Run<'a> {
    pub machine: &'a Machine,
    pub filters: &'a Filters<'a>,
    pub graph: &'a Graph,
    /// The items at the first node.
    pub kernel: &'a [Item],
    /// Whether the last node gets its column. If not, more text may follow it.
    pub is_whole: bool,
    pub budget: Budget,
}

#[derive(Default)]
pub(super) struct Reached {
    /// The items at the last node, if it was left open.
    pub kernel: Vec<Item>,
    /// The category of the trees for all input, at the last node that has one.
    pub root: Option<(u32, Ref)>,
    /// What open nodes wait for: the node, the terminal, and the text of a copied literal.
    pub expected: Vec<(u32, Terminal, Option<u32>)>,
}

impl Incremental {
    /// The items that the last parse has made.
    pub fn items_visited(&self) -> usize {
        self.work.items
    }

    pub(super) fn run(&mut self, chart: &mut Chart, run: &Run<'_>) -> Result<Reached, Limit> {
        let (Self { work, kernels }, nodes) = (self, &run.graph.nodes);
        kernels.resize_with(nodes.len(), Vec::new);
        kernels.iter_mut().for_each(Vec::clear);
        kernels[0].extend(run.kernel);
        let mut reached = Reached::default();
        let mut looked_at = None;
        for (node, index) in nodes[..nodes.len() - usize::from(!run.is_whole)].iter().zip(0..) {
            let kernel = &kernels[index as usize];
            if kernel.is_empty() && !(index == 0 && chart.columns.is_empty()) {
                continue;
            }
            if !node.is_open && looked_at.replace(node.position) != Some(node.position) {
                work.lookahead.fill(run.machine, &nodes[index as usize..]);
            }
            work.scanned.clear();
            work.expected.clear();
            let (machine, filters, closed) = (run.machine, run.filters, &chart.columns[..]);
            let closure = Closure { machine, filters, closed, node, node_index: index, work };
            let root = closure.run(kernel, &run.budget)?;
            reached.root = root.map(|root| (index, root)).or(reached.root);
            reached.expected.extend(work.expected.iter().map(|&(next, text)| (index, next, text)));
            work.scanned.iter().for_each(|&(to, item)| kernels[to as usize].push(item));
            if chart.columns.len() % 64 == 63 {
                run.budget.check(2 * work.open.bytes())?;
            }
            chart.columns.push(Arc::new(work.open.clone()));
        }
        if !run.is_whole {
            reached.kernel = kernels[nodes.len() - 1].clone();
        }
        Ok(reached)
    }

    /// The category of the trees for a whole input, if there is any.
    pub(super) fn parse(
        &mut self,
        machine: &Machine,
        filters: &Filters<'_>,
        graph: &Graph,
        budget: Budget,
    ) -> Result<Option<(Chart, Ref)>, Limit> {
        self.work.items = 0;
        let mut chart = Chart::default();
        let run = Run { machine, filters, graph, kernel: &[], is_whole: true, budget };
        let root = self.run(&mut chart, &run)?.root;
        let root = root.filter(|&(node, _)| node as usize == graph.nodes.len() - 1);
        Ok(root.map(|(_, root)| (chart, root)))
    }
}

impl Lookahead {
    /// For the position of the first of these nodes.
    fn fill(&mut self, machine: &Machine, nodes: &[Node]) {
        let together = nodes.iter().take_while(|node| node.position == nodes[0].position);
        let terminals = together.flat_map(|node| &node.edges).map(|edge| edge.terminal);
        self.terminal_set.reset(machine.corners.terminal_count());
        self.terminals.clear();
        self.terminals.extend(terminals.filter(|&next| {
            !next.is_mark() && machine.corners.uses(next) && self.terminal_set.insert(next.0)
        }));
        machine.corners.beginning_with(&self.terminals, &mut self.constituents);
    }
}
