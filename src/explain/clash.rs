//! Says why no derivation unifies, by the most plausible one.

use std::collections::BTreeSet;

use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::features::{self, Conflict, Opponent, Unsolved};
use rangeguide_runtime::forest::{Forest, Odometer};
use rangeguide_runtime::input::lattice::Lattice;
use rangeguide_runtime::model::derived::{Site, TagDerivation};
use rangeguide_runtime::model::tag::Tag;
use rangeguide_runtime::tables::Tables;

/// There is one for each way through the lexicon.
const MOST_CONFLICTS_SHOWN: usize = 3;

pub fn explain(
    tables: &Tables,
    tag: &Tag,
    lattice: &Lattice,
    nearest: &Forest,
    budget: &Budget,
) -> String {
    let describe_all = || {
        let at_limit =
            |limit| Some(format!("features clash, but {limit} before the place was found"));
        let derivation = match Odometer::default().next_derivation(
            nearest,
            Some(&tables.derived.plan),
            budget,
        ) {
            Ok(derivation) => derivation?,
            Err(limit) => return at_limit(limit),
        };
        let view = TagDerivation { tag, derivation: &derivation };
        let conflicts = match features::solve(&tables.model, view, lattice, budget) {
            Ok(_) => {
                let evaluated = features::frames::evaluate(&tables.model, view, lattice, budget);
                let cause = evaluated.unwrap_or_else(|failure| Err(failure.to_string())).err()?;
                return Some(format!("frames clash: {cause}"));
            }
            Err(Unsolved::Conflicts(conflicts)) => conflicts,
            Err(Unsolved::Limit(limit)) => return at_limit(limit),
        };
        let described: Vec<String> = merged(conflicts)
            .iter()
            .take(MOST_CONFLICTS_SHOWN)
            .filter_map(|one| describe(view, lattice, one))
            .collect();
        (!described.is_empty()).then(|| described.join("; with another reading, "))
    };
    describe_all().unwrap_or_else(|| {
        "no derivation unifies: the equations of a tree or of an entry contradict each other".into()
    })
}

/// Conflicts of one feature in one place become one, with all the values of each side.
fn merged(conflicts: Vec<Conflict>) -> Vec<Conflict> {
    let mut merged: Vec<Conflict> = Vec::new();
    for conflict in conflicts {
        let join = |earlier: &Conflict| {
            let atoms = |side: usize| -> BTreeSet<&str> {
                earlier.values[side].split('|').chain(conflict.values[side].split('|')).collect()
            };
            let place = |it: &Conflict| (it.site, it.opponent, it.feature.clone());
            (place(earlier) == place(&conflict) && atoms(0).is_disjoint(&atoms(1)))
                .then(|| [0, 1].map(|side| Vec::from_iter(atoms(side)).join("|")))
        };
        match merged.iter().enumerate().find_map(|(at, earlier)| Some((at, join(earlier)?))) {
            Some((at, values)) => merged[at].values = values,
            None => merged.push(conflict),
        }
    }
    merged
}

fn describe(view: TagDerivation<'_>, lattice: &Lattice, conflict: &Conflict) -> Option<String> {
    let Conflict { site: Site { step, node }, feature, values: [value, other], .. } = conflict;
    let name = |step: usize| {
        let words: Vec<&str> = view.derivation.steps[step]
            .tokens
            .iter()
            .map(|&token| &lattice.token(token).word[..])
            .collect();
        Some(format!("{}[{}]", view.tree(step)?.name, words.join(" ")))
    };
    let (tree, host) = (view.tree(*step)?, name(*step)?);
    let sides = match conflict.opponent {
        Opponent::Tree(attached) => format!("{value} there, but {other} in {}", name(attached)?),
        Opponent::Bottom => {
            format!("{value} on top and {other} at the bottom, and nothing adjoins")
        }
        Opponent::Lexicon => format!("{value} there, but {other} in the lexicon"),
        Opponent::Start => format!("{value} there, but the start condition asks for {other}"),
    };
    let label = view.tag.label(&tree.nodes[*node]);
    Some(format!(
        "features clash at node {label} ({}) of {host}: `{feature}` is {sides}",
        tree.address(*node)
    ))
}
