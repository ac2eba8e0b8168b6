//! What a grammar is like.

pub(crate) mod instantiations;
mod pmcfg;
mod sizes;
#[cfg(feature = "cli")]
pub(crate) mod tag;

use std::fmt;

use rangeguide_compiler::report;
use rangeguide_runtime::base::ids::ClauseId;
use rangeguide_runtime::model::notation;

pub use instantiations::Instantiation;
pub use sizes::Sizes;

use crate::Grammar;
use crate::tree::tree_of_clause;

/// One of the three grammars of guided parsing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// The RCG that was read, or that the TAG became.
    Initial,
    /// Its projection to unary predicates.
    Guiding,
    /// What the guide runs.
    Cubic,
}

crate::names::named!(Form, "form": Initial = "initial", Guiding = "guiding", Cubic = "cubic");

/// The narrowest kind of RCG that a grammar is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Class {
    /// A context-free grammar.
    ContextFree,
    /// A simple RCG, which is an LCFRS.
    Simple,
    /// It has non-linear, erasing or combinatorial clauses, or built-ins.
    Positive,
    /// It has negative calls.
    Negative,
    /// A PMCFG, which is not made an RCG. Only its guiding grammar is.
    Pmcfg,
}

impl fmt::Display for Class {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::ContextFree => "CFG",
            Self::Simple => "simple RCG (LCFRS)",
            Self::Positive => "positive RCG",
            Self::Negative => "negative RCG",
            Self::Pmcfg => "PMCFG",
        })
    }
}

/// A clause that is to blame for the class or the degree.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cause {
    /// Its place in the grammar, counted from 1.
    pub number: usize,
    /// The clause as `.rcg` text.
    pub clause: String,
    /// The elementary tree that it came from.
    pub tree: Option<String>,
    /// Such as "is non-linear".
    pub reason: String,
}

/// What is known of the length of one argument.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ArgumentLength {
    /// The name of its predicate.
    pub predicate: String,
    /// Its place, counted from 1.
    pub argument: usize,
    /// It never has fewer tokens.
    pub least: u32,
    /// It never has more.
    pub greatest: Option<u32>,
    /// An earlier argument that is always as long.
    pub equal_to: Option<usize>,
}

/// What `rcg inspect` shows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// The start predicate.
    pub start: String,
    /// The sizes of [`Form::Initial`].
    pub initial: Sizes,
    /// The sizes of [`Form::Guiding`].
    pub guiding: Sizes,
    /// The sizes of [`Form::Cubic`].
    pub cubic: Sizes,
    /// The class.
    pub class: Class,
    /// The most arguments that a predicate has.
    pub fan_out: usize,
    /// The clauses that keep the grammar out of a narrower class.
    pub class_causes: Vec<Cause>,
    /// The clauses of the highest degree.
    pub degree_causes: Vec<Cause>,
    /// The lengths of the arguments of each productive predicate.
    pub lengths: Vec<ArgumentLength>,
}

impl Grammar {
    /// One of its forms as `.rcg` text.
    ///
    /// ```
    /// use rangeguide::{Form, Grammar};
    ///
    /// assert!(Grammar::load("copy")?.to_rcg(Form::Guiding).contains("A.2(a Y) --> A.2(Y) ."));
    /// # Ok::<(), rangeguide::Error>(())
    /// ```
    pub fn to_rcg(&self, form: Form) -> String {
        let tables = self.guiding_tables();
        match form {
            Form::Initial if self.pmcfg().is_some() => {
                format!("% A PMCFG is no RCG, so this is its guiding grammar.\n{}", tables.model)
            }
            Form::Initial => tables.model.to_string(),
            Form::Guiding => report::guiding_grammar(tables).to_string(),
            Form::Cubic => report::cubic_grammar(tables).to_string(),
        }
    }

    /// Its sizes, class and degree.
    pub fn report(&self) -> Report {
        let report = self.report_on_clauses();
        match self.pmcfg() {
            Some(chosen) => {
                let (initial, fan_out) = pmcfg::sizes(chosen.concrete().ok());
                let (start, class) = (self.start_name().into(), Class::Pmcfg);
                // The other sizes are those of its guiding grammar, whose clauses explain nothing.
                let (class_causes, degree_causes) = Default::default();
                Report { start, initial, class, fan_out, class_causes, degree_causes, ..report }
            }
            None => report,
        }
    }

    fn report_on_clauses(&self) -> Report {
        let (tables, grammar) = (self.guiding_tables(), &self.guiding_tables().model.grammar);
        let sizes = |grammar| {
            let report::Sizes { predicates, terminals, clauses, size, degree } =
                report::sizes(grammar);
            Sizes { predicates, terminals, clauses, size, degree }
        };
        let cause = |(id, reason): (ClauseId, String)| Cause {
            number: id.index() + 1,
            clause: notation::clause(grammar, &grammar.clauses[id.index()]),
            tree: tree_of_clause(tables, id).map(|tree| tree.name.clone()),
            reason,
        };
        let (guiding, cubic) = (report::guiding_grammar(tables), report::cubic_grammar(tables));
        let (initial, classification) = (sizes(grammar), report::classify(grammar));
        let steepest = (0..)
            .map(ClauseId)
            .zip(&grammar.clauses)
            .filter(|(_, clause)| report::degree(clause) == initial.degree);
        Report {
            start: grammar.predicate(grammar.start).name.clone(),
            initial,
            guiding: sizes(&guiding),
            cubic: sizes(&cubic),
            class: match classification.class {
                report::Class::ContextFree => Class::ContextFree,
                report::Class::Simple => Class::Simple,
                report::Class::Positive => Class::Positive,
                report::Class::Negative => Class::Negative,
            },
            fan_out: classification.fan_out,
            class_causes: classification.causes.into_iter().map(cause).collect(),
            degree_causes: steepest
                .map(|(id, _)| cause((id, format!("has {} free boundaries", initial.degree))))
                .collect(),
            lengths: report::argument_lengths(grammar)
                .into_iter()
                .flat_map(argument_lengths)
                .collect(),
        }
    }
}

fn argument_lengths(
    (predicate, lengths): (&str, Vec<report::ArgumentLength>),
) -> impl Iterator<Item = ArgumentLength> {
    lengths.into_iter().zip(1..).map(
        |(report::ArgumentLength { least, greatest, like }, argument)| ArgumentLength {
            predicate: predicate.into(),
            argument,
            least,
            greatest,
            equal_to: like.map(|like| like + 1),
        },
    )
}
