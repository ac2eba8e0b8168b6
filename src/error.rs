use rangeguide_runtime::base::budget::Limit;
use rangeguide_runtime::features;
use rangeguide_runtime::forest::passes;
use rangeguide_runtime::input::lexer::LexError;
use rangeguide_text::diagnostics::{Diagnostic, Diagnostics};

/// What went wrong. Each message is complete, and ready to be shown.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A grammar or table file could not be read or written, or has mistakes.
    #[error("{0}")]
    Grammar(String),
    /// A sentence is malformed, or cannot be parsed exactly.
    #[error("{0}")]
    Input(String),
    /// The time or memory limit was reached.
    #[error("{0}")]
    Limit(String),
    /// What was asked for does not exist, or needs other options.
    #[error("{0}")]
    Usage(String),
}

// These are no `From` impls, which would make the inner crates a part of the interface.
impl Error {
    pub(crate) fn from_diagnostics(errors: impl Into<Diagnostics>) -> Self {
        Self::Grammar(errors.into().to_string())
    }

    pub(crate) fn about_grammar(message: String) -> Self {
        Self::from_diagnostics(Diagnostic::error(message))
    }

    pub(crate) fn from_lexer(error: LexError) -> Self {
        match error {
            LexError::Limit(limit) => Self::from_limit(limit),
            other => Self::Input(other.to_string()),
        }
    }

    pub(crate) fn from_features(failure: features::Failure) -> Self {
        match failure {
            features::Failure::Limit(limit) => Self::from_limit(limit),
            other => Self::Input(other.to_string()),
        }
    }

    pub(crate) fn from_pass(failure: passes::Failure) -> Self {
        match failure {
            passes::Failure::Limit(limit) => Self::from_limit(limit),
            other => Self::Input(other.to_string()),
        }
    }

    pub(crate) fn from_preparing(limit: &Limit) -> Self {
        Self::Limit(format!("{limit} while preparing the grammar"))
    }

    pub(crate) fn from_limit(limit: Limit) -> Self {
        Self::Limit(limit.to_string())
    }
}
