//! One clause for each elementary tree (Boullier 1998).
//!
//! Each label has a unary predicate for substitution, and a binary one for adjunction whose
//! arguments are what an auxiliary tree adds to the left and to the right of its foot.

use std::collections::BTreeMap;

use rangeguide_runtime::grammar::{Argument, Call, Clause, Symbol};
use rangeguide_runtime::ids::{PredicateId, TerminalId, VariableId};
use rangeguide_runtime::tables::tag::{self as shown, ElementaryTree, NodeKind, TreeNode};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::smallvec;

use super::{Adjunction, Node, Tag, Tree};
use crate::Draft;

/// `preterminals` has those of each tree, from left to right.
pub fn add(tag: &Tag, preterminals: &[Vec<TerminalId>], draft: &mut Draft) {
    let auxiliary = tag.trees.iter().filter(|tree| tree.is_auxiliary());
    let adjoinable = auxiliary.map(|tree| tree.root().label.as_str()).collect();
    let mut translator = Translator {
        draft,
        adjoinable,
        predicates: BTreeMap::new(),
        labels: FxHashMap::default(),
        shown: shown::Tag::default(),
    };
    let bodies: Vec<Clause> = tag
        .trees
        .iter()
        .zip(preterminals)
        .map(|(tree, anchors)| translator.translate(tree, anchors))
        .collect();
    for (index, (tree, body)) in tag.trees.iter().zip(bodies).enumerate() {
        let label = tree.root().label.as_str();
        let own = if tree.is_auxiliary() { Site::Adjunction } else { Site::Substitution };
        let obligatory = translator
            .predicates
            .get(&(label, Site::ObligatoryAdjunction))
            .filter(|_| tree.is_auxiliary())
            .copied();
        for predicate in [translator.predicate(tree.root(), own)].into_iter().chain(obligatory) {
            let head = Call { predicate, ..body.head.clone() };
            translator.draft.add_clause(Clause { head, ..body.clone() }, tree.place.clone());
            translator.shown.clause_trees.push(Some(index as u32));
        }
    }
    let Translator { draft, predicates, mut shown, .. } = translator;
    for (_, &predicate) in predicates.iter().filter(|((_, site), _)| *site == Site::Adjunction) {
        let head = Call { predicate, arguments: smallvec![Argument::new(); 2] };
        draft.add_clause(
            Clause { head, ..Clause::default() },
            draft.predicate_places[predicate.index()].clone(),
        );
        shown.clause_trees.push(None);
    }
    draft.model.tag = Some(shown);
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Site {
    Substitution,
    Adjunction,
    ObligatoryAdjunction,
}

struct Translator<'a> {
    draft: &'a mut Draft,
    /// The roots of the auxiliary trees.
    adjoinable: FxHashSet<&'a str>,
    predicates: BTreeMap<(&'a str, Site), PredicateId>,
    labels: FxHashMap<&'a str, u32>,
    shown: shown::Tag,
}

impl<'a> Translator<'a> {
    fn predicate(&mut self, node: &'a Node, site: Site) -> PredicateId {
        *self.predicates.entry((&node.label, site)).or_insert_with(|| {
            let (name, arity) = match site {
                Site::Substitution => (node.label.clone(), 1),
                Site::Adjunction => (format!("adjoin_{}", node.label), 2),
                Site::ObligatoryAdjunction => (format!("must_adjoin_{}", node.label), 2),
            };
            self.draft.add_predicate(name, arity, node.place.clone())
        })
    }

    fn site(&self, node: &Node) -> Option<Site> {
        match (node.kind, &node.adjunction) {
            (NodeKind::Substitution, _) => Some(Site::Substitution),
            (NodeKind::Inner | NodeKind::Anchor, Adjunction::Obligatory) => {
                Some(Site::ObligatoryAdjunction)
            }
            (NodeKind::Inner | NodeKind::Anchor, Adjunction::Optional) => {
                self.adjoinable.contains(node.label.as_str()).then_some(Site::Adjunction)
            }
            _ => None,
        }
    }

    /// Walks the tree from left to right. The head's predicate is left to the caller.
    fn translate(&mut self, tree: &'a Tree, anchors: &[TerminalId]) -> Clause {
        let mut clause = Clause::default();
        let (mut head, mut names, mut nodes) = (vec![Argument::new()], Vec::new(), Vec::new());
        let mut anchors = anchors.iter().copied().map(Symbol::Terminal);
        // The nodes above the current one, each with what it adds on the way up.
        let mut above: Vec<(usize, Option<Symbol>)> = Vec::new();
        for (index, node) in tree.nodes.iter().enumerate() {
            let last = head.len() - 1;
            while let Some((_, right)) = above.pop_if(|(open, _)| *open != node.parent) {
                head[last].extend(right);
            }
            let number = clause.calls.len() + 1;
            let mut fresh = |letter: char| {
                names.push(format!("{letter}{number}"));
                Symbol::Variable(VariableId::new(names.len() - 1))
            };
            let site = self.site(node);
            let (left, right) = match site {
                Some(Site::Substitution) => (Some(fresh('X')), None),
                Some(_) => (Some(fresh('L')), Some(fresh('R'))),
                None => (None, None),
            };
            let call = site.map(|site| {
                let arguments =
                    left.into_iter().chain(right).map(|variable| smallvec![variable]).collect();
                clause.calls.push(Call { predicate: self.predicate(node, site), arguments });
                number as u16 - 1
            });
            head[last].extend(left);
            match node.kind {
                NodeKind::Anchor => head[last].extend(anchors.next()),
                NodeKind::Word => {
                    head[last].push(Symbol::Terminal(self.draft.terminal(&node.label)))
                }
                NodeKind::Foot => head.push(Argument::new()),
                NodeKind::Inner | NodeKind::Substitution | NodeKind::Empty => {}
            }
            above.push((index, right));
            nodes.push(TreeNode {
                label: self.label(&node.label),
                kind: node.kind,
                parent: node.parent as u16,
                call,
            });
        }
        let last = head.len() - 1;
        head[last].extend(above.iter().rev().filter_map(|&(_, right)| right));
        self.shown.trees.push(ElementaryTree { name: tree.name.clone(), nodes });
        clause.head.arguments = head.into();
        clause.variable_names = names.join(" ");
        clause
    }

    fn label(&mut self, label: &'a str) -> u32 {
        *self.labels.entry(label).or_insert_with(|| {
            self.shown.labels.push(label.into());
            self.shown.labels.len() as u32 - 1
        })
    }
}
