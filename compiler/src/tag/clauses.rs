//! One clause for each elementary tree (Boullier 1998).
//!
//! Each label has a unary predicate for substitution, and a binary one for adjunction whose
//! arguments are what an auxiliary tree adds to the left and to the right of its foot. A set has
//! the arguments of all its trees.

use std::collections::BTreeMap;

use rangeguide_runtime::base::ids::{ClassId, PredicateId, TreeId, VariableId};
use rangeguide_runtime::model::grammar::{Argument, Call, Clause, Symbol};
use rangeguide_runtime::model::lexicon::Lexicon;
use rangeguide_runtime::model::tag::{NodeKind, TreeClause};
use smallvec::smallvec;

use super::sites::{Callee, Layout, Sites};
use super::{Tag, Tree};
use crate::Draft;
use rangeguide_text::diagnostics::{Diagnostic, Diagnostics};
use rangeguide_text::source::Place;

/// `classes` has that of each tree. Returns what each clause stands for.
pub fn add(
    tag: &Tag,
    lexicon: &Lexicon,
    classes: &[Option<ClassId>],
    draft: &mut Draft,
) -> Result<Vec<Option<TreeClause>>, Diagnostics> {
    let sites = Sites::new(tag);
    let layouts = sites.layouts()?;
    let mut translator = Translator { tag, lexicon, draft, predicates: BTreeMap::new() };
    let mut bodies = Vec::new();
    for ((tree, layouts), &class) in tag.trees.iter().zip(&layouts).zip(classes) {
        bodies.push(
            layouts
                .iter()
                .map(|layout| translator.translate(tree, layout, class))
                .collect::<Vec<_>>(),
        );
        // Any initial tree can be the start, whether or not it can be substituted.
        if tree.single().is_some_and(|single| !single.is_auxiliary()) {
            translator.predicate(&Callee::Substitution(&tree.nodes[0].label), &tree.name.place);
        }
    }
    let Translator { draft, predicates, .. } = translator;
    let mut heads = vec![Vec::new(); tag.trees.len()];
    for (callee, &predicate) in &predicates {
        sites.members(callee).iter().for_each(|&tree| heads[tree].push(predicate));
    }
    let mut meanings = Vec::new();
    for (index, tree) in tag.trees.iter().enumerate() {
        if heads[index].is_empty() {
            let warning = Diagnostic::warning(format!(
                "`{}` is unreachable: no node lets it adjoin",
                tree.name.text
            ));
            draft.warnings.push(warning.at(tree.name.place.clone()));
        }
        for (layout, body) in layouts[index].iter().zip(&bodies[index]) {
            for &predicate in &heads[index] {
                draft.add_clause(
                    Clause { head: Call { predicate, ..body.head.clone() }, ..body.clone() },
                    tree.name.place.clone(),
                );
                let sites = layout
                    .iter()
                    .map(|(nodes, _)| nodes.iter().map(|&node| node as u16).collect())
                    .collect();
                meanings.push(Some(TreeClause { tree: TreeId::new(index), sites }));
            }
        }
    }
    for (callee, &predicate) in &predicates {
        if let Callee::Adjunction { is_obligatory: false, .. } = callee {
            let head = Call { predicate, arguments: smallvec![Argument::new(); 2] };
            draft.add_clause(
                Clause { head, ..Clause::default() },
                draft.predicate_places[predicate.index()].clone(),
            );
            meanings.push(None);
        }
    }
    Ok(meanings)
}

struct Translator<'a> {
    tag: &'a Tag,
    lexicon: &'a Lexicon,
    draft: &'a mut Draft,
    predicates: BTreeMap<Callee<'a>, PredicateId>,
}

impl<'a> Translator<'a> {
    fn predicate(&mut self, callee: &Callee<'a>, place: &Place) -> PredicateId {
        if let Some(&known) = self.predicates.get(callee) {
            return known;
        }
        let number = self.predicates.len();
        let (name, arity) = match callee {
            Callee::Substitution(label) => ((*label).to_owned(), 1),
            Callee::Adjunction { label, is_obligatory, only } => {
                let verb = if *is_obligatory { "must_adjoin" } else { "adjoin" };
                (
                    if only.is_some() {
                        format!("{verb}_{label}_{number}")
                    } else {
                        format!("{verb}_{label}")
                    },
                    2,
                )
            }
            Callee::Sets(sets) => {
                let components = || self.tag.trees[sets[0]].components();
                let labels: String =
                    components().map(|component| format!("_{}", component.root().label)).collect();
                (
                    format!("set{labels}_{number}"),
                    components().map(|component| 1 + usize::from(component.is_auxiliary())).sum(),
                )
            }
        };
        let predicate = self.draft.add_predicate(name, arity, place.clone());
        self.predicates.insert(callee.clone(), predicate);
        predicate
    }

    /// The head's predicate is left to the caller.
    fn translate(&mut self, tree: &Tree, layout: &Layout<'a>, class: Option<ClassId>) -> Clause {
        let (mut calls, mut names) = (Vec::new(), Vec::new());
        // What each node adds on the way down and on the way up.
        let mut added = vec![[None, None]; tree.nodes.len()];
        for (nodes, callee) in layout {
            let mut call = Call {
                predicate: self.predicate(callee, &tree.nodes[nodes[0]].place),
                ..Call::default()
            };
            for &node in nodes {
                let letters =
                    if tree.nodes[node].kind == NodeKind::Substitution { "X" } else { "LR" };
                for (slot, letter) in added[node].iter_mut().zip(letters.chars()) {
                    let variable = Symbol::Variable(VariableId::new(names.len()));
                    names.push(format!("{letter}{node}"));
                    call.arguments.push(smallvec![variable]);
                    *slot = Some(variable);
                }
            }
            calls.push(call);
        }
        let arguments = self.walk(tree, &added, class).into();
        Clause {
            head: Call { arguments, ..Call::default() },
            calls,
            conditions: Vec::new(),
            variable_names: names.join(" "),
        }
    }

    /// Goes round the tree from left to right. Each root and each foot begins an argument.
    fn walk(
        &mut self,
        tree: &Tree,
        added: &[[Option<Symbol>; 2]],
        class: Option<ClassId>,
    ) -> Vec<Argument> {
        let preterminals = class.map(|class| self.lexicon.classes[class.index()].to_vec());
        let mut preterminals = preterminals.into_iter().flatten().map(Symbol::Terminal);
        let (mut finished, mut current) = (Vec::new(), Argument::new());
        let mut above: Vec<usize> = Vec::new();
        for (index, node) in tree.nodes.iter().enumerate() {
            while let Some(left) = above.pop_if(|open| *open != node.parent) {
                current.extend(added[left][1]);
            }
            if node.parent == index && index > 0 {
                finished.push(std::mem::take(&mut current));
            }
            current.extend(added[index][0]);
            match node.kind {
                NodeKind::Anchor => current.extend(preterminals.next()),
                NodeKind::Word => current.push(Symbol::Terminal(self.draft.terminal(&node.label))),
                NodeKind::Foot => finished.push(std::mem::take(&mut current)),
                NodeKind::Inner | NodeKind::Sisters | NodeKind::Substitution | NodeKind::Empty => {}
            }
            above.push(index);
        }
        current.extend(above.iter().rev().filter_map(|&node| added[node][1]));
        finished.push(current);
        finished
    }
}
