//! The abstract syntax of a GF grammar or a PMCFG: its functions, its trees, and their words.

pub(crate) mod brackets;
pub(crate) mod functions;
pub(crate) mod linearize;
pub(crate) mod morphology;
pub(crate) mod tree;
