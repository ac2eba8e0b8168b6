//! The dependencies of a TAG derivation: each tree's word depends on the word of its host.

use std::collections::BTreeMap;

use rangeguide_runtime::base::ids::TokenId;
use rangeguide_runtime::input::lattice::Lattice;
use rangeguide_runtime::model::derived::{DerivedNode, TagDerivation};
use rangeguide_runtime::model::tag::NodeKind;

use super::tag::addresses;

#[derive(Clone)]
struct Dependency {
    head: Option<TokenId>,
    relation: &'static str,
    address: Option<String>,
}

/// No column may be empty, or hold what ends a column or a line.
pub fn field(text: &str) -> String {
    let text = text.replace(|c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'), " ");
    if text.trim().is_empty() { "_".into() } else { text.trim().into() }
}

/// Ten columns for each word.
pub fn write(view: TagDerivation<'_>, lattice: &Lattice) -> String {
    let dependencies = dependencies(view);
    let number = |token: TokenId| dependencies.range(..=token).count();
    let derived = view.derived();
    let line = |&DerivedNode { parent, site, token }: &DerivedNode| {
        let (token, tree) = token.zip(view.tree(site.step))?;
        let Dependency { head, relation, address } = dependencies.get(&token)?;
        // A word that is written into a tree has the category of the node above it.
        let above = parent
            .map(|parent| derived[parent].site)
            .filter(|_| tree.nodes[site.node].kind == NodeKind::Word)
            .unwrap_or(site);
        let category = view.tag.label(&view.tree(above.step)?.nodes[above.node]);
        let address =
            address.as_ref().map_or(String::new(), |address| format!("|Address={address}"));
        let word = field(&lattice.token(token).word);
        let category = field(category).replace(char::is_whitespace, "_");
        // A bar parts the items of the last column.
        let name = field(&tree.name).replace('|', "\\p");
        let (id, head) = (number(token), head.map_or(0, number));
        Some(format!(
            "{id}\t{word}\t_\t_\t{category}\t_\t{head}\t{relation}\t_\tTree={name}{address}\n"
        ))
    };
    derived.iter().filter_map(line).collect()
}

/// A tree without words hands its own head down. At the top, the first word below it takes its place.
fn dependencies(view: TagDerivation<'_>) -> BTreeMap<TokenId, Dependency> {
    let anchors = view.anchors();
    let mut dependencies = BTreeMap::new();
    let mut root = None;
    let mut open =
        vec![(view.derivation.root(), Dependency { head: None, relation: "root", address: None })];
    while let Some((step, incoming)) = open.pop() {
        let Some(tree) = view.tree(step) else { continue };
        let tokens = &view.derivation.steps[step].tokens;
        let anchor = anchors[step].first().or(tokens.first()).copied();
        for &token in tokens {
            let dependency = match incoming.head.or(root) {
                _ if Some(token) != anchor => {
                    Dependency { head: anchor, relation: "coanchor", address: None }
                }
                None => Dependency { head: None, relation: "root", address: None },
                head => Dependency { head, ..incoming.clone() },
            };
            dependencies.insert(token, dependency);
        }
        root = root.or(anchor);
        for (child, nodes) in view.attachments(step).rev() {
            let substitutes = nodes
                .iter()
                .any(|&node| tree.nodes[usize::from(node)].kind == NodeKind::Substitution);
            let relation = if substitutes { "subst" } else { "adjoin" };
            open.push((
                child,
                Dependency {
                    head: anchor.or(incoming.head),
                    relation,
                    address: Some(addresses(tree, nodes)),
                },
            ));
        }
    }
    dependencies
}
