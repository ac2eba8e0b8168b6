//! Goes from a grammar to words: those that may follow a prefix, and random sentences.

pub(crate) mod generator;
pub(crate) mod prefix;
