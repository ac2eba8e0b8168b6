//! Punctuation and contractions, and the ways in which grammars spell them.

/// Marks that stand for each other.
const ALIKE: [&[&str]; 11] = [
    &["'", "’", "ʼ", "´"],
    &["...", "…"],
    &["--", "—", "–", "-"],
    &["(", "-LRB-"],
    &[")", "-RRB-"],
    &["[", "-LSB-"],
    &["]", "-RSB-"],
    &["{", "-LCB-"],
    &["}", "-RCB-"],
    &["‘", "`", "'"],
    &["‚", "`", "'"],
];
const OPENING_QUOTES: &[&str] = &["\"", "``", "“", "„", "«"];
const CLOSING_QUOTES: &[&str] = &["\"", "''", "”", "“", "»"];

/// The English endings that treebanks cut off, each with the word that it is short for.
pub const CLITICS: [(&str, Option<&str>); 7] = [
    ("n't", Some("not")),
    ("'s", None),
    ("'d", None),
    ("'m", Some("am")),
    ("'re", Some("are")),
    ("'ve", Some("have")),
    ("'ll", Some("will")),
];

/// The verb that is left of `won't` and the like.
pub fn verb_before_not(stem: &str) -> Option<&'static str> {
    let stems = [("ca", "can"), ("wo", "will"), ("sha", "shall")];
    stems.into_iter().find(|(short, _)| stem.eq_ignore_ascii_case(short)).map(|(_, verb)| verb)
}

/// The spellings of a mark, the most usual first.
pub fn spellings(mark: &str, is_in_quotes: bool) -> &'static [&'static str] {
    match (is_quote(mark), is_in_quotes) {
        (true, false) => OPENING_QUOTES,
        (true, true) => CLOSING_QUOTES,
        (false, _) => ALIKE.into_iter().find(|alike| alike.contains(&mark)).unwrap_or_default(),
    }
}

pub fn is_quote(mark: &str) -> bool {
    OPENING_QUOTES.contains(&mark) || CLOSING_QUOTES.contains(&mark)
}

pub fn is_punctuation(c: char) -> bool {
    ".,;:!?'\"`´()[]{}-–—…‘’‚“”„«»‹›¡¿。、，！？；：（）「」،؟।".contains(c)
}

pub fn ends_sentence(token: &str) -> bool {
    token.chars().all(|c| ".!?…。！？؟।".contains(c))
}

/// Nobody types these on their own. The French do so with `?`, `!`, `;` and `:`.
pub fn shows_tokenizing(token: &str) -> bool {
    [".", ",", "n't"].contains(&token)
}

/// With plain apostrophes and hyphens, and without what cannot be seen.
pub fn plain(word: &str) -> String {
    let plain = |c| match c {
        '’' | 'ʼ' | '´' => Some('\''),
        '\u{2010}' | '\u{2011}' => Some('-'),
        '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}' => None,
        other => Some(other),
    };
    word.chars().filter_map(plain).collect()
}
