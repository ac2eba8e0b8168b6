//! How the parse of one sentence ended.

use std::fmt;

use crate::Error;

/// How the parse of one sentence ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// It has a derivation.
    Accepted,
    /// It has none.
    Rejected,
    /// The time or memory limit was reached first.
    Limit,
    /// It has no answer, as when negation is circular on it.
    Error,
}

impl fmt::Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Accepted => "accepted",
            Self::Rejected => "rejected",
            Self::Limit => "limit",
            Self::Error => "error",
        })
    }
}

impl Error {
    /// The status of a sentence that ends in this error.
    pub fn status(&self) -> Status {
        if matches!(self, Self::Limit(_)) { Status::Limit } else { Status::Error }
    }
}
