//! Head-outward binarization with horizontal markovization.

use super::{Transform, labels, tune};
use crate::{Kind, Shape, Tree};

/// The head takes its sisters one at a time: first those after it, then those before it. Each part
/// is named for the sisters that it took last. `names` gets one more for each part.
pub fn head_outward(
    tree: &mut Tree,
    shape: &Shape,
    names: &mut Vec<String>,
    transform: &Transform,
    kind: Kind,
) {
    for &phrase in shape.top_down.iter().filter(|&&node| shape.children[node].len() > 1) {
        let children = &shape.children[phrase];
        let head = match kind {
            Kind::Phrases => transform.head_rules.head(tree, phrase, children),
            Kind::Dependencies => {
                children.iter().position(|&child| tree.is_word(child)).unwrap_or(0)
            }
        };
        let after = children[head + 1..].iter().map(|&sister| ('r', sister));
        let before = children[..head].iter().rev().map(|&sister| ('l', sister));
        let sisters: Vec<(char, usize)> = if tune("LF", 0.0) > 0.0 {
            before.chain(after).collect()
        } else {
            after.chain(before).collect()
        };
        let mut inner = children[head];
        let un = tune("UN", 0.0) > 0.0;
        let category = if tune("HC", 0.0) > 0.0 {
            tree.nodes[inner].label.clone()
        } else {
            tree.nodes[phrase].label.clone()
        };
        let mark = if tune("MH", 0.0) > 0.0 {
            format!("{};", tree.nodes[inner].label)
        } else {
            String::new()
        };
        for (count, &(side, sister)) in (1..sisters.len() + usize::from(un)).zip(&sisters) {
            let remembered = sisters[..count].iter().rev().take(transform.horizontal);
            let ce = tune("CE", 0.0);
            let context: Vec<String> = remembered
                .map(|&(_, node)| {
                    if ce == 1.0 {
                        tree.nodes[node].edge.clone()
                    } else if ce == 2.0 {
                        format!("{}-{}", tree.nodes[node].label, tree.nodes[node].edge)
                    } else {
                        tree.nodes[node].label.clone()
                    }
                })
                .collect();
            let side = if tune("SD", 1.0) > 0.0 { side } else { 'x' };
            let mut name = labels::part(&category, &format!("{side}:{mark}{}", context.join(",")));
            if tune("AP", 0.0) > 0.0 {
                name += &names[phrase][labels::without_notes(&names[phrase]).len()..];
            }
            names.push(name);
            let part = tree.add("", Some(phrase));
            tree.nodes[inner].parent = Some(part);
            tree.nodes[sister].parent = Some(part);
            inner = part;
        }
    }
}
