//! The derivation tree and the derived tree of a TAG.

use rangeguide_runtime::lattice::Token;
use rangeguide_runtime::tables::tag::{ElementaryTree, NodeKind, Tag};

use super::diagram::Diagram;
use super::{Reader, Tree, tree_of_clause};

/// A derivation, read as elementary trees.
pub struct View<'a> {
    tree: &'a Tree,
    tag: &'a Tag,
}

/// One use of an elementary tree.
#[derive(Clone, Copy)]
struct Instance<'a> {
    step: usize,
    elementary: &'a ElementaryTree,
}

/// A node of an instance. `foot` is the site whose subtree goes under the instance's foot.
#[derive(Clone, Copy)]
struct Site<'a> {
    instance: Instance<'a>,
    node: usize,
    foot: Option<usize>,
}

impl<'a> View<'a> {
    pub fn of(tree: &'a Tree) -> Option<Self> {
        Some(Self { tree, tag: tree.grammar.tables().model.tag.as_ref()? })
    }

    /// `None` for the step that says that nothing adjoins.
    fn instance(&self, step: usize) -> Option<Instance<'a>> {
        let elementary =
            tree_of_clause(self.tree.grammar.tables(), self.tree.steps.steps[step].clause)?;
        Some(Instance { step, elementary })
    }

    /// What is substituted or adjoined at a node.
    fn attached(&self, instance: Instance<'a>, node: usize) -> Option<Instance<'a>> {
        let call = instance.elementary.nodes[node].call?;
        self.instance(self.tree.steps.steps[instance.step].children[usize::from(call)] as usize)
    }

    fn tokens(&self, instance: Instance<'a>) -> impl Iterator<Item = &'a Token> + use<'a> {
        let lattice = self.tree.sentence.lattice();
        self.tree.steps.steps[instance.step].tokens.iter().map(|&token| lattice.token(token))
    }

    pub fn derivation_tree(&self, reader: Reader) -> Diagram {
        let mut diagram = Diagram::default();
        let mut open = Vec::from_iter(
            self.instance(self.tree.steps.root()).map(|root| (None, root, String::new())),
        );
        while let Some((parent, instance, site)) = open.pop() {
            let ElementaryTree { name, nodes, .. } = instance.elementary;
            let word = |token: &Token| match reader {
                Reader::Program => format!("{}/{}", token.word, token.from + 1),
                Reader::Person => token.word.clone(),
            };
            let words: Vec<String> = self.tokens(instance).map(word).collect();
            let label = match reader {
                Reader::Program => format!("{name}[{}]{site}", words.join(",")),
                Reader::Person => format!("{name} [{}]{site}", words.join(" ")),
            };
            let index = diagram.add(parent, label);
            for node in (0..nodes.len()).rev() {
                let Some(child) = self.attached(instance, node) else { continue };
                let (address, label) = (
                    instance.elementary.address(node),
                    &self.tag.labels[nodes[node].label as usize],
                );
                let site = match (reader, nodes[node].kind) {
                    (Reader::Program, _) => format!("@{address}"),
                    (Reader::Person, NodeKind::Substitution) => {
                        format!("  substituted at {label} {address}")
                    }
                    (Reader::Person, _) => format!("  adjoined at {label} {address}"),
                };
                open.push((Some(index), child, site));
            }
        }
        diagram
    }

    pub fn derived_tree(&self) -> Diagram {
        let mut diagram = Diagram::default();
        let mut excised: Vec<Site<'a>> = Vec::new();
        let root = self.instance(self.tree.steps.root()).map(|instance| Site {
            instance,
            node: 0,
            foot: None,
        });
        let mut open = Vec::from_iter(root.map(|site| (None, site)));
        while let Some((parent, mut site)) = open.pop() {
            while let Some(instance) = self.attached(site.instance, site.node) {
                excised.push(site);
                site = Site { instance, node: 0, foot: Some(excised.len() - 1) };
            }
            while let (NodeKind::Foot, Some(foot)) =
                (site.instance.elementary.nodes[site.node].kind, site.foot)
            {
                site = excised[foot];
            }
            let nodes = &site.instance.elementary.nodes;
            let label = &self.tag.labels[nodes[site.node].label as usize];
            match nodes[site.node].kind {
                NodeKind::Word | NodeKind::Empty => diagram.add_word(parent, label),
                NodeKind::Anchor => {
                    let earlier = nodes[..site.node]
                        .iter()
                        .filter(|node| matches!(node.kind, NodeKind::Anchor | NodeKind::Word));
                    let word = self
                        .tokens(site.instance)
                        .nth(earlier.count())
                        .map_or("", |token| &token.word);
                    let anchor = diagram.add(parent, label.clone());
                    diagram.add_word(Some(anchor), word);
                }
                NodeKind::Inner | NodeKind::Substitution | NodeKind::Foot => {
                    let index = diagram.add(parent, label.clone());
                    let children = (1..nodes.len())
                        .rev()
                        .filter(|&child| usize::from(nodes[child].parent) == site.node);
                    open.extend(children.map(|node| (Some(index), Site { node, ..site })));
                }
            }
        }
        diagram
    }
}
