//! Which predicate calls which.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Dfs;
use rangeguide_runtime::base::ids::PredicateId;
use rangeguide_runtime::model::grammar::{Condition, Grammar};

pub struct CallGraph {
    graph: DiGraph<(), ()>,
    /// Callees before their callers.
    pub components: Vec<Vec<PredicateId>>,
    component_of: Vec<usize>,
}

impl CallGraph {
    pub fn new(grammar: &Grammar) -> Self {
        let mut graph = DiGraph::new();
        for _ in &grammar.predicates {
            graph.add_node(());
        }
        for clause in &grammar.clauses {
            graph.extend_with_edges(
                clause.callees().map(|callee| (clause.head.predicate.0, callee.0)),
            );
        }
        // Unlike petgraph's other algorithm this one does not recurse, so deep grammars are safe.
        let ids = |nodes: Vec<NodeIndex>| {
            nodes.iter().map(|node| PredicateId::new(node.index())).collect()
        };
        let components: Vec<Vec<PredicateId>> = kosaraju_scc(&graph).into_iter().map(ids).collect();
        let mut component_of = vec![0; grammar.predicates.len()];
        for (index, component) in components.iter().enumerate() {
            component.iter().for_each(|predicate| component_of[predicate.index()] = index);
        }
        Self { graph, components, component_of }
    }

    pub fn reachable_from(&self, start: PredicateId) -> Vec<bool> {
        let mut reached = vec![false; self.component_of.len()];
        let mut walk = Dfs::new(&self.graph, start.0.into());
        while let Some(node) = walk.next(&self.graph) {
            reached[node.index()] = true;
        }
        reached
    }

    pub fn is_recursive(&self, predicate: PredicateId) -> bool {
        let mut callees = self.graph.neighbors(predicate.0.into());
        callees
            .any(|callee| self.component_of[callee.index()] == self.component_of[predicate.index()])
    }

    /// Whether no predicate depends on its own negation.
    pub fn is_stratified(&self, grammar: &Grammar) -> bool {
        grammar.clauses.iter().all(|clause| {
            let mut negated = clause.conditions.iter().filter_map(Condition::negated_predicate);
            negated.all(|callee| {
                self.component_of[callee.index()]
                    != self.component_of[clause.head.predicate.index()]
            })
        })
    }
}
