//! A PMCFG, and what is done with it besides parsing: pruning, linearizing and generating.

pub(crate) mod cheapest;
mod generate;
mod linearize;
mod prune;
mod spell;
pub mod syntax;
mod term;
mod validate;

pub use generate::Generator;
pub use linearize::linearize;
pub use prune::Syntax;
pub(crate) use spell::Case;
pub use term::{Head, Term};
