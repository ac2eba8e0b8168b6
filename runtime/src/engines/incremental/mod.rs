//! Parsing from left to right: the engines `earley` and `pmcfg`, and prediction.
//!
//! All three fill one kind of chart by one set of rules, in `closure`. They differ in how the
//! grammar gets there (`rules` for the plan of a simple RCG), in how the input becomes a graph
//! (`pieces` and `vocabulary`), in their `filters`, and in what they read off the chart.

mod chart;
mod closure;
mod corners;
mod costs;
mod expected;
mod featured;
mod filters;
mod follow;
mod glue;
mod graph;
mod language;
mod machine;
mod narrowing;
mod packed;
mod pieces;
mod prefix;
mod rules;
mod run;
mod set;
mod shortcuts;
mod simple;
mod stems;
mod terminal;
mod terms;
mod text;
mod vocabulary;

pub use expected::{Expected, Listing, Rank};
pub use filters::EarleyFilters;
pub use language::{Drawn, Language};
pub use prefix::{Predictor, Prefix};
pub use run::Incremental;
pub use text::{Text, Trees};
