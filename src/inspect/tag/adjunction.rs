//! Reads the constraints on adjunction back from the clauses that the trees have become.

use std::collections::BTreeSet;

use rangeguide_runtime::base::ids::TreeId;
use rangeguide_runtime::model::grammar::Grammar;
use rangeguide_runtime::model::tag::{NodeKind, Tag};

pub struct Adjunctions<'a> {
    grammar: &'a Grammar,
    tag: &'a Tag,
    /// The trees that each predicate stands for. `None` is the case of no adjunction.
    members: Vec<BTreeSet<Option<TreeId>>>,
    /// The clauses of each tree.
    clauses: Vec<Vec<usize>>,
}

impl<'a> Adjunctions<'a> {
    pub fn of(grammar: &'a Grammar, tag: &'a Tag) -> Self {
        let mut members = vec![BTreeSet::new(); grammar.predicates.len()];
        let mut clauses = vec![Vec::new(); tag.trees.len()];
        for (index, (clause, meaning)) in grammar.clauses.iter().zip(&tag.clauses).enumerate() {
            let tree = meaning.as_ref().map(|meaning| meaning.tree);
            members[clause.head.predicate.index()].insert(tree);
            tree.into_iter().for_each(|tree| clauses[tree.index()].push(index));
        }
        Self { grammar, tag, members, clauses }
    }

    /// Such as `NA` or `SA(adverb)`. `None` if every auxiliary tree of the node's label may adjoin.
    pub fn constraint(&self, tree: TreeId, node: usize) -> Option<String> {
        let site = self.tag.tree(tree).nodes[node];
        if !matches!(site.kind, NodeKind::Inner | NodeKind::Anchor | NodeKind::Word) {
            return None;
        }
        let mut allowed: BTreeSet<Option<TreeId>> = BTreeSet::new();
        // A set can adjoin where no single tree does, and then some clauses have no call there.
        let mut is_always_called = true;
        for &clause in &self.clauses[tree.index()] {
            let sites = self.tag.clauses[clause].iter().flat_map(|meaning| &meaning.sites);
            let mut calls = self.grammar.clauses[clause].calls.iter().zip(sites);
            match calls.find(|(_, nodes)| nodes.contains(&(node as u16))) {
                Some((call, _)) => allowed.extend(&self.members[call.predicate.index()]),
                None => is_always_called = false,
            }
        }
        let is_optional = allowed.remove(&None) || !is_always_called;
        let fits = |&id: &TreeId| {
            let other = self.tag.tree(id);
            other.nodes[0].label == site.label
                && other.foot_under(0).is_some()
                && other.roots().count() == 1
        };
        let mut fitting = (0..self.tag.trees.len()).map(TreeId::new).filter(fits);
        let is_selective = fitting.any(|other| !allowed.contains(&Some(other)));
        let names = || {
            let names = allowed.iter().flatten().map(|&id| self.tag.tree(id).name.as_str());
            names.collect::<Vec<_>>().join(", ")
        };
        match (is_optional, is_selective) {
            _ if self.clauses[tree.index()].is_empty() => None,
            (true, false) => None,
            (true, true) if allowed.is_empty() => Some("NA".into()),
            (true, true) => Some(format!("SA({})", names())),
            (false, false) => Some("OA".into()),
            (false, true) => Some(format!("OA({})", names())),
        }
    }
}
