//! Turns words as people type them into those of a grammar.
//!
//! A word that the grammar knows is left alone. Any other is cut into known words where that is
//! possible, even if the grammar would take it as an unknown word.

use std::ops::Range;

use rangeguide_runtime::base::budget::{Budget, Limit};
use rangeguide_text::source::decomposed;

use super::habits::Habits;
use super::marks::{self, is_mark, is_punctuation, uncapitalized};
use super::vocabulary::{Unknown, Vocabulary};

/// A longer one is left as it is, since cutting it up takes the square of its length.
const LONGEST_WORD: usize = 100;

/// The choices that the words alone do not settle.
#[derive(Clone, Copy)]
pub struct Style {
    /// Whether `New York` is one terminal even if the grammar also has `New` and `York`.
    pub joins_known_words: bool,
    /// Whether a clitic comes off a word that the grammar has with it.
    pub cuts_known_words: bool,
}

pub struct Tokenizer<'a> {
    vocabulary: Vocabulary<'a>,
    unknown: Unknown,
    habits: &'a Habits,
    style: Style,
    tokens: Vec<String>,
    /// Whether a capital here may be that of a sentence.
    is_at_start: bool,
    is_in_quotes: bool,
}

impl<'a> Tokenizer<'a> {
    pub fn new(vocabulary: Vocabulary<'a>, habits: &'a Habits, style: Style) -> Self {
        let (unknown, tokens) = (vocabulary.unknown(), Vec::new());
        Self { vocabulary, unknown, habits, style, tokens, is_at_start: true, is_in_quotes: false }
    }

    pub fn tokens_of(mut self, mut words: &[&str], budget: &Budget) -> Result<Vec<String>, Limit> {
        // A grammar with default trees would take each uncut word for a noun, and never say so.
        let may_split = self.unknown == Unknown::Default
            || !words.iter().any(|word| marks::shows_tokenizing(word));
        while !words.is_empty() {
            budget.check(0)?;
            let length = self.phrase_length(words);
            let word = words[..length].join(" ");
            words = &words[length..];
            match self.respelled(&word) {
                Some(known) => self.push_known(known),
                None if marks::plain(&word).is_empty() => {}
                None if length > 1 || may_split && word.len() <= LONGEST_WORD => {
                    self.split(&word, words.first().copied());
                }
                None => self.push_clitic_or_word(&word),
            }
        }
        let Self { mut tokens, vocabulary, .. } = self;
        let is_kept = |token: &String| !marks::ends_sentence(token) || vocabulary.knows(token);
        tokens.truncate(tokens.iter().rposition(is_kept).map_or(tokens.len(), |last| last + 1));
        Ok(tokens)
    }

    /// How many of the first words make one terminal.
    fn phrase_length(&self, words: &[&str]) -> usize {
        let is_phrase = |&length: &usize| {
            let is_known = |word: &&str| self.known_core(word).is_some();
            (self.style.joins_known_words || !words[..length].iter().all(is_known))
                && self.known_core(&words[..length].join(" ")).is_some()
        };
        (2..=self.habits.longest_phrase(words[0]).min(words.len())).rfind(is_phrase).unwrap_or(1)
    }

    fn push(&mut self, token: String) {
        self.is_in_quotes ^= marks::is_quote(&token);
        self.is_at_start = marks::ends_sentence(&token)
            || marks::is_quote(&token) && self.is_in_quotes
            || self.is_at_start && token.chars().all(is_punctuation);
        self.tokens.push(token);
    }

    fn push_known(&mut self, word: String) {
        if !(self.style.cuts_known_words && self.push_contraction(&word)) {
            self.push(word);
        }
    }

    /// The grammar's spelling of a word or a mark.
    fn respelled(&self, word: &str) -> Option<String> {
        if self.vocabulary.knows(word) {
            return Some(word.into());
        }
        let plain = marks::plain(word);
        let mut spellings = vec![plain.replace('\'', "’"), decomposed(&plain), plain];
        if self.is_at_start {
            spellings.extend(spellings.iter().map(|one| uncapitalized(one)).collect::<Vec<_>>());
        }
        spellings.extend(marks::spellings(word, self.is_in_quotes).iter().map(|&mark| mark.into()));
        spellings.into_iter().find(|spelling| self.vocabulary.knows(spelling))
    }

