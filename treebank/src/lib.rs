//! Treebank formats, grammar extraction and scoring.
//!
//! This crate is a part of `rangeguide`, whose interface is the stable one.

mod error;
pub mod extract;
pub mod formats;
pub mod score;
mod shape;
pub mod transform;
mod tree;

pub use error::Error;
pub use shape::Shape;
pub use tree::{EMPTY_ELEMENT, FALLBACK, Kind, MOST_DEPTH, MOST_NODES, Node, ROOT, Tree, Word};
