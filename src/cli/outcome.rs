//! How a run ends.

use std::io::{self, Write};

/// `Ok` says whether every input was as it should be.
pub type Outcome = Result<bool, Failure>;

#[derive(Clone)]
pub enum Failure {
    /// The call or a file was wrong.
    Message(String),
    /// Nobody reads the output any more.
    ClosedPipe,
    /// This signal asked for the end.
    Signal(u8, String),
}

impl Failure {
    pub fn new(cause: impl std::fmt::Display) -> Self {
        Self::Message(format!("error: {cause}"))
    }

    /// Adds the way out.
    pub fn and(self, hint: &str) -> Self {
        match self {
            Self::Message(message) => Self::Message(format!("{message}; {hint}")),
            Self::Signal(signal, message) => Self::Signal(signal, format!("{message}; {hint}")),
            Self::ClosedPipe => self,
        }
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
            // It has been given the name of its file.
            _ if error.get_ref().is_some() => Self::new(error),
            _ => Self::new(format!("cannot write the output: {error}")),
        }
    }
}

/// Writes a line to standard error. If that is closed, there is nobody left to tell.
pub fn tell(message: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{}", shown(&message.to_string()));
}

/// Lines for people. They quote the user's words, whose control characters a terminal would obey.
pub fn shown(text: &str) -> String {
    // Many megabytes of trees come this way, and hardly ever have a byte that begins such a character.
    let is_suspect = |byte: u8| matches!(byte, 0..=8 | 11..=31 | 0x7f | 0xc2);
    if !text.bytes().fold(false, |any, byte| any | is_suspect(byte)) {
        return text.into();
    }
    text.replace(|c: char| c.is_control() && !matches!(c, '\n' | '\t'), "\u{fffd}")
}

pub fn exit_code(outcome: Outcome) -> u8 {
    match outcome {
        Ok(true) | Err(Failure::ClosedPipe) => 0,
        Ok(false) => 1,
        Err(Failure::Message(message)) => {
            tell(message);
            2
        }
        Err(Failure::Signal(signal, message)) => {
            tell(message);
            end_by_signal(signal);
            128 + signal
        }
    }
}

/// A shell goes on with a loop or a script unless it sees that the signal itself ended the process.
pub fn end_by_signal(signal: u8) {
    let _ = io::stdout().flush();
    let _ = signal_hook::low_level::emulate_default_handler(signal.into());
}
