//! Reads grammars and compiles them to tables.
//!
//! This crate is a part of `rangeguide`, whose interface is the stable one.

pub mod diagnostics;
mod draft;
pub mod passes;
pub mod readers;
pub mod report;
pub mod source;
mod tag;

use rangeguide_runtime::tables::{Model, Tables};

use diagnostics::{Diagnostic, Diagnostics};
pub use draft::{Draft, set_start};
use passes::{check, cubic, cut, emit, lengths, plan, project, prune};

pub struct Compiled {
    pub tables: Tables,
    pub warnings: Vec<Diagnostic>,
}

pub fn compile(mut draft: Draft) -> Result<Compiled, Diagnostics> {
    let mut warnings = std::mem::take(&mut draft.warnings);
    if draft.model.pmcfg.is_none() {
        check::errors(&draft)?; // the start is unary, and no clause is past a limit
        warnings.extend(check::warnings(&draft));
    }
    Ok(Compiled { tables: derive(draft.model), warnings })
}

/// Works out the tables of a model that has passed the checks.
pub fn derive(model: Model) -> Tables {
    let grammar = cut::to_negation(&model.grammar); // no `&Cut` is left
    let productive = prune::productive_clauses(&grammar);
    let planned = plan::clauses(&model, &grammar, &productive); // rules are small, and all of use
    let lengths = lengths::of_arguments(&planned.grammar);
    let cubic = cubic::binarize(&project::to_unary(&planned.grammar));
    let derived = emit::tables(&grammar, planned, &lengths, cubic);
    Tables { model, derived }
}
