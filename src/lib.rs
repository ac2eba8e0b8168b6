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
//! memory from one [`Sentence`] to the next. A [`Prefix`] predicts words, [`training`] learns
//! weights, and [`treebank`] extracts grammars and scores trees.
#![warn(missing_docs)]

mod abstract_syntax;
mod atomic_file;
/// The `rcg` command lives here so that the Python wheel can install it. It is no stable interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod error;
mod explain;
mod grammar;
mod inspect;
mod names;
mod parsing;
#[doc(hidden)]
pub mod pool;
mod predict;
mod scoring;
mod sentence;
#[cfg(feature = "cli")]
mod text;
pub mod training;
mod tree;
pub mod treebank;

pub use abstract_syntax::brackets::{Bracket, Bracketed};
pub use abstract_syntax::functions::Function;
pub use abstract_syntax::morphology::Analysis;
pub use abstract_syntax::tree::AbstractTree;
pub use error::Error;
pub use grammar::Grammar;
pub use grammar::loader::{Format, Loader};
pub use inspect::{ArgumentLength, Cause, Class, Form, Instantiation, Report, Sizes};
pub use parsing::export::ForestFormat;
pub use parsing::filter::{Chunk, Filtered};
pub use parsing::marginals::{Marginals, Span};
pub use parsing::options::{Engine, Estimate, Goal, GuideLevel, Options, Order};
pub use parsing::parse::Parse;
pub use parsing::parser::Parser;
pub use parsing::statistics::Statistics;
pub use parsing::status::Status;
pub use predict::generator::Generator;
pub use predict::prefix::{Completion, Prefix};
pub use rangeguide_runtime::forest::Count;
pub use scoring::weights::Weights;
pub use sentence::{Edge, Sentence};
pub use tree::{Frame, Node, Semantics, Tree};

#[cfg(doctest)]
#[doc = include_str!("../docs/tutorials/embedding.md")]
struct Embedding;

#[cfg(doctest)]
#[doc = include_str!("../docs/prediction.md")]
struct Prediction;
