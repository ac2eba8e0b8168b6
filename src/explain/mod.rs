//! Says why a sentence was rejected.

pub(crate) mod clash;
pub(crate) mod mismatch;
pub(crate) mod rejection;
pub(crate) mod stuck;
mod words;
