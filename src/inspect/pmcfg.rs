//! The sizes of a PMCFG, whose categories count as predicates and productions as clauses.

use rangeguide_runtime::model::pmcfg::syntax::{Concrete, Production};

use super::sizes::Sizes;

/// Those of a language if there is one, and its fan-out.
pub fn sizes(concrete: Option<&Concrete>) -> (Sizes, usize) {
    let none = Concrete::default();
    let concrete = concrete.unwrap_or(&none);
    let constituents = |production: &Production| {
        production.linearization.map_or(0, |list| concrete.linearizations[list as usize].len())
    };
    let widths: Vec<usize> = concrete
        .productions
        .iter()
        .map(|list| list.iter().map(constituents).max().unwrap_or(0))
        .collect();
    let size = |production: &Production| {
        let arguments = production.arguments.iter().map(|&callee| widths[callee as usize].max(1));
        constituents(production).max(1) + arguments.sum::<usize>()
    };
    let productions = concrete.productions.items();
    let sizes = Sizes {
        predicates: concrete.productions.iter().filter(|list| !list.is_empty()).count(),
        terminals: concrete.tokens.len(),
        clauses: productions.len(),
        size: productions.iter().map(size).sum(),
        degree: productions.iter().map(size).max().unwrap_or(0),
    };
    (sizes, widths.iter().copied().max().unwrap_or(1))
}
