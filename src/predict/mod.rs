//! Goes from a grammar to words: those that may follow a prefix, and random sentences and trees.

pub(crate) mod generator;
mod odds;
pub(crate) mod prefix;
pub(crate) mod trees;
