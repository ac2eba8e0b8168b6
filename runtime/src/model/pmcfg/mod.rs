//! A PMCFG, and what is done with it besides parsing: pruning, linearizing and generating.

pub(crate) mod cheapest;
pub mod generate;
pub mod linearize;
pub mod morphology;
pub mod notation;
pub(crate) mod numbering;
pub mod prune;
mod shorten;
pub mod spell;
pub mod syntax;
pub mod term;
pub mod types;
mod validate;
mod ways;

pub use prune::Syntax;
