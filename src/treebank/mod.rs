//! Treebanks: read them, take a grammar from them, and score parses against them.
//!
//! ```
//! use rangeguide::treebank::{Extractor, Scorer, Treebank};
//! use rangeguide::Options;
//!
//! let grammar = Extractor::new().extract(Treebank::open("sample")?)?.compile()?;
//! let gold = Treebank::open("sample-test")?.collect::<Result<Vec<_>, _>>()?;
//! let mut parser = grammar.parser(Options::new());
//! let parsed: Vec<_> = gold.iter().map(|tree| parser.parse(&tree.sentence()).best_entry()).collect();
//! let scores = Scorer::new().score(gold, parsed)?;
//! assert!(scores.labelled.f1() > 80.0);
//! # Ok::<(), rangeguide::Error>(())
//! ```

mod entry;
mod extractor;
mod fallback;
mod reader;
mod scorer;

pub use entry::{Entry, Format, Word};
pub use extractor::{Extracted, Extractor};
#[cfg(feature = "cli")]
pub(crate) use rangeguide_treebank::Kind;
#[cfg(feature = "cli")]
pub(crate) use reader::built_in;
pub use reader::{Reader, Treebank};
pub use scorer::{Crossings, Scorer, Scores, Tally};

use crate::Error;

/// A broken tree is an [`Error::Input`], and a file that cannot be read on an [`Error::Grammar`].
fn error(error: rangeguide_treebank::Error) -> Error {
    if error.is_fatal {
        Error::Grammar(format!("error: {error}"))
    } else {
        Error::Input(error.to_string())
    }
}
