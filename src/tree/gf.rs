//! The abstract tree of a GF grammar or a PMCFG.

use rangeguide_runtime::model::derivation::Derivation;
use rangeguide_runtime::model::pmcfg::notation::label;
use rangeguide_runtime::model::pmcfg::syntax::Pmcfg;

use super::diagram::Diagram;
use super::watch::Watch;

pub fn abstract_tree(derivation: &Derivation, pmcfg: &Pmcfg, watch: &Watch) -> Diagram {
    let mut diagram = Diagram::under(watch);
    let Some(term) = derivation.term() else { return diagram };
    let mut open = vec![(None, 0)];
    while let Some((parent, node)) = open.pop().filter(|_| diagram.may_grow()) {
        let (added, earlier) = (diagram.add(parent, label(term.head(node), pmcfg)), open.len());
        open.extend(term.children(node).map(|child| (Some(added), child)));
        open[earlier..].reverse();
    }
    diagram
}
