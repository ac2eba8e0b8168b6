//! The report on a PMCFG, whose categories count as predicates and productions as clauses.

use rangeguide_runtime::model::pmcfg::syntax::{Concrete, Pmcfg, Production};

use super::{Class, Report, Sizes};

/// `guiding` is the report on its guiding grammar.
pub fn report(pmcfg: &Pmcfg, concrete: Option<&Concrete>, guiding: Report) -> Report {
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
    Report {
        start: pmcfg.categories[pmcfg.start as usize].clone(),
        initial: Sizes {
            predicates: concrete.productions.iter().filter(|list| !list.is_empty()).count(),
            terminals: concrete.tokens.len(),
            clauses: productions.len(),
            size: productions.iter().map(size).sum(),
            degree: productions.iter().map(size).max().unwrap_or(0),
        },
        class: Class::Pmcfg,
        fan_out: widths.iter().copied().max().unwrap_or(1),
        class_causes: Vec::new(),
        degree_causes: Vec::new(),
        ..guiding
    }
}
