//! How a run ends.

use std::io::{self, Write};

/// `Ok` says whether every input was as it should be.
pub type Outcome = Result<bool, Failure>;

pub enum Failure {
    /// The call or a file was wrong.
    Message(String),
    /// Nobody reads the output any more.
    ClosedPipe,
}

impl Failure {
    pub fn new(cause: impl std::fmt::Display) -> Self {
        Self::Message(format!("error: {cause}"))
    }
}

impl From<crate::Error> for Failure {
    fn from(error: crate::Error) -> Self {
        match error {
            crate::Error::Grammar(diagnostics) => Self::Message(diagnostics),
            other => Self::new(other),
        }
    }
}

/// Errors in reading are given their file's name where they occur, so this one is in writing.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::new(format!("cannot write the output: {error}")),
        }
    }
}

/// Writes a line to standard error. If that is closed, there is nobody left to tell.
pub fn tell(message: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

pub fn exit_code(outcome: Outcome) -> u8 {
    match outcome {
        Ok(true) | Err(Failure::ClosedPipe) => 0,
        Ok(false) => 1,
        Err(Failure::Message(message)) => {
            tell(message);
            2
        }
    }
}
