//! Everything that parsing needs at run time, apart from the guide: tables, lattices, the lexer,
//! the exact engine and its forest.
//!
//! This crate is a part of `rangeguide`, whose interface is the stable one.

pub mod best;
pub mod budget;
pub mod derivation;
pub mod derived;
pub mod descent;
pub mod features;
pub mod forest;
pub mod grammar;
pub mod guide;
pub mod ids;
pub mod incremental;
pub mod jagged;
pub mod lattice;
pub mod lexer;
pub mod notation;
pub mod pmcfg;
pub mod rows;
pub mod selection;
pub mod tables;
