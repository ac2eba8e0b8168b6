//! The top-down pass: how often each node and each label is expected in a random derivation.
//!
//! That number is the product of a node's inside and outside sums, divided by the total. It is passed
//! down as it is, since it is of a size that needs no logarithm.

use std::collections::BTreeSet;

use super::Failure;
use super::graph::{Graph, Group, StepPlace};
use super::inside::Inside;
use super::linear::{self, Row};
use crate::base::budget::Budget;
use crate::forest::NODES_PER_CHECK;

/// For what no derivation has twice, each is the probability that it is there.
#[derive(Debug)]
pub struct Expected {
    pub of_nodes: Vec<f64>,
    pub of_labels: Vec<f64>,
}

impl Inside {
    pub fn expected(&self, graph: &Graph, budget: &Budget) -> Result<Expected, Failure> {
        self.ensure_possible()?;
        let budget = budget.beside(2 * self.bytes());
        let mut counts = Expected {
            of_nodes: vec![0.0; graph.node_count()],
            of_labels: vec![0.0; self.scores.len()],
        };
        counts.of_nodes[graph.top() as usize] = 1.0;
        for (done, group) in graph.groups().rev().enumerate() {
            if done % NODES_PER_CHECK == 0 {
                budget.check(0)?;
            }
            match group {
                Group::Single(node) => {
                    self.pass_down(graph, node, counts.of_nodes[node as usize], &mut counts);
                }
                Group::Cycle(cycle) => {
                    let from_above = |node: u32| counts.of_nodes[node as usize].ln();
                    let visits = self.visits(graph, cycle, from_above, |_, _| true, &budget)?;
                    // What the nodes pass to each other adds up to these same numbers.
                    for (&node, visits) in cycle.iter().zip(visits) {
                        self.pass_down(graph, node, visits.exp(), &mut counts);
                    }
                }
            }
        }
        Ok(counts)
    }

    #[inline]
    fn pass_down(&self, graph: &Graph, node: u32, count: f64, counts: &mut Expected) {
        if count == 0.0 {
            return;
        }
        for step in graph.steps(node) {
            let share = self.share(node, step);
            // Most nodes have one step.
            let flow = if share == 0.0 { count } else { count * share.exp() };
            counts.of_labels[step.source as usize] += flow;
            step.children.iter().for_each(|&child| counts.of_nodes[child as usize] += flow);
        }
    }

    /// How often a derivation of `head` is expected to reach each node by way of last children. The
    /// first step has to pass `opens`, and all further ones `continues`.
    pub fn along_chains(
        &self,
        graph: &Graph,
        head: u32,
        opens: impl Fn(StepPlace) -> bool,
        continues: impl Fn(StepPlace) -> bool,
        budget: &Budget,
    ) -> Result<Vec<(u32, f64)>, Failure> {
        let links = |node: u32, passes: &dyn Fn(StepPlace) -> bool| -> Vec<(u32, f64)> {
            let steps = graph.placed_steps(node).filter(|&(place, _)| passes(place));
            steps
                .filter_map(|(_, step)| Some((*step.children.last()?, self.share(node, step))))
                .collect()
        };
        let first = links(head, &opens);
        let (mut reached, mut open) = (BTreeSet::new(), first.clone());
        while let Some((node, _)) = open.pop() {
            if reached.insert(node) {
                open.extend(links(node, &continues));
            }
        }
        let nodes = Vec::from_iter(reached);
        let from_head = |node: u32| {
            let shares = first.iter().filter(|link| link.0 == node).map(|link| link.1);
            shares.fold(f64::NEG_INFINITY, linear::log_sum)
        };
        let is_link = |place, is_last| is_last && continues(place);
        let visits = self.visits(graph, &nodes, from_head, is_link, budget)?;
        Ok(nodes.into_iter().zip(visits.into_iter().map(f64::exp)).collect())
    }

    /// How often each of some sorted nodes is expected, if it is entered so often from elsewhere, and
    /// they reach each other through the children that `follows` accepts. That is told the step, and
    /// whether the child is its last. All numbers are logarithms.
    fn visits(
        &self,
        graph: &Graph,
        nodes: &[u32],
        entered: impl Fn(u32) -> f64,
        follows: impl Fn(StepPlace, bool) -> bool,
        budget: &Budget,
    ) -> Result<Vec<f64>, Failure> {
        let mut rows: Vec<Row> = nodes.iter().map(|&node| Row::new(entered(node))).collect();
        for (parent, &node) in nodes.iter().enumerate() {
            for (place, step) in graph.placed_steps(node) {
                for (child, number) in step.children.iter().zip(1..) {
                    if let Ok(row) = nodes.binary_search(child)
                        && follows(place, number == step.children.len())
                    {
                        rows[row].add(parent, self.share(node, step));
                    }
                }
            }
        }
        linear::solve(rows, budget)
    }
}
