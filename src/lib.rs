//! A fast, exact parser for grammars beyond context-free: range concatenation grammars (RCG),
//! tree-adjoining grammars (TAG), weighted grammars from treebanks, and GF.
//!
//! ```
//! use rangeguide::Grammar;
//!
//! let grammar = Grammar::load("english")?;
//! let parse = grammar.parse("who does Mary think John saw");
//! assert!(parse.is_accepted());
//! assert_eq!(parse.count()?.to_string(), "1");
//! for tree in parse.trees() {
//!     println!("{}", tree?.draw(100));
//! }
//! # Ok::<(), rangeguide::Error>(())
//! ```
//!
//! [`Loader`] says how to read a grammar, [`Options`] how to parse, and a [`Parser`] reuses its
//! memory from one [`Sentence`] to the next. A [`Prefix`] predicts words, and [`treebank`] trains
//! and scores.
#![warn(missing_docs)]

mod atomic_file;
mod best;
mod built_in;
mod clash;
/// The `rcg` command lives here so that the Python wheel can install it. It is no stable interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod error;
mod export;
mod filter;
mod generator;
mod grammar;
mod inspect;
mod languages;
mod loader;
mod options;
mod parse;
mod parser;
mod prefix;
mod rejection;
mod run;
mod sentence;
mod strategy;
mod stuck;
mod tree;
pub mod treebank;

pub use error::Error;
pub use export::ForestFormat;
pub use filter::{Chunk, Filtered};
pub use generator::Generator;
pub use grammar::Grammar;
pub use inspect::{ArgumentLength, Cause, Class, Form, Instantiation, Report, Sizes};
pub use loader::{Format, Loader};
pub use options::{Engine, Estimate, Goal, GuideLevel, Options};
pub use parse::{Parse, Statistics, Status};
pub use parser::Parser;
pub use prefix::Prefix;
pub use rangeguide_runtime::forest::Count;
pub use sentence::{Edge, Sentence};
pub use tree::{Node, Semantics, Tree};

#[cfg(doctest)]
#[doc = include_str!("../docs/tutorials/embedding.md")]
struct Embedding;

#[cfg(doctest)]
#[doc = include_str!("../docs/prediction.md")]
struct Prediction;
