//! The derivation tree and the derived tree of a TAG.

use rangeguide_runtime::base::ids::TokenId;
use rangeguide_runtime::features::Solution;
use rangeguide_runtime::input::lattice::Lattice;
use rangeguide_runtime::model::derived::{DerivedNode, TagDerivation};
use rangeguide_runtime::model::tag::{ElementaryTree, NodeKind};

use super::Reader;
use super::diagram::Diagram;
use super::watch::Watch;

#[cfg(feature = "cli")]
impl super::Tree {
    /// Those of a TAG derivation with their words, in the order of these.
    pub(crate) fn elementary_trees(
        &self,
    ) -> Vec<(rangeguide_runtime::base::ids::TreeId, Vec<&str>)> {
        let (Some(view), lattice) = (self.as_tag(), self.sentence.lattice()) else {
            return Vec::new();
        };
        let mut steps = Vec::from_iter(&view.derivation.steps);
        steps.sort_by_key(|step| (step.tokens.is_empty(), step.tokens.iter().min()));
        let used = steps.into_iter().filter_map(|step| {
            let words = step.tokens.iter().map(|&token| lattice.token(token).word.as_str());
            Some((view.tag.clause(step.clause)?.tree, words.collect()))
        });
        used.collect()
    }
}

/// The Gorn addresses at which the components of a tree or set attach.
pub fn addresses(host: &ElementaryTree, nodes: &[u16]) -> String {
    nodes.iter().map(|&node| host.address(node.into())).collect::<Vec<_>>().join("+")
}

pub fn derivation_tree(
    view: TagDerivation<'_>,
    lattice: &Lattice,
    reader: Reader,
    watch: &Watch,
) -> Diagram {
    let word = |&token: &TokenId| match (lattice.token(token), reader) {
        (token, Reader::Program) => format!("{}/{}", token.word, token.from + 1),
        (token, Reader::Person) => token.word.clone(),
    };
    let mut diagram = Diagram::under(watch);
    let mut open = vec![(None, view.derivation.root(), String::new())];
    while let Some((parent, step, site)) = open.pop().filter(|_| diagram.may_grow()) {
        let Some(tree) = view.tree(step) else { continue };
        let words: Vec<String> = view.derivation.steps[step].tokens.iter().map(word).collect();
        let label = match reader {
            Reader::Program => format!("{}[{}]{site}", tree.name, words.join(",")),
            Reader::Person => format!("{} [{}]{site}", tree.name, words.join(" ")),
        };
        let index = diagram.add(parent, label);
        let describe = |&node: &u16| {
            let site = &tree.nodes[usize::from(node)];
            let verb = if site.kind == NodeKind::Substitution { "substituted" } else { "adjoined" };
            format!("{verb} at {} {}", view.tag.label(site), tree.address(node.into()))
        };
        for (child, nodes) in view.attachments(step).rev() {
            let site = match reader {
                Reader::Program => format!("@{}", addresses(tree, nodes)),
                Reader::Person => {
                    format!("  {}", nodes.iter().map(describe).collect::<Vec<_>>().join(" and "))
                }
            };
            open.push((Some(index), child, site));
        }
    }
    diagram
}

/// With a solution, each node has its final features.
pub fn derived_tree(
    view: TagDerivation<'_>,
    lattice: &Lattice,
    solution: Option<&Solution<'_>>,
    watch: &Watch,
) -> Diagram {
    let mut diagram = Diagram::under(watch);
    let mut places: Vec<usize> = Vec::new();
    let mut positions = 0..;
    for DerivedNode { parent, site, token } in view.derived() {
        if !diagram.may_grow() {
            break;
        }
        let parent = parent.map(|parent| places[parent]);
        places.push(diagram.nodes.len());
        let Some(node) = view.tree(site.step).map(|tree| &tree.nodes[site.node]) else { continue };
        if matches!(node.kind, NodeKind::Word | NodeKind::Empty) {
            let position = if node.kind == NodeKind::Word { positions.next() } else { None };
            diagram.add_word(parent, view.tag.label(node), position);
            continue;
        }
        let index = diagram.add(parent, view.tag.label(node).into());
        diagram.nodes[index].features = solution.and_then(|solution| solution.structure(site));
        if let Some(token) = token {
            diagram.add_word(Some(index), &lattice.token(token).word, positions.next());
        }
    }
    diagram
}
