//! From tokens to the terminals that they can be, and to the rules that those select.

pub mod lattice;
pub mod lexer;
pub mod scores;
pub mod selection;
