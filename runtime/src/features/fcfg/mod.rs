//! Unification for context-free grammars with features.
//!
//! Their categories alone say too little to be worth a forest, so the [engine](crate::engines::unifying)
//! unifies as it goes. It takes from here the states of its items.

mod analysis;
mod labels;
mod quick;
mod states;
mod store;

pub use analysis::Analysis;
pub use labels::{Labels, Moment, labels};
pub(crate) use quick::Sketch;
pub(crate) use states::{Found, Open, Outcome, Parts, States};
