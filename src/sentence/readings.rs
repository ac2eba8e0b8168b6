//! The sequences of tokens that a typed sentence may stand for, the likeliest first.

use rangeguide_runtime::base::budget::{Budget, Limit};

use super::marks::{self, uncapitalized};
use super::tokenizer::{Style, Tokenizer};
use super::vocabulary::{Unknown, Vocabulary};
use crate::Sentence;

/// There is at least one.
pub fn all(
    vocabulary: Vocabulary<'_>,
    words: &[&str],
    budget: &Budget,
) -> Result<Vec<Sentence>, Limit> {
    let mut readings = by_known_words(vocabulary, words, budget)?;
    let with_small_letter = readings.iter().filter_map(|sentence| {
        let mut tokens = sentence.tokens();
        let first = tokens.next().filter(|first| vocabulary.needs_capital_mark(first))?;
        let first = uncapitalized(first);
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
    let (habits, unknown) = (vocabulary.habits(), vocabulary.unknown());
    // XTAG's full morphology lists `John's` as a genitive, which may also be `John is`.
    let may_hide_clitic = unknown == Unknown::Default
        && words.iter().any(|word| marks::cut_clitic(&marks::plain(word)).is_some());
    let is_known = words.iter().all(|word| vocabulary.knows(word));
    if is_known && !habits.has_phrases() && !may_hide_clitic {
        return Ok(vec![as_typed()]);
    }
    // A treebank's grammar accepts nearly anything, so that its first reading has to be the best.
    let usual = Style { joins_known_words: unknown == Unknown::Guessed, cuts_known_words: false };
    let styles = [
        Some(usual),
        habits.has_phrases().then_some(Style { joins_known_words: true, ..usual }),
        may_hide_clitic.then_some(Style { cuts_known_words: true, ..usual }),
    ];
    let mut readings = Vec::from_iter((unknown == Unknown::Overlooked).then(as_typed));
    let mut add = |tokens: &[String]| {
        let sentence = Sentence::from_tokens(tokens);
        if !readings.contains(&sentence) {
            readings.push(sentence);
        }
    };
    for style in styles.into_iter().flatten() {
        let tokens = Tokenizer::new(vocabulary, &habits, style).tokens_of(words, budget)?;
        add(&tokens);
        // A grammar may have the stop, but no place for it in this kind of sentence.
        if let Some(last) = tokens.iter().rposition(|token| !marks::ends_sentence(token))
            && words.last().is_some_and(|typed| !marks::ends_sentence(typed))
        {
            add(&tokens[..=last]);
        }
    }
    Ok(readings)
}
