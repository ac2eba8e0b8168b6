//! A chart parser that unifies as it goes, for context-free grammars with features.
//!
//! It works bottom-up, with all items that end at one place before any that end later. A production
//! is found from its last symbol to its first, so all that it can still need is in the chart already.
//! An item is made only if the symbol before it is there too, with features that may unify.

mod chart;
mod dots;
mod steps;

pub use chart::{Mismatch, Unifying};
pub use dots::Dots;
