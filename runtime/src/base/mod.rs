//! What all the other folders are built from: ids, flat lists, bit rows and limits.

pub mod budget;
pub mod ids;
pub mod jagged;
pub mod rows;
