//! The statements of a text, as they are written.

use rangeguide_runtime::model::pmcfg::syntax::Mark;

/// Names are slices of the source, which gives their places.
pub enum Statement<'a> {
    Language(&'a str),
    Rule(Rule<'a>),
}

pub struct Rule<'a> {
    pub function: Option<&'a str>,
    pub category: &'a str,
    pub constituents: Vec<Vec<Written<'a>>>,
    /// Each category with the variables for its constituents.
    pub calls: Vec<(&'a str, Vec<&'a str>)>,
}

pub enum Written<'a> {
    Variable(&'a str),
    Tokens(String),
    Mark(Mark),
    Missing,
    /// The default, and then each form with the beginnings that call for it.
    Pre(Vec<Self>, Vec<(Vec<Self>, Vec<String>)>),
}
