//! What all the other folders are built from: ids, flat lists, bit rows, costs and limits.

pub mod budget;
pub mod closure;
pub mod cost;
pub mod ids;
pub mod jagged;
pub mod rows;
pub mod sparse;
