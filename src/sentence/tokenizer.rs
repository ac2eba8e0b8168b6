//! Turns words as people type them into those of a grammar. A word that it knows is never touched.

use rangeguide_runtime::base::budget::{Budget, Limit};
use rangeguide_text::source::decomposed;

use super::marks::{self, CLITICS, is_punctuation};
use super::vocabulary::{Unknown, Vocabulary};
use crate::Sentence;

/// A longer one is left as it is, since cutting it up takes the square of its length.
const LONGEST_WORD: usize = 100;

/// The ways to read the words, from the nearest to what was typed. There is at least one.
pub fn readings(
    vocabulary: Vocabulary<'_>,
    words: &[&str],
    budget: &Budget,
) -> Result<Vec<Sentence>, Limit> {
    let mut readings = by_known_words(vocabulary, words, budget)?;
    let with_small_letter = readings.iter().filter_map(|sentence| {
        let mut tokens = sentence.tokens();
        let first = uncapitalized(tokens.next().filter(|own| vocabulary.needs_capital_mark(own))?);
        let all = [first.clone()].into_iter().chain(tokens.map(String::from));
        vocabulary.knows(&first).then(|| Sentence::from_tokens(all))
    });
    readings.extend(with_small_letter.collect::<Vec<_>>());
    Ok(readings)
}

fn by_known_words(
    vocabulary: Vocabulary<'_>,
    words: &[&str],
    budget: &Budget,
) -> Result<Vec<Sentence>, Limit> {
    let as_typed = || Sentence::from_tokens(words.iter().copied());
    if words.iter().all(|word| vocabulary.knows(word)) {
        return Ok(vec![as_typed()]);
    }
    let tokens = adapted(vocabulary, words, budget)?;
    let may_pass = matches!(vocabulary.unknown(), Unknown::Overlooked | Unknown::Default);
    let mut readings = Vec::from_iter((may_pass && tokens != words).then(as_typed));
    readings.push(Sentence::from_tokens(&tokens));
    // A grammar may have the stop, but no place for it in this kind of sentence.
    if let ([rest @ .., stop], Some(typed)) = (&tokens[..], words.last())
        && marks::ends_sentence(stop)
        && !marks::ends_sentence(typed)
    {
        readings.push(Sentence::from_tokens(rest));
    }
    Ok(readings)
}

fn adapted(
    vocabulary: Vocabulary<'_>,
    words: &[&str],
    budget: &Budget,
) -> Result<Vec<String>, Limit> {
    let may_split = !words.iter().any(|word| marks::shows_tokenizing(word));
    let mut tokenizer =
        Tokenizer { vocabulary, tokens: Vec::new(), is_at_start: true, is_in_quotes: false };
    for (index, word) in words.iter().enumerate() {
        budget.check(0)?;
        match tokenizer.respelled(word) {
            Some(known) => tokenizer.push(known),
            None if marks::plain(word).is_empty() => {}
            None if may_split && word.len() <= LONGEST_WORD => {
                tokenizer.split(word, index + 1 == words.len());
            }
            None => tokenizer.push((*word).into()),
        }
    }
    let mut tokens = tokenizer.tokens;
    let is_kept = |token: &String| !marks::ends_sentence(token) || vocabulary.knows(token);
    tokens.truncate(tokens.iter().rposition(is_kept).map_or(tokens.len(), |last| last + 1));
    Ok(tokens)
}

struct Tokenizer<'a> {
    vocabulary: Vocabulary<'a>,
    tokens: Vec<String>,
    /// Whether a capital here may be that of a sentence.
    is_at_start: bool,
    is_in_quotes: bool,
}

impl Tokenizer<'_> {
    fn push(&mut self, token: String) {
        self.is_in_quotes ^= marks::is_quote(&token);
        self.is_at_start = marks::ends_sentence(&token)
            || marks::is_quote(&token) && self.is_in_quotes
            || self.is_at_start && token.chars().all(is_punctuation);
        self.tokens.push(token);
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

    /// Takes off as little punctuation as leaves a known word, as in `(e.g.,`, or else all of it.
    fn split(&mut self, word: &str, is_last: bool) {
        let start = word.len() - word.trim_start_matches(is_punctuation).len();
        let end = word.trim_end_matches(is_punctuation).len();
        if start >= end {
            return self.push_marks(word);
        }
        let cuts = |from, to| (from..=to).filter(|&at| word.is_char_boundary(at));
        let mut cores: Vec<_> =
            cuts(0, start).flat_map(|from| cuts(end, word.len()).map(move |to| from..to)).collect();
        cores.sort_by_key(|core| word.len() - core.len());
        let known = cores.into_iter().find(|core| self.respelled(&word[core.clone()]).is_some());
        // Inside a sentence, a stop after an unknown word is likely that of an abbreviation.
        let is_abbreviated =
            !is_last && word[end..].starts_with('.') && !word[end..].starts_with("..");
        let closes_own = word[end..].starts_with(')') && word[start..end].contains('(');
        let core = known.unwrap_or(start..end + usize::from(is_abbreviated || closes_own));
        self.push_marks(&word[..core.start]);
        let text = &word[core.clone()];
        let apart = || match self.vocabulary.unknown() {
            Unknown::Refused | Unknown::Overlooked => {
                self.contraction(text).or_else(|| self.pieces(text))
            }
            // Only English treebanks cut inside words: the Dutch `auto's` is one.
            Unknown::Guessed => self.contraction(text).filter(|_| self.vocabulary.knows("n't")),
            Unknown::Default => None,
        };
        let pieces = self.respelled(text).map(|whole| vec![whole]).or_else(apart);
        pieces.unwrap_or_else(|| vec![text.into()]).into_iter().for_each(|piece| self.push(piece));
        self.push_marks(&word[core.end..]);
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

    /// The fewest known words that meet at punctuation, as in `l'eau` and `yes,please`.
    fn pieces(&self, word: &str) -> Option<Vec<String>> {
        let is_cut = |&at: &usize| {
            word[..at].ends_with(is_punctuation) || word[at..].starts_with(is_punctuation)
        };
        let inner = word.char_indices().skip(1).map(|(at, _)| at).filter(is_cut);
        let mut reached: Vec<(usize, Vec<String>)> = vec![(0, Vec::new())];
        for end in inner.chain([word.len()]) {
            let longer = reached.iter().filter_map(|(start, pieces)| {
                Some([&pieces[..], &[self.respelled(&word[*start..end])?]].concat())
            });
            let fewest = longer.min_by_key(Vec::len);
            reached.extend(fewest.map(|pieces| (end, pieces)));
        }
        reached.pop().filter(|(end, _)| *end == word.len()).map(|(_, pieces)| pieces)
    }

    /// `won't` as `wo n't`, or as `will not` for a grammar that has only the full words.
    fn contraction(&self, word: &str) -> Option<Vec<String>> {
        let word = marks::plain(word);
        CLITICS.into_iter().find_map(|(clitic, full)| {
            let stem = word.strip_suffix(clitic).filter(|stem| !stem.is_empty())?;
            let verb = marks::verb_before_not(stem).filter(|_| clitic == "n't");
            let guessed = (self.vocabulary.unknown() == Unknown::Guessed).then(|| stem.into());
            let stem = self.respelled(stem).or_else(|| self.respelled(verb?)).or(guessed)?;
            Some(vec![stem, self.respelled(clitic).or_else(|| self.respelled(full?))?])
        })
    }
}

fn uncapitalized(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect()
}
