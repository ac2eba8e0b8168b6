//! The abstract tree of a GF grammar or a PMCFG.

use rangeguide_runtime::model::derivation::Derivation;
use rangeguide_runtime::model::pmcfg::notation::label;
use rangeguide_runtime::model::pmcfg::syntax::Pmcfg;

use super::diagram::Diagram;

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
