//! The passes, which [`compile`](crate::compile) runs in order.

pub mod binarize;
pub mod check;
pub(crate) mod cubic;
pub(crate) mod cut;
pub(crate) mod emit;
pub(crate) mod graph;
pub(crate) mod lengths;
pub(crate) mod plan;
pub(crate) mod project;
pub(crate) mod prune;
pub(crate) mod shape;
pub mod simple;
#[cfg(test)]
mod tests;
