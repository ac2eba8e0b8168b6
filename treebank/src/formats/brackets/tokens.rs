//! Tells the brackets of a tree from those in its labels and words.

/// The starts of `:-)` and its like. Without a nose, they are also words of their own.
const SMILEYS: [&str; 3] = [":-", ";-", ":'"];
const SHORT_SMILEYS: [&str; 3] = [":", ";", "="];

/// Which brackets are parts of words and labels. The first reading that balances is taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    /// Those of `(let ()`, `(let ))`, `(N word(s))`, `(SYM :-))` and `(N(pl) dogs)`.
    Usual,
    /// Those of the usual reading, and each that has a backslash before it, as NLTK escapes them.
    Escaped,
    /// None.
    Strict,
    /// Also those of `(SYM :))` and `(LS 1))`.
    Generous,
}

/// Splits `3=word`.
pub fn indexed(leaf: &str) -> Option<(usize, &str)> {
    let (position, form) = leaf.split_once('=')?;
    Some((position.parse().ok()?, form))
}

/// Whether a line that starts with a bracket has a leaf such as `0=is)`.
pub fn has_positions(line: &str) -> bool {
    line.split_whitespace().any(|token| token.ends_with(')') && indexed(token).is_some())
}

/// A sentence may start with a bracket too, so this takes a label with a capital and a second bracket.
pub fn starts_tree(line: &str) -> bool {
    let Some(rest) = line.strip_prefix('(') else { return false };
    let labelled = rest.trim_start().strip_prefix('(').unwrap_or(rest);
    let (label, after) = labelled.split_at(plain_length(labelled));
    let is_followed = after.is_empty() || after.trim_start().starts_with('(');
    has_positions(rest) || label.starts_with(char::is_uppercase) && is_followed
}

/// Of a line that starts with a bracket.
pub fn first_label(line: &str) -> &str {
    let rest = line.trim_start().strip_prefix('(').unwrap_or_default().trim_start();
    &rest[..plain_length(rest)]
}

pub fn unescaped(text: &str) -> String {
    if !text.contains("RB") && !text.contains('\\') {
        return text.into();
    }
    let escapes = [
        ("\\(", "("),
        ("\\)", ")"),
        ("-LRB-", "("),
        ("-RRB-", ")"),
        ("#LRB#", "("),
        ("#RRB#", ")"),
    ];
    escapes.iter().fold(text.into(), |text, (escape, bracket)| text.replace(escape, bracket))
}

/// Up to the next space or bracket.
fn plain_length(text: &str) -> usize {
    text.find(|c: char| c.is_whitespace() || c == '(' || c == ')').unwrap_or(text.len())
}

/// Of a pair of brackets at the start, such as `(s)`, that holds no space and no other bracket.
fn pair_length(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('(')?;
    let length = plain_length(inside);
    inside[length..].starts_with(')').then_some(length + 2)
}

/// A word that is a bracket: in brackets of its own as `(()`, or with its lemma as in `(P ( ()`.
pub struct LoneBracket {
    pub word: &'static str,
    pub has_lemma: bool,
}

impl LoneBracket {
    pub const LENGTH: usize = 3;
}

/// At the start of a text. `is_first` says that only a label and a space come before it in its node.
pub fn lone_bracket(text: &str, is_first: bool) -> Option<LoneBracket> {
    let (start, after) = text.split_at_checked(LoneBracket::LENGTH)?;
    let is_whole = after.is_empty() || after.starts_with(|c: char| c == ')' || c.is_whitespace());
    let has_lemma = is_first && after.starts_with(')');
    match start {
        "(()" if is_whole => Some(LoneBracket { word: "(", has_lemma: false }),
        "())" if is_whole => Some(LoneBracket { word: ")", has_lemma: false }),
        "( (" if has_lemma => Some(LoneBracket { word: "(", has_lemma }),
        ") )" if has_lemma => Some(LoneBracket { word: ")", has_lemma }),
        _ => None,
    }
}

fn is_escape_at(text: &str, at: usize) -> bool {
    text[..at].ends_with('\\') && text[at..].starts_with(['(', ')'])
}

fn starts_with_lone_bracket(text: &str) -> bool {
    text.starts_with("()") || text.starts_with("))")
}

impl Reading {
    /// Of the label at the start of a text that follows an opening bracket.
    pub fn label_length(self, text: &str, is_nested: bool) -> usize {
        let length = plain_length(text);
        if self == Self::Strict {
            return length;
        }
        // NeGra has the tag `$(`.
        if text.starts_with("$( ") {
            return 2;
        }
        let leaf_after = |end: usize| text[end..].strip_prefix([' ', '\t']).map(str::trim_start);
        if length == 0 && is_nested && text.starts_with(['(', ')']) {
            let is_bracket = |leaf: &str| {
                let word = &leaf[..plain_length(leaf)];
                starts_with_lone_bracket(leaf)
                    || ["(", ")", "[", "]", "{", "}"].contains(&&*unescaped(form_of(word)))
                    || word.ends_with('=') && starts_with_lone_bracket(&leaf[word.len()..])
            };
            return leaf_after(1).is_some_and(is_bracket).into();
        }
        let is_leaf = |leaf: &str| plain_length(leaf) > 0 || starts_with_lone_bracket(leaf);
        let with_pair = pair_length(&text[length..]).map(|pair| length + pair);
        with_pair
            .filter(|&end| length > 0 && leaf_after(end).is_some_and(is_leaf))
            .unwrap_or(length)
    }

    /// Of the word at the start of a text, or 0 if a bracket of the tree stands there. `is_first`
    /// says that only a label and a space come before it in its node.
    pub fn word_length(self, text: &str, is_first: bool) -> usize {
        let mut end = plain_length(text);
        if self == Self::Strict {
            return end;
        }
        while self == Self::Escaped && is_escape_at(text, end) {
            end += 1 + plain_length(&text[end + 1..]);
        }
        loop {
            let (word, rest) = text.split_at(end);
            let goes_on_at = |at: usize| plain_length(&rest[at..]) > 0;
            let taken = match pair_length(rest) {
                Some(pair) if word.is_empty() && pair > 2 => pair * usize::from(goes_on_at(pair)),
                Some(pair) if pair > 2 => pair,
                Some(pair) if word.ends_with(char::is_alphanumeric) => {
                    if rest[pair..].starts_with(')') { pair } else { 1 }
                }
                Some(_) => return end + usize::from(is_first || !word.is_empty()),
                None if rest.starts_with("))") => {
                    return end + usize::from(is_first && self.takes_bracket(form_of(word)));
                }
                None => usize::from(!word.is_empty() && rest.starts_with(')') && goes_on_at(1)),
            };
            if taken == 0 {
                return end;
            }
            end += taken + plain_length(&rest[taken..]);
        }
    }

    /// Whether the first of two closing brackets after this text still belongs to the word.
    fn takes_bracket(self, word: &str) -> bool {
        let is_list_mark = word.len() <= 2 && word.bytes().all(|byte| byte.is_ascii_digit());
        word.is_empty()
            || SMILEYS.contains(&word)
            || self == Self::Generous && (SHORT_SMILEYS.contains(&word) || is_list_mark)
    }
}

fn form_of(leaf: &str) -> &str {
    indexed(leaf).map_or(leaf, |(_, form)| form)
}
