//! How often each item of the user's predicates is expected in a random derivation.

use std::collections::BTreeMap;

use super::passes::{Expected, Failure, Graph, Inside};
use super::{Forest, NODES_PER_CHECK};
use crate::base::budget::Budget;
use crate::base::ids::{NodeId, Position, PredicateId};
use crate::tables::plan::{Kind, Plan, Role};

/// By predicate and boundaries.
pub type ExpectedItems = BTreeMap<(PredicateId, Vec<Position>), f64>;

const BYTES_PER_ITEM: usize = 128;

impl Forest {
    /// The items that are nodes, which are all but those of [wrapping calls](Self::add_wrapping_items).
    pub fn expected_items(&self, plan: &Plan, expected: &Expected) -> ExpectedItems {
        let mut items = ExpectedItems::new();
        for (node, &count) in (0..self.node_count()).map(NodeId::new).zip(&expected.of_nodes) {
            let predicate = self.part(node).call();
            if let Some(predicate) = predicate.filter(|&id| plan.predicate(id).kind == Kind::User) {
                *items.entry((predicate, self.boundaries(node).into())).or_default() += count;
            }
        }
        items
    }

    /// An item of a predicate that wraps itself has no node. It lies between the node that opens
    /// the wrap and each node further down that chain.
    pub fn add_wrapping_items(
        &self,
        plan: &Plan,
        (graph, inside, expected): (&Graph, &Inside, &Expected),
        items: &mut ExpectedItems,
        budget: &Budget,
    ) -> Result<(), Failure> {
        let role = |place| &plan.rule(self.step_at(place).rule()).role;
        let wrapper_of = |place| match *role(place) {
            Role::OpensWrap { wrapper, .. } => Some(wrapper),
            _ => None,
        };
        let nodes = (0..self.node_count()).map(NodeId::new);
        for outer in nodes.filter(|&node| self.part(node).call().is_some()) {
            let mut wrappers: Vec<PredicateId> =
                graph.placed_steps(outer.0).filter_map(|(place, _)| wrapper_of(place)).collect();
            wrappers.sort_unstable();
            wrappers.dedup();
            if !wrappers.is_empty() || outer.index() % NODES_PER_CHECK == 0 {
                budget.check(BYTES_PER_ITEM * items.len())?;
            }
            for wrapper in wrappers {
                let opens = |place| wrapper_of(place) == Some(wrapper);
                let extends = |place| *role(place) == Role::ExtendsWrap;
                for (inner, share) in inside.along_chains(graph, outer.0, opens, extends, budget)? {
                    let ((from, to), (inner_from, inner_to)) =
                        (self.extent(outer), self.extent(NodeId(inner)));
                    *items.entry((wrapper, vec![from, inner_from, inner_to, to])).or_default() +=
                        expected.of_nodes[outer.index()] * share;
                }
            }
        }
        Ok(())
    }
}
