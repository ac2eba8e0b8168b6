//! Texts as the columns and leaves of a file can hold them.

/// For a place that white space would end. At the start of a line, a byte-order mark would be lost.
pub fn without_spaces(text: &str) -> String {
    text.replace(|c: char| c.is_whitespace() || c.is_control() || c == '\u{feff}', "_")
}

/// For a place that a tab or a line end would end.
pub fn on_one_line(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'), " ")
}

/// Nothing for the mark that a format has for nothing.
pub fn unless(mark: &str, text: &str) -> String {
    if text == mark { String::new() } else { text.into() }
}

pub fn or<'a>(mark: &'a str, text: &'a str) -> &'a str {
    if text.is_empty() { mark } else { text }
}
