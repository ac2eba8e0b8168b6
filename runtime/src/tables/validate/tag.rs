//! Elementary trees, and how they stand to the clauses.

use super::{Checked, ensure};
use crate::model::grammar::{Call, Clause, Grammar};
use crate::model::lexicon::Lexicon;
use crate::model::tag::{ElementaryTree, NodeKind, Tag, TreeClause};

pub fn check(tag: &Tag, lexicon: &Lexicon, grammar: &Grammar) -> Checked {
    let arities = tag.trees.iter().map(|tree| arity_of(tree, tag, lexicon));
    let arities = arities.collect::<Checked<Vec<usize>>>()?;
    ensure(tag.frames.is_valid(), "a frame is malformed")?;
    let mut members = tag.groups.iter().flat_map(|(_, trees)| trees);
    ensure(members.all(|tree| tree.index() < tag.trees.len()), "a tree of a family is missing")?;
    let fits = |(meaning, clause): (&Option<TreeClause>, &Clause)| match meaning {
        None => clause.head.arguments.len() == 2 && clause.calls.is_empty(),
        Some(TreeClause { tree, sites }) => {
            arities.get(tree.index()) == Some(&clause.head.arguments.len())
                && sites.len() == clause.calls.len()
                && sites
                    .iter()
                    .zip(&clause.calls)
                    .all(|(at, call)| takes(tag.tree(*tree), at, call))
        }
    };
    ensure(
        tag.clauses.len() == grammar.clauses.len()
            && tag.clauses.iter().zip(&grammar.clauses).all(fits)
            && grammar.clauses.iter().all(|clause| clause.conditions.is_empty()),
        "a clause does not fit its tree",
    )
}

/// One argument for each root and each foot.
fn arity_of(tree: &ElementaryTree, tag: &Tag, lexicon: &Lexicon) -> Checked<usize> {
    let (mut arity, mut root, mut has_foot) = (0, 0, false);
    for (index, node) in tree.nodes.iter().enumerate() {
        if usize::from(node.parent) == index {
            (arity, root, has_foot) = (arity + 1, index, false);
        }
        ensure((root..=index).contains(&node.parent.into()), "a tree is out of order")?;
        ensure((node.label.max(node.name) as usize) < tag.labels.len(), "a label is missing")?;
        if node.kind == NodeKind::Foot {
            ensure(!std::mem::replace(&mut has_foot, true), "a tree has two feet")?;
            arity += 1;
        }
    }
    let has_class = tree.class.is_none_or(|class| class.index() < lexicon.classes.len());
    ensure(has_class && arity > 0, "a tree has no root, or its anchors are missing")?;
    ensure(tree.weight.is_finite(), "a weight is no number")?;
    Ok(arity)
}

/// Whether the call has one argument for each substitution at these nodes, and two for each adjunction.
fn takes(tree: &ElementaryTree, nodes: &[u16], call: &Call) -> bool {
    let arguments = nodes.iter().map(|&node| {
        let node = tree.nodes.get(usize::from(node))?;
        Some(if node.kind == NodeKind::Substitution { 1 } else { 2 })
    });
    arguments.sum::<Option<usize>>() == Some(call.arguments.len())
}
