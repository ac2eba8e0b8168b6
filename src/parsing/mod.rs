//! The way of a sentence from its tokens to its forest.

pub(crate) mod best;
pub(crate) mod export;
pub(crate) mod filter;
pub(crate) mod options;
pub(crate) mod parse;
pub(crate) mod parser;
pub(crate) mod pmcfg;
pub(crate) mod run;
pub(crate) mod statistics;
pub(crate) mod strategy;
