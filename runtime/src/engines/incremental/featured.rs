//! Builds the features of a TAG into the grammar that prediction uses.
//!
//! A grammar is a forest without positions. Unification splits each of its categories by the
//! structures that it can have, as it does the nodes of a sentence. That ends if they are few.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::rules::Meaning;
use crate::base::budget::Budget;
use crate::base::ids::NodeId;
use crate::features::{self, Choice, Failure};
use crate::forest::{Forest, Step, push_step};
use crate::model::pmcfg::syntax::{Concrete, Label, Production, Symbol};
use crate::model::tag::Tag;
use crate::tables::Tables;

/// For the token of an anchor and one way to fill it, the token that takes its place.
pub type SplitTokens = FxHashMap<(u32, Choice), u32>;

/// The tokens of first anchors, each with the ways in which words can fill it.
pub type Fillers = BTreeMap<u32, BTreeSet<Choice>>;

/// The root is category 0, before and after. The new tokens are numbered after the old categories.
pub fn split(
    (tables, tag): (&Tables, &Tag),
    mut concrete: Concrete,
    meanings: &[Meaning],
    fillers: &Fillers,
    budget: &Budget,
) -> Result<(Concrete, SplitTokens), Failure> {
    // The source of an anchor's step is a place in these lists.
    let (anchors, choices): (Vec<u32>, Vec<Choice>) = (fillers.iter())
        .flat_map(|(&token, choices)| choices.iter().map(move |choice| (token, choice.clone())))
        .unzip();
    let whole = as_forest(&concrete, meanings, &anchors);
    let refined = features::refine_grammar(tables, tag, &whole, &choices, budget)?;

    let old = std::mem::take(&mut concrete.productions);
    let of_calls = old.iter().zip(meanings).filter(|(_, meaning)| meaning.part.call().is_some());
    let by_rule: FxHashMap<Label, Option<u32>> =
        of_calls.flat_map(|(all, _)| all).map(|it| (it.label, it.linearization)).collect();
    let mut productions_of = |node: NodeId| -> Vec<Production> {
        let production = |step: Step<'_>| {
            let arguments = step.children.iter().map(|child| child + 1).collect();
            if refined.part(node).call().is_some() {
                let label = Label::Function(step.source);
                return Production { label, linearization: by_rule[&label], arguments };
            }
            let token = token_of(step.source, anchors.len(), meanings.len());
            concrete.sequences.push([Symbol::Token(token)]);
            concrete.linearizations.push([concrete.sequences.len() as u32 - 1]);
            let linearization = Some(concrete.linearizations.len() as u32 - 1);
            Production { label: Label::Function(0), linearization, arguments }
        };
        refined.steps(node).map(production).collect()
    };
    let mut all = vec![refined.roots.iter().flat_map(|&root| productions_of(root)).collect()];
    all.extend((0..refined.node_count()).map(NodeId::new).map(productions_of));
    concrete.origins = vec![None; all.len()];
    concrete.productions = all.into_iter().collect();
    let tokens = anchors.into_iter().zip(choices).zip(meanings.len() as u32..).collect();
    Ok((concrete, tokens))
}

/// The sources after those of the anchors stand for the other tokens, which keep their numbers.
fn token_of(source: u32, anchors: usize, categories: usize) -> u32 {
    source.checked_sub(anchors as u32).unwrap_or(source + categories as u32)
}

/// Categories are numbered from the root down. Nodes go the other way, so that most children come
/// before their parents.
fn as_forest(concrete: &Concrete, meanings: &[Meaning], anchors: &[u32]) -> Forest {
    let node_of = |category: u32| meanings.len() as u32 - 1 - category;
    let mut forest = Forest::default();
    (forest.roots, forest.is_cyclic) = (vec![NodeId(node_of(0))], true);
    for (category, meaning) in meanings.iter().enumerate().rev() {
        let (mut steps, token) = (Vec::new(), category as u32);
        let ways =
            anchors.partition_point(|&it| it < token)..anchors.partition_point(|&it| it <= token);
        for production in &concrete.productions[category] {
            match (meaning.part.call(), production.label) {
                (Some(_), Label::Function(rule)) => {
                    let children: Vec<u32> =
                        production.arguments.iter().copied().map(node_of).collect();
                    push_step(&mut steps, rule, &children);
                }
                _ if ways.is_empty() => push_step(&mut steps, anchors.len() as u32 + token, &[]),
                _ => ways.clone().for_each(|way| push_step(&mut steps, way as u32, &[])),
            }
        }
        forest.describe_node(meaning.part, &[], 0);
        forest.steps.push(steps);
    }
    forest
}
