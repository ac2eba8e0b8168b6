//! One file or folder for each subcommand.

pub mod compare;
pub mod compile;
pub mod complete;
pub mod convert;
pub mod eval;
pub mod extract;
pub mod filter;
pub mod generate;
pub mod inspect;
pub mod linearize;
pub mod parse;
pub mod shell;
pub mod test;
pub mod train;
