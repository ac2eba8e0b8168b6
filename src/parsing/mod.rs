//! The way of a sentence from its tokens to its trees:
//!
//! ```text
//! parser -> outcome -> route -> fill (lexer, attempts, guide, engine, unifier) -> packed -> listing, marginals
//!                            -> search
//! ```

mod attempts;
pub(crate) mod export;
mod fill;
pub(crate) mod filter;
pub(crate) mod held;
mod listing;
pub(crate) mod marginals;
pub(crate) mod options;
mod outcome;
pub(crate) mod packed;
pub(crate) mod parse;
pub(crate) mod parser;
mod pmcfg;
pub(crate) mod route;
mod search;
pub(crate) mod statistics;
pub(crate) mod status;
pub(crate) mod trace;
