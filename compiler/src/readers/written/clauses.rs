//! Clauses as a file has them, with names in place of numbers.

use std::sync::Arc;

use rangeguide_text::source::{Place, Source};

/// One file. Its predicates are private to it, except those whose names begin with `&`.
pub struct Module {
    pub source: Arc<Source>,
    pub clauses: Vec<WrittenClause>,
    /// Without one, the first clause's head is the start.
    pub start: Option<(String, Place)>,
}

pub struct WrittenClause {
    pub head: WrittenCall,
    pub body: Vec<WrittenCall>,
    pub probability: Option<f64>,
}

pub struct WrittenCall {
    pub name: String,
    pub negated: bool,
    pub arguments: Vec<Vec<WrittenSymbol>>,
    pub place: Place,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum WrittenSymbol {
    Variable(String),
    Terminal(String),
    /// Any range: a variable that stands nowhere else.
    Anything,
}