    /// The known word that is left when as few marks as possible come off, as in `(e.g.,`.
    fn known_core(&self, word: &str) -> Option<Range<usize>> {
        let bare = without_edges(word, is_mark)?;
        if word.len() - bare.len() > LONGEST_WORD {
            return None;
        }
        let cuts = |from, to| (from..=to).filter(|&at| word.is_char_boundary(at));
        let mut cores: Vec<_> = cuts(0, bare.start)
            .flat_map(|from| cuts(bare.end, word.len()).map(move |to| from..to))
            .collect();
        cores.sort_by_key(|core| word.len() - core.len());
        cores.into_iter().find(|core| self.respelled(&word[core.clone()]).is_some())
    }

    /// Takes off the marks around a known word, or else all punctuation. `next` is the word after it.
    fn split(&mut self, word: &str, next: Option<&str>) {
        let Some(bare) = without_edges(word, is_punctuation) else { return self.push_marks(word) };
        if word.contains(is_punctuation) && self.push_clitic(word) {
            return;
        }
        let has_one_stop = |rest: &str| rest.starts_with('.') && !rest.starts_with("..");
        let known = self.known_core(word);
        let core = known.clone().unwrap_or_else(|| {
            let (text, rest) = (&word[bare.clone()], &word[bare.end..]);
            // Inside a sentence, a stop after an unknown word is likely that of an abbreviation.
            let may_be_short = next.is_some() || marks::is_initials(text);
            let is_abbreviated = may_be_short && has_one_stop(rest) && !self.can_cut(text);
            let closes_bracket = rest.starts_with(')') && text.contains('(') && !self.can_cut(text);
            bare.start..bare.end + usize::from(is_abbreviated || closes_bracket)
        });
        let (text, mut rest) = (&word[core.clone()], &word[core.end..]);
        // XTAG has `Mr`, and would take the stop of `Mr.` for the end of a sentence.
        if self.unknown == Unknown::Default
            && known.is_some()
            && has_one_stop(rest)
            && next.is_some_and(|next| marks::is_abbreviation(text, &rest[1..], next))
        {
            rest = &rest[1..];
        }
        self.push_marks(&word[..core.start]);
        self.push_core(text);
        self.push_marks(rest);
    }

    /// Whether [`Self::push_core`] makes several tokens of an unknown word.
    fn can_cut(&self, text: &str) -> bool {
        let mut trial = Self::new(self.vocabulary, self.habits, self.style);
        trial.is_at_start = self.is_at_start;
        trial.push_core(text);
        trial.tokens.len() > 1
    }

    /// The text has no marks at its edges that could come off.
    fn push_core(&mut self, text: &str) {
        if let Some(known) = self.respelled(text) {
            return self.push_known(known);
        }
        if self.unknown.takes_any_word()
            && let Some(separator) = marks::separator_in(text)
        {
            let (before, after) = (&text[..separator.start], &text[separator.end..]);
            self.split(before, None);
            self.push_marks(&text[separator]);
            return self.split(after, None);
        }
        if !self.push_contraction(text) {
            let pieces = self.pieces(text).unwrap_or_else(|| vec![text.into()]);
            pieces.into_iter().for_each(|piece| self.push(piece));
        }
    }

    /// Each time the longest mark that the grammar knows. Runs of stops and hyphens are one.
    fn push_marks(&mut self, mut text: &str) {
        while let Some(first) = text.chars().next() {
            let run = text.len() - text.trim_start_matches(first).len();
            let least = if ".-".contains(first) { run } else { first.len_utf8() };
            let ends = (least..=text.len()).rev().filter(|&end| text.is_char_boundary(end));
            let known = ends.into_iter().find_map(|end| Some((end, self.respelled(&text[..end])?)));
            let (end, mark) = known.unwrap_or_else(|| (least, text[..least].into()));
            self.push(mark);
            text = &text[end..];
        }
    }

