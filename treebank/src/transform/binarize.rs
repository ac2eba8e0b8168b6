//! Head-outward binarization with markovization.

use super::{Transform, labels};
use crate::{Kind, Shape, Tree};

/// The head takes its sisters one at a time. Each part is named for the side that it grows on, and
/// for the sisters that it took last, and notes the same ancestors as its phrase.
/// `names` gets one more for each part.
///
/// The parts of a phrase are named for its category. Those of a dependent are named for the tag of
/// its word, and the last takes all its own dependents, so that these do not depend on its relation.
pub fn head_outward(
    tree: &mut Tree,
    shape: &Shape,
    names: &mut Vec<String>,
    transform: &Transform,
    kind: Kind,
) {
    // Parts come between the nodes and their parents, and are no ancestors that count.
    let parents: Vec<Option<usize>> = tree.nodes.iter().map(|node| node.parent).collect();
    for &phrase in shape.top_down.iter().filter(|&&node| shape.children[node].len() > 1) {
        let children = &shape.children[phrase];
        let head = match kind {
            // A tagger scores better on held-out trees if all phrases branch to the right.
            Kind::Phrases if transform.lexicalizes && transform.head_rules.is_empty() => {
                children.len() - 1
            }
            Kind::Phrases => transform.head_rules.head(tree, phrase, children),
            Kind::Dependencies => {
                children.iter().position(|&child| tree.is_word(child)).unwrap_or(0)
            }
        };
        let after = children[head + 1..].iter().map(|&sister| ('r', sister));
        let before = children[..head].iter().rev().map(|&sister| ('l', sister));
        let mut inner = children[head];
        // The order of the sides is the one that scores better on held-out trees.
        let (sisters, named_for, parts): (Vec<_>, _, _) = match kind {
            Kind::Phrases => (before.chain(after).collect(), phrase, children.len() - 2),
            Kind::Dependencies => (after.chain(before).collect(), inner, children.len() - 1),
        };
        let ancestors = std::iter::successors(parents[named_for], |&above| parents[above]);
        let ancestors = ancestors.take(transform.vertical.saturating_sub(1));
        let ancestors =
            Vec::from_iter(ancestors.map(|above| &tree.nodes[above].label[..])).join(",");
        let ancestry =
            if ancestors.is_empty() { ancestors } else { labels::context_note(&ancestors) };
        for (count, &(side, sister)) in (1..=parts).zip(&sisters) {
            let remembered = sisters[..count].iter().rev().take(transform.horizontal);
            let context: Vec<&str> =
                remembered.map(|&(_, node)| &tree.nodes[node].label[..]).collect();
            let context = format!("{side}:{}", context.join(","));
            names.push(labels::part(&tree.nodes[named_for].label, &context) + &ancestry);
            let part = tree.add("", Some(phrase));
            tree.nodes[inner].parent = Some(part);
            tree.nodes[sister].parent = Some(part);
            inner = part;
        }
    }
}
