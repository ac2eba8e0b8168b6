//! Says why no derivation unifies, by the one that comes nearest.

use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::features::{self, Conflict, Opponent};
use rangeguide_runtime::forest::Forest;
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
        let derivation = nearest.trees(&tables.derived.plan).next(budget)?.ok()?;
        let view = TagDerivation { tag, derivation: &derivation };
        let conflicts = features::solve(&tables.model, view, lattice).err()?;
        let described: Vec<String> = conflicts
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

fn describe(view: TagDerivation<'_>, lattice: &Lattice, conflict: &Conflict) -> Option<String> {
    let Conflict { site: Site { step, node }, feature, values: [own, other], .. } = conflict;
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
        Opponent::Tree(attached) => format!("{own} there, but {other} in {}", name(attached)?),
        Opponent::Bottom => format!("{own} on top and {other} at the bottom, and nothing adjoins"),
        Opponent::Lexicon => format!("{own} there, but {other} in the lexicon"),
        Opponent::Start => format!("{own} there, but the start condition asks for {other}"),
    };
    let label = view.tag.label(&tree.nodes[*node]);
    Some(format!(
        "features clash at node {label} ({}) of {host}: `{feature}` is {sides}",
        tree.address(*node)
    ))
}
