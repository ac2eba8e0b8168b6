//! Everything that parsing needs at run time, apart from the guide: tables, lattices, the lexer,
//! the exact engine and its forest.
//!
//! This crate is a part of `rangeguide`, whose interface is the stable one.

pub mod base;
pub mod engines;
pub mod features;
pub mod forest;
pub mod input;
pub mod model;
pub mod tables;
