//! From the tree of a parse to the abstract syntax.

use super::Tree;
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
