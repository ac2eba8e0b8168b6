//! Reads grammars and compiles them to tables.
//!
//! This crate is a part of `rangeguide`, whose interface is the stable one.

mod draft;
pub mod passes;
pub mod readers;
pub mod report;
mod start;
mod tag;

use rangeguide_runtime::model::{Formalism, Model};
use rangeguide_runtime::tables::{Tables, validate};
use rangeguide_text::diagnostics::{Diagnostic, Diagnostics};

pub use draft::{Draft, Parsed};
use passes::{check, cubic, cut, emit, lengths, plan, project, prune};
pub use start::set_start;

pub struct Compiled {
    pub grammar: Formalism<Tables>,
    pub warnings: Vec<Diagnostic>,
}

pub fn compile(parsed: Parsed) -> Result<Compiled, Diagnostics> {
    match parsed {
        Parsed::Clauses(mut draft) => {
            check::errors(&draft)?; // the start is unary, and no clause is past a limit
            let mut warnings = std::mem::take(&mut draft.warnings);
            warnings.extend(check::warnings(&draft));
            let tables = derive(draft.model);
            // The engines take for granted all that is checked when a file of tables is read.
            debug_assert_eq!(validate::tables(&tables), Ok(()));
            Ok(Compiled { grammar: Formalism::Clauses(tables), warnings })
        }
        Parsed::Pmcfg { pmcfg, mut warnings, guessed_start } => {
            warnings.extend(guessed_start);
            Ok(Compiled { grammar: Formalism::Pmcfg(*pmcfg), warnings })
        }
    }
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
