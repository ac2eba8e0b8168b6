//! The features of a context-free grammar, as NLTK's `.fcfg` files have them.

pub mod logic;
mod logic_notation;
mod notation;
pub mod production;
pub mod spelling;
pub mod value;

pub use notation::{CategoryReader, Fault};