    /// The fewest known words that meet at marks, as in `l'eau` and `yes,please`.
    fn pieces(&self, word: &str) -> Option<Vec<String>> {
        let guesses = self.unknown.takes_any_word();
        if guesses && marks::is_one_word(word) {
            return None;
        }
        let piece = |text: &str| {
            // An apostrophe inside a word belongs to one side of it.
            let is_inner = self.habits.is_joint(text) || marks::plain(text) == "'";
            self.respelled(text).filter(|_| !(guesses && is_inner))
        };
        let is_cut = |&at: &usize| word[..at].ends_with(is_mark) || word[at..].starts_with(is_mark);
        let inner = word.char_indices().skip(1).map(|(at, _)| at).filter(is_cut);
        let mut reached: Vec<(usize, Vec<String>)> = vec![(0, Vec::new())];
        for end in inner.chain([word.len()]) {
            let longer = reached.iter().filter_map(|(start, pieces)| {
                Some([&pieces[..], &[piece(&word[*start..end])?]].concat())
            });
            let fewest = longer.min_by_key(Vec::len);
            reached.extend(fewest.map(|pieces| (end, pieces)));
        }
        let (end, pieces) = reached.pop()?;
        if end == word.len() {
            return Some(pieces);
        }
        // An elided article, as in `l'averse`, comes off an unknown word too.
        let article = word.split_inclusive(['\'', '’']).next()?;
        let rest = Some(&word[article.len()..]).filter(|rest| guesses && !rest.is_empty())?;
        Some(vec![piece(article)?, rest.into()])
    }

    /// `won't` as `wo n't`, or as `will not` for a grammar that has only the full words.
    fn push_contraction(&mut self, word: &str) -> bool {
        let plain = marks::plain(word);
        let Some((stem, clitic)) = marks::cut_clitic(&plain) else { return false };
        let guesses = self.unknown.takes_any_word();
        if self.spelling_of_clitic(clitic).is_none() || guesses && self.habits.is_joint(clitic) {
            return false;
        }
        let verb = marks::verb_before_not(stem).filter(|_| clitic.eq_ignore_ascii_case("n't"));
        // Only in English does a clitic come off any word: the Dutch `'s` is mostly a plural.
        let is_english =
            self.unknown == Unknown::Default || guesses && self.vocabulary.knows("n't");
        match self.respelled(stem).or_else(|| self.respelled(verb?)) {
            Some(known) => self.push(known),
            None if self.push_contraction(stem) => {}
            None if is_english && stem.ends_with(char::is_alphanumeric) => self.push_core(stem),
            None if is_english && self.known_core(stem).is_some() => {
                self.split(stem, Some(clitic.trim_start_matches('\'')));
            }
            None if is_english => self.push(stem.into()),
            None => return false,
        }
        self.push_clitic(clitic)
    }

    fn spelling_of_clitic(&self, clitic: &str) -> Option<String> {
        let full = marks::full_form(&marks::plain(clitic))?;
        let as_it_is = self.respelled(clitic).or_else(|| self.respelled(&clitic.to_lowercase()));
        as_it_is.or_else(|| self.respelled(full?))
    }

    /// Does nothing if the text is no clitic, or the grammar has no word for it.
    fn push_clitic(&mut self, clitic: &str) -> bool {
        let Some(spelling) = self.spelling_of_clitic(clitic) else { return false };
        // XTAG has `wo`, but only as a noun.
        let verb = self.tokens.last().and_then(|stem| marks::verb_before_not(stem));
        if let Some(verb) = verb.filter(|verb| spelling == "not" && self.vocabulary.knows(verb)) {
            self.tokens.pop();
            self.tokens.push(verb.into());
        }
        self.push(spelling);
        true
    }

    fn push_clitic_or_word(&mut self, word: &str) {
        if !(word.contains(is_punctuation) && self.push_clitic(word)) {
            self.push(word.into());
        }
    }
}

/// The part of a word between the marks at its edges. `None` if it has nothing but marks.
fn without_edges(word: &str, is_edge: fn(char) -> bool) -> Option<Range<usize>> {
    let start = word.len() - word.trim_start_matches(is_edge).len();
    Some(start..word.trim_end_matches(is_edge).len()).filter(|core| !core.is_empty())
}
