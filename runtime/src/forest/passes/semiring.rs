//! The bottom-up pass, for any way of multiplying and adding values (Goodman 1999).

use super::Failure;
use super::graph::{Graph, Group};
use crate::base::budget::Budget;
use crate::forest::{NODES_PER_CHECK, Step};

pub(super) trait Semiring: Copy {
    /// The value of a node without a derivation.
    const ZERO: Self;

    fn times(self, other: Self) -> Self;

    fn sum(terms: impl Iterator<Item = Self>) -> Self;

    /// Finds the values of nodes that depend on each other. They are zero so far, and those of all
    /// their other children are final.
    fn settle(pass: &mut Pass<'_, Self>, cycle: &[u32]) -> Result<(), Failure>;
}

pub(super) struct Pass<'a, Value> {
    pub graph: &'a Graph,
    /// For each label.
    pub weights: &'a [Value],
    /// For each node.
    pub values: Vec<Value>,
    pub budget: Budget,
}

impl<Value: Semiring> Pass<'_, Value> {
    /// The sum over the node's steps, with the values that their children have now.
    #[inline]
    pub fn evaluate(&self, node: u32) -> Value {
        Value::sum(self.graph.steps(node).map(|step| product(step, self.weights, &self.values)))
    }
}

/// The weight of a step times the values of its children.
#[inline(always)]
pub(super) fn product<Value: Semiring>(
    step: Step<'_>,
    weights: &[Value],
    values: &[Value],
) -> Value {
    let with_child = |product: Value, &child: &u32| product.times(values[child as usize]);
    step.children.iter().fold(weights[step.source as usize], with_child)
}

/// The value of each node.
pub(super) fn bottom_up<Value: Semiring>(
    graph: &Graph,
    weights: &[Value],
    budget: &Budget,
) -> Result<Vec<Value>, Failure> {
    let budget = budget.beside(size_of::<Value>() * graph.node_count());
    let mut pass = Pass { graph, weights, values: vec![Value::ZERO; graph.node_count()], budget };
    for (done, group) in graph.groups().enumerate() {
        if done % NODES_PER_CHECK == 0 {
            budget.check(0)?;
        }
        match group {
            Group::Single(node) => pass.values[node as usize] = pass.evaluate(node),
            Group::Cycle(cycle) => Value::settle(&mut pass, cycle)?,
        }
    }
    Ok(pass.values)
}
