//! The abstract tree of a GF grammar or a PMCFG.

use rangeguide_runtime::model::derivation::Derivation;
use rangeguide_runtime::model::pmcfg::notation::label;
use rangeguide_runtime::model::pmcfg::syntax::Pmcfg;

use super::Tree;
use super::diagram::Diagram;
use crate::{AbstractTree, Error};

impl Tree {
    /// The sentence for this abstract tree in one of the grammar's languages, as by
    /// [`AbstractTree::linearize`]. It keeps to the limits of the parse, since copying can make it
    /// very long.
    pub fn linearize(&self, language: &str) -> Result<String, Error> {
        let refusal =
            || format!("there is no language `{language}`: only a GF grammar or a PMCFG has any");
        self.to_abstract().ok_or_else(|| Error::about_grammar(refusal()))?.linearize(language)
    }

    /// The same tree to take apart or to build on, if the grammar is a GF grammar or a PMCFG.
    pub fn to_abstract(&self) -> Option<AbstractTree> {
        Some(AbstractTree::new(self.grammar.clone(), self.steps.term()?, self.budget))
    }
}

pub fn abstract_tree(derivation: &Derivation, pmcfg: &Pmcfg) -> Diagram {
    let mut diagram = Diagram::default();
    let Some(term) = derivation.term() else { return diagram };
    let mut open = vec![(None, 0)];
    while let Some((parent, node)) = open.pop() {
        let (added, earlier) = (diagram.add(parent, label(term.head(node), pmcfg)), open.len());
        open.extend(term.children(node).map(|child| (Some(added), child)));
        open[earlier..].reverse();
    }
    diagram
}
