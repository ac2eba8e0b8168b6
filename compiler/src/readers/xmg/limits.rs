//! Refuses XML that would exhaust the stack or the memory of its parser.

use std::sync::Arc;

use rangeguide_text::diagnostics::Diagnostic;
use rangeguide_text::source::Source;

/// The XML parser and our readers recurse, and a feature takes two levels.
const MOST_DEPTH: usize = 300;
const LONGEST_ENTITY: usize = 100;
/// Markup in which the parser pays no heed to quotes, by its start and end.
const UNQUOTED: [(&str, &str); 6] = [
    ("<!--", "-->"),
    ("<![CDATA[", "]]>"),
    ("<?", "?>"),
    ("<!ELEMENT", ">"),
    ("<!ATTLIST", ">"),
    ("<!NOTATION", ">"),
];

/// What is not well-formed is left to the parser.
pub fn check(source: &Arc<Source>) -> Result<(), Diagnostic> {
    let (mut rest, mut depth) = (source.text.as_str(), 0usize);
    while let Some(start) = rest.find('<') {
        let markup;
        (markup, rest) = rest[start..].split_at(length_of_markup(&rest[start..]));
        let error = |message| Diagnostic::error(message).at(source.place_of(&markup[..1]));
        if let Some(entity) = markup.strip_prefix("<!ENTITY") {
            let value = entity.find(['"', '\'']).map_or("", |quote| &entity[quote..]);
            let is_external = entity[..entity.len() - value.len()].split_whitespace().count() > 1
                && !entity.trim_start().starts_with('%');
            let has_markup = value.contains('<') || value.replace("&#", "").contains('&');
            if !is_external && (has_markup || value.len() > LONGEST_ENTITY) {
                return Err(error(format!(
                    "an entity may hold up to {LONGEST_ENTITY} bytes of plain text, which is the limit"
                )));
            }
        } else if markup.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if !markup[1..].starts_with(['!', '?']) && !markup.ends_with("/>") {
            depth += 1;
        }
        if depth > MOST_DEPTH {
            return Err(error(format!(
                "elements nest more than {MOST_DEPTH} deep, which is the limit"
            )));
        }
    }
    Ok(())
}

/// Of a tag, a comment or the like. A `DOCTYPE` ends where its own declarations begin.
fn length_of_markup(text: &str) -> usize {
    if let Some((open, close)) = UNQUOTED.into_iter().find(|(open, _)| text.starts_with(open)) {
        return text[open.len()..]
            .find(close)
            .map_or(text.len(), |at| open.len() + at + close.len());
    }
    let mut quote = None;
    let is_last = |byte: u8| {
        match quote {
            None if byte == b'"' || byte == b'\'' => quote = Some(byte),
            None => return byte == b'>' || byte == b'[',
            Some(_) => quote = quote.filter(|&quote| quote != byte),
        }
        false
    };
    text.bytes().position(is_last).map_or(text.len(), |at| at + 1)
}
