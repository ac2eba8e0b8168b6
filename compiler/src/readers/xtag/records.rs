//! The lines of XTAG's databases.

use std::sync::Arc;

use crate::readers::scanner::Scanner;
use rangeguide_text::diagnostics::{Diagnostic, Diagnostics};
use rangeguide_text::source::Source;

/// Reads each line but the comments. One semicolon is a word, and two begin a comment.
pub fn each_record<'a>(
    source: &'a Arc<Source>,
    errors: &mut Vec<Diagnostic>,
    mut read: impl FnMut(Scanner<'a>) -> Result<(), Diagnostic>,
) {
    let record =
        |line: Scanner<'a>| if line.rest().starts_with(";;") { Ok(()) } else { read(line) };
    Diagnostics::gather(errors, Scanner::each_line(source, record));
}

/// Tells the lines of the lexicon from those of the morphology, in a linked file that has both.
pub fn is_entry(line: &Scanner<'_>) -> bool {
    line.rest().strip_prefix("<<").is_some_and(|rest| rest.starts_with(char::is_alphabetic))
}
