//! Punctuation and contractions, and the ways in which grammars spell them.

use std::ops::Range;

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
const CLITICS: [(&str, Option<&str>); 7] = [
    ("n't", Some("not")),
    ("'s", None),
    ("'d", None),
    ("'m", Some("am")),
    ("'re", Some("are")),
    ("'ve", Some("have")),
    ("'ll", Some("will")),
];

/// The stem and the clitic of a [plain] word, in any case. `cannot` is cut as well.
pub fn cut_clitic(word: &str) -> Option<(&str, &str)> {
    if word.eq_ignore_ascii_case("cannot") {
        return Some(word.split_at("can".len()));
    }
    CLITICS.into_iter().find_map(|(clitic, _)| {
        let (stem, ending) = word.split_at_checked(word.len().checked_sub(clitic.len())?)?;
        (!stem.is_empty() && ending.eq_ignore_ascii_case(clitic)).then_some((stem, ending))
    })
}

/// `None` if it is no clitic, and `Some(None)` if it is short for several words.
pub fn full_form(clitic: &str) -> Option<Option<&'static str>> {
    let mut all = CLITICS.into_iter().chain([("not", None)]);
    all.find(|(known, _)| known.eq_ignore_ascii_case(clitic)).map(|(_, full)| full)
}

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

/// Punctuation, or a symbol such as `*`. A symbol comes only off a known word.
pub fn is_mark(c: char) -> bool {
    let is_picture = matches!(c, '\u{2190}'..='\u{2bff}' | '\u{1f000}'..='\u{1faff}');
    c.is_ascii_punctuation() || is_punctuation(c) || is_picture || "£€¥©®™°§•".contains(c)
}

/// Whether the marks inside a word belong to it, as in a number, an address or `a.m`.
pub fn is_one_word(word: &str) -> bool {
    let is_initial = |part: &str| part.chars().count() == 1;
    let mut parts = word.split(is_mark);
    is_address(word)
        || word.contains('.') && parts.clone().any(is_initial)
        || parts.all(|part| part.chars().all(char::is_numeric))
}

/// Such as `U.S` and `p.m`, whose last stop has come off.
pub fn is_initials(word: &str) -> bool {
    let is_letter = |part: &str| part.chars().count() == 1 && part.starts_with(char::is_alphabetic);
    word.contains('.') && word.split('.').all(is_letter)
}

fn is_address(word: &str) -> bool {
    word.contains("://") || word.contains('@') || word.starts_with("www.")
}

/// The first run of marks that no word has inside it, as in `left--we`, but not in `1,000`.
pub fn separator_in(word: &str) -> Option<Range<usize>> {
    let mut start = 0;
    while !is_address(word) {
        start += word[start..].find(is_punctuation)?;
        let rest = &word[start..];
        let run = &rest[..rest.find(|c| !is_punctuation(c))?];
        let (before, after) = (&word[..start], &rest[run.len()..]);
        let is_in_number =
            before.ends_with(char::is_numeric) && after.starts_with(char::is_numeric);
        let parts = ["--", "..", ")("].iter().any(|marks| run.contains(marks))
            || run.contains(|c| ",;!?\"“”—…".contains(c));
        if parts && !is_in_number && !before.is_empty() {
            return Some(start..start + run.len());
        }
        start += run.len();
    }
    None
}

/// Whether the stop after a word is that of an abbreviation. `marks` follow the stop, and `next`
/// is the word after them.
pub fn is_abbreviation(word: &str, marks: &str, next: &str) -> bool {
    let has_vowel = word.contains(|c| "aeiouyAEIOUY".contains(c));
    let is_initial = word != "I" && word.chars().count() == 1;
    let goes_on =
        marks.starts_with(',') || marks.is_empty() && next.starts_with(char::is_lowercase);
    word.starts_with(char::is_uppercase) && (!has_vowel || is_initial || goes_on && word.len() <= 4)
}

pub fn uncapitalized(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect()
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
