//! The types that table files are made of. The order of their fields and variants is the format, so
//! those of a released version never change. Each file has one part of the model, with a module for
//! each version that changed the part, and the migrations between them.

pub mod fcfg;
pub mod grammar;
pub mod lexicon;
pub mod pmcfg;
pub mod tag;
pub mod treebank;
