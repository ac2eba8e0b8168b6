//! A cursor over a source, which all the text readers share.

use std::sync::Arc;

use rangeguide_text::diagnostics::{Diagnostic, Diagnostics, up_to_limit};
use rangeguide_text::source::{Place, Source};

#[derive(Clone)]
pub struct Scanner<'a> {
    source: &'a Arc<Source>,
    rest: &'a str,
}

impl<'a> Scanner<'a> {
    pub fn new(source: &'a Arc<Source>) -> Self {
        Self { source, rest: &source.text }
    }

    /// Over a slice of the source's text.
    pub fn over(source: &'a Arc<Source>, slice: &'a str) -> Self {
        Self { source, rest: slice }
    }

    /// Over a slice of the same source.
    pub fn within(&self, slice: &'a str) -> Self {
        Self::over(self.source, slice)
    }

    pub fn rest(&self) -> &'a str {
        self.rest
    }

    pub fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    /// Whether this was the last character before the cursor, apart from white space.
    pub fn follows(&self, last: char) -> bool {
        self.source.text[..self.place_of(self.rest).range.start].trim_end().ends_with(last)
    }

    pub fn next_char(&mut self) -> Option<char> {
        self.peek().inspect(|next| self.rest = &self.rest[next.len_utf8()..])
    }

    pub fn eat(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).inspect(|after| self.rest = after).is_some()
    }

    pub fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()))
    }

    pub fn skip_spaces(&mut self) {
        self.take_while(char::is_whitespace);
    }

    pub fn skip_line(&mut self) {
        self.take_while(|c| c != '\n');
    }

    /// Skips white space, `/* … */`, and the comments that these marks begin and a line ends.
    pub fn skip_trivia(&mut self, line_comments: &[&str]) -> Result<(), Diagnostic> {
        loop {
            self.skip_spaces();
            if line_comments.iter().any(|mark| self.rest.starts_with(mark)) {
                self.skip_line();
            } else if let Some(comment) = self.rest.strip_prefix("/*") {
                let Some((_, after)) = comment.split_once("*/") else {
                    return Err(self.error("this comment is never closed"));
                };
                self.rest = after;
            } else {
                return Ok(());
            }
        }
    }

    /// The text between the quote at the cursor and the next one like it on the same line.
    pub fn quoted(&mut self, has_escapes: bool) -> Result<String, Diagnostic> {
        let opened = self.clone();
        let quote = self.next_char();
        let mut text = String::new();
        loop {
            // The end of the line is left, for whoever goes on after the error.
            match self.peek().filter(|&next| next != '\n').and_then(|_| self.next_char()) {
                None => return Err(opened.error("this quote is never closed")),
                next if next == quote => return Ok(text),
                Some('\\') if has_escapes => text.extend(self.next_char()),
                Some(other) => text.push(other),
            }
        }
    }

    /// Reads each line that is not blank, and collects the errors of all.
    pub fn each_line(
        source: &'a Arc<Source>,
        mut read: impl FnMut(Self) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostics> {
        let lines = source.text.lines().map(str::trim).filter(|line| !line.is_empty());
        let errors = lines.filter_map(|line| read(Self::over(source, line)).err());
        Diagnostics::unless_empty(up_to_limit(errors))
    }

    /// From where `start` stood up to here.
    pub fn since(&self, start: &Self) -> Place {
        self.source.place_of(&start.rest[..start.rest.len() - self.rest.len()])
    }

    pub fn place_of(&self, slice: &str) -> Place {
        self.source.place_of(slice)
    }

    /// An error at the next character. At the end of the text it points just past the last word.
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        let mut place = self.source.place_of(&self.rest[..self.peek().map_or(0, char::len_utf8)]);
        if self.rest.is_empty() {
            let end = self.source.text[..place.range.start].trim_end().len();
            place.range = end..end;
        }
        Diagnostic::error(message).at(place)
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        match self.peek() {
            Some(found) => {
                self.error(format!("expected {what}, but found `{}`", found.escape_debug()))
            }
            None => self.error(format!("expected {what}, but the text ends")),
        }
    }

    pub fn expect(&mut self, text: &str) -> Result<(), Diagnostic> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }
}
