//! The frozen structures of trees, entries and word forms, and the features of productions.

use super::{Checked, ensure};
use crate::features::frozen::Inspector;
use crate::model::fcfg::production::{Category, Fcfg};
use crate::model::grammar::{Clause, Grammar, Symbol, lone_variable};
use crate::model::lexicon::Lexicon;
use crate::model::tag::Tag;

pub fn check(tag: &Tag, lexicon: &Lexicon) -> Checked {
    let features = &tag.features;
    let below = |count: usize| move |&index: &u32| (index as usize) < count;
    let mut inflections = lexicon.readings.items().iter().map(|reading| &reading.inflection);
    ensure(
        features.atom_sets.items().iter().all(below(features.atoms.len()))
            && features.trees.len() == tag.trees.len()
            && lexicon.constraints.iter().chain(&[0]).all(below(features.constraints.len()))
            && tag
                .trees
                .iter()
                .flat_map(|tree| &tree.constraints)
                .all(below(features.constraints.len()))
            && inflections.all(below(features.inflections.len())),
        "some features are missing",
    )?;
    let mut inspector = Inspector::new(features.names.len(), features.atom_sets.len());
    // An empty list stands for equations that clash.
    let mut is_sound = |frozen: &[u32], roots: Option<usize>| {
        frozen.is_empty()
            || inspector.root_count(frozen).is_some_and(|found| roots.is_none_or(|n| n == found))
    };
    let mut trees = features.trees.iter().zip(&tag.trees);
    ensure(
        trees.all(|(frozen, tree)| is_sound(frozen, Some(2 * tree.nodes.len() + 1)))
            && features.constraints.iter().all(|entry| is_sound(&entry.structures, None))
            && features.inflections.iter().all(|frozen| is_sound(frozen, None))
            && features.start.iter().all(|(_, top)| !top.is_empty() && is_sound(top, Some(1))),
        "a feature structure is malformed",
    )
}

pub fn check_productions(fcfg: &Fcfg, grammar: &Grammar) -> Checked {
    let fits = |(clause, production): (&Clause, &Vec<Category>)| {
        let called = clause.calls.iter().map(|call| match &call.arguments[..] {
            [argument] => lone_variable(argument),
            _ => None,
        });
        production.len() == 1 + clause.calls.len()
            && clause.head.arguments.len() == 1
            && clause.is_simple()
            && called.eq(clause.head.symbols().filter_map(Symbol::variable).map(Some))
    };
    ensure(
        fcfg.productions.len() == grammar.clauses.len()
            && grammar.clauses.iter().zip(&fcfg.productions).all(fits),
        "the features do not fit the clauses",
    )
}
