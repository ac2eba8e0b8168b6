//! The rows of a picture for a terminal.

use unicode_width::UnicodeWidthStr;

/// The columns between two labels.
pub const GAP: usize = 2;

/// Each row has pieces of text, by the column that they start in.
pub fn lines(rows: Vec<Vec<(usize, String)>>) -> String {
    let line = |mut pieces: Vec<(usize, String)>| {
        pieces.sort();
        let mut width = 0;
        pieces.into_iter().fold(String::new(), |line, (column, text)| {
            let (padding, text) = (" ".repeat(column.saturating_sub(width)), printable(&text));
            width += padding.len() + text.width();
            line + &padding + &text
        })
    };
    rows.into_iter().map(line).collect::<Vec<_>>().join("\n")
}

/// A terminal would obey a control character.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}
