//! The derived tree of a TAG derivation.

use crate::base::ids::TokenId;
use crate::model::derivation::Derivation;
use crate::model::tag::{ElementaryTree, NodeKind, Tag};

/// A node of the elementary tree that one step of a derivation uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Site {
    pub step: usize,
    pub node: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct DerivedNode {
    pub parent: Option<usize>,
    /// Where the node comes from, once all that attaches there has.
    pub site: Site,
    /// The token of an anchor or of a word.
    pub token: Option<TokenId>,
}

/// A derivation, read as elementary trees.
#[derive(Clone, Copy)]
pub struct TagDerivation<'a> {
    pub tag: &'a Tag,
    pub derivation: &'a Derivation,
}

impl<'a> TagDerivation<'a> {
    /// `None` for the step that says that nothing adjoins.
    pub fn tree(self, step: usize) -> Option<&'a ElementaryTree> {
        Some(self.tag.tree(self.tag.clause(self.derivation.steps[step].clause)?.tree))
    }

    /// The steps that attach to a step, each with the nodes at which its components do.
    pub fn attachments(self, step: usize) -> impl DoubleEndedIterator<Item = (usize, &'a [u16])> {
        let step = &self.derivation.steps[step];
        let sites = self.tag.clause(step.clause).map_or(&[][..], |clause| &clause.sites);
        step.children.iter().zip(sites).map(|(&child, nodes)| (child as usize, &nodes[..]))
    }

    /// The root that is substituted or adjoined at a site.
    fn attached(self, site: Site) -> Option<Site> {
        self.attachments(site.step).find_map(|(step, nodes)| {
            let component = nodes.iter().position(|&node| usize::from(node) == site.node)?;
            Some(Site { step, node: self.tree(step)?.roots().nth(component)? })
        })
    }

    /// Parents before children, left before right.
    pub fn derived(self) -> Vec<DerivedNode> {
        let mut tokens: Vec<TokenId> =
            self.derivation.steps.iter().flat_map(|step| &step.tokens).copied().collect();
        tokens.sort_unstable();
        let mut tokens = tokens.into_iter();
        let mut nodes = Vec::new();
        // What goes under a foot, with what goes under the foot of its own tree.
        let mut excised: Vec<(Site, Option<usize>)> = Vec::new();
        let mut open = vec![(None, Site { step: self.derivation.root(), node: 0 }, None)];
        while let Some((parent, mut site, mut foot)) = open.pop() {
            while let Some(root) = self.attached(site) {
                excised.push((site, foot));
                (site, foot) = (root, Some(excised.len() - 1));
            }
            let kind = |site: Site| self.tree(site.step).map(|tree| tree.nodes[site.node].kind);
            while let (Some(NodeKind::Foot), Some(below)) = (kind(site), foot) {
                (site, foot) = excised[below];
            }
            let children =
                self.tree(site.step).into_iter().flat_map(|tree| tree.children(site.node).rev());
            let is_hidden = kind(site) == Some(NodeKind::Sisters) && parent.is_some();
            let above = if is_hidden { parent } else { Some(nodes.len()) };
            open.extend(children.map(|node| (above, Site { node, ..site }, foot)));
            if is_hidden {
                continue;
            }
            let token = matches!(kind(site), Some(NodeKind::Anchor | NodeKind::Word))
                .then(|| tokens.next())
                .flatten();
            nodes.push(DerivedNode { parent, site, token });
        }
        nodes
    }

    /// For each step, the tokens of its anchors from left to right.
    pub fn anchors(self) -> Vec<Vec<TokenId>> {
        let mut anchors = vec![Vec::new(); self.derivation.steps.len()];
        for DerivedNode { site, token, .. } in self.derived() {
            let is_anchor = self
                .tree(site.step)
                .is_some_and(|tree| tree.nodes[site.node].kind == NodeKind::Anchor);
            anchors[site.step].extend(token.filter(|_| is_anchor));
        }
        anchors
    }
}
