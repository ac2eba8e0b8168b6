//! Takes a chart through a graph, column by column.

use std::sync::Arc;

use super::chart::{Chart, Item, Ref, Wanted};
use super::closure::{Closure, Lookahead, Workspace};
use super::corners::Corners;
use super::filters::Filters;
use super::graph::{Graph, Node};
use super::machine::Machine;
use super::terminal::Terminal;
use crate::base::budget::{Budget, Limit};

/// The memory of both incremental engines, which one thread reuses from input to input.
#[derive(Default)]
pub struct Incremental {
    pub(super) work: Workspace,
    /// For each node, the items that have come to it.
    kernels: Vec<Vec<Item>>,
}

pub(super) struct Run<'a> {
    pub machine: &'a Machine,
    pub corners: &'a Corners,
    pub filters: &'a Filters<'a>,
    pub graph: &'a Graph,
    /// The items at the first node.
    pub kernel: &'a [Item],
    pub extent: Extent,
    pub budget: Budget,
}

/// How far to go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    Whole,
    /// The last node gets no column, so that more text may follow it.
    ToLastNode,
    /// Until an open node waits for some terminal. Its column is then unfinished, and not kept.
    ToFirstWanted,
}

#[derive(Default)]
pub(super) struct Reached {
    /// The items at the last node, if it was left open.
    pub kernel: Vec<Item>,
    /// The category of the trees for all input, at the last node that has one.
    pub root: Option<(u32, Ref)>,
    pub wanted: Vec<Wanted>,
}

impl Incremental {
    /// The items that the last parse has made.
    pub fn items_visited(&self) -> usize {
        self.work.items
    }

    /// Whether the last parse may have left shortcuts in its chart.
    pub(super) fn has_shortcuts(&self) -> bool {
        !self.work.chains.is_empty()
    }

    /// Starts to note which constituents of fresh categories are asked for.
    pub(super) fn note_asked(&mut self) {
        self.work.asked = Some(Vec::new());
    }

    /// Ends that, and gives them.
    pub(super) fn take_asked(&mut self) -> Vec<u32> {
        self.work.asked.take().unwrap_or_default()
    }

    pub(super) fn run(&mut self, chart: &mut Chart, run: &Run<'_>) -> Result<Reached, Limit> {
        let (Self { work, kernels }, nodes) = (self, &run.graph.nodes);
        kernels.resize_with(nodes.len(), Vec::new);
        kernels.iter_mut().for_each(Vec::clear);
        kernels[0].extend(run.kernel);
        let mut reached = Reached::default();
        let (mut looked_at, leaves_last) = (None, run.extent == Extent::ToLastNode);
        let stops_at_wanted = run.extent == Extent::ToFirstWanted;
        for (node, index) in nodes[..nodes.len() - usize::from(leaves_last)].iter().zip(0..) {
            let kernel = &kernels[index as usize];
            if kernel.is_empty() && !(index == 0 && chart.columns.is_empty()) {
                continue;
            }
            if !node.is_open && looked_at.replace(node.position) != Some(node.position) {
                work.lookahead.fill(run.corners, &nodes[index as usize..]);
            }
            work.scanned.clear();
            let (machine, filters, closed) = (run.machine, run.filters, &chart.columns[..]);
            let closure = Closure { machine, filters, closed, node, node_index: index, work };
            let root = closure.run(kernel, stops_at_wanted, &run.budget)?;
            reached.root = root.map(|root| (index, root)).or(reached.root);
            reached.wanted.append(&mut work.wanted);
            if stops_at_wanted && !reached.wanted.is_empty() {
                break;
            }
            work.scanned.iter().for_each(|&(to, item)| kernels[to as usize].push(item));
            run.budget.check_pace(work.items, node.position as usize)?;
            if chart.columns.len() % 64 == 63 {
                run.budget.check(2 * work.open.bytes())?;
            }
            chart.columns.push(Arc::new(work.open.clone()));
        }
        if leaves_last {
            reached.kernel = kernels[nodes.len() - 1].clone();
        }
        Ok(reached)
    }

    /// The category of the trees for a whole input, if there is any.
    pub(super) fn parse(
        &mut self,
        (machine, corners): (&Machine, &Corners),
        filters: &Filters<'_>,
        graph: &Graph,
        budget: Budget,
    ) -> Result<Option<(Chart, Ref)>, Limit> {
        self.work.items = 0;
        self.work.chains.clear();
        let mut chart = Chart::default();
        let run =
            Run { machine, corners, filters, graph, kernel: &[], extent: Extent::Whole, budget };
        let root = self.run(&mut chart, &run)?.root;
        let root = root.filter(|&(node, _)| node as usize == graph.nodes.len() - 1);
        Ok(root.map(|(_, root)| (chart, root)))
    }
}

impl Lookahead {
    /// For the position of the first of these nodes.
    fn fill(&mut self, corners: &Corners, nodes: &[Node]) {
        let together = nodes.iter().take_while(|node| node.position == nodes[0].position);
        // Before an open node, all that is known is that glue has to lead there.
        let awaits_glue = together.clone().any(|node| node.is_open);
        let is_ahead = |next: Terminal| if awaits_glue { next.is_glue() } else { !next.is_mark() };
        let terminals = together.flat_map(|node| &node.edges).map(|edge| edge.terminal);
        self.terminal_set.reset(corners.terminal_count());
        self.terminals.clear();
        self.terminals.extend(terminals.filter(|&next| {
            is_ahead(next) && corners.uses(next) && self.terminal_set.insert(next.0)
        }));
        corners.fill(&self.terminals, &mut self.around);
    }
}
