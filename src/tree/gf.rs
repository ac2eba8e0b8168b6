//! The abstract tree of a GF grammar or a PMCFG.

use std::time::Duration;

use rangeguide_runtime::model::pmcfg::{self, Term};

use super::Tree;
use super::diagram::Diagram;
use crate::Error;

impl Tree {
    /// The sentence for this abstract tree in one of the grammar's languages. Of several variants
    /// it is the first. It keeps to the limits of the parse, since copying can make it very long.
    pub fn linearize(&self, language: &str) -> Result<String, Error> {
        let target = self.grammar.in_language(language)?;
        let (syntax, index) =
            (&target.left_to_right()?.syntax, target.pmcfg().map_or(0, |chosen| chosen.index));
        let budget = &self.budget.resumed(Duration::ZERO);
        let spell =
            |term: Term<'_>| pmcfg::linearize(&term.pmcfg.concretes[index], syntax, term, budget);
        let words = self.as_term().map(spell).transpose();
        let lacks_form = || Error::Input(format!("{language} lacks a form that `{self}` needs"));
        Ok(words.map_err(Error::from_limit)?.flatten().ok_or_else(lacks_form)?.join(" "))
    }

    pub(super) fn as_term(&self) -> Option<Term<'_>> {
        let (lattice, derivation) = (self.sentence.lattice(), &self.steps);
        Some(Term { pmcfg: self.grammar.pmcfg()?.pmcfg, lattice, derivation })
    }
}

pub fn abstract_tree(term: Term<'_>) -> Diagram {
    let mut diagram = Diagram::default();
    let mut open = vec![(None, term.derivation.root())];
    while let Some((parent, step)) = open.pop() {
        let step = &term.derivation.steps[step];
        let node = diagram.add(parent, term.label(step));
        open.extend(step.children.iter().rev().map(|&child| (Some(node), child as usize)));
    }
    diagram
}
