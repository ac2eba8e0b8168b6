//! What may follow a sentence that is being typed.

use serde::Serialize;

use crate::{Error, Options, Prefix, Sentence};

const MOST_SUGGESTIONS: usize = 200;

#[derive(Default, Serialize)]
pub struct Suggestions {
    next: Vec<String>,
    /// The word with which no sentence goes on.
    #[serde(skip_serializing_if = "Option::is_none")]
    stuck: Option<String>,
    has_more: bool,
    placeholders: Vec<&'static str>,
    /// Whether the words are to stand in place of the one that is `begun`, and not after it.
    completes: bool,
    begun: String,
    is_sentence: bool,
}

impl Suggestions {
    /// If the last word is still being typed, the suggestions are its completions.
    pub fn after(
        sentence: &Sentence,
        is_in_word: bool,
        mut prefix: Prefix,
        options: &Options,
    ) -> Result<Self, Error> {
        let mut tokens: Vec<&str> = sentence.tokens().collect();
        let begun = tokens.pop_if(|_| is_in_word).unwrap_or_default();
        for token in tokens {
            if !prefix.push(token)? {
                return Ok(Self { stuck: Some(token.into()), ..Self::default() });
            }
        }
        let mut found = Self::starting_with(begun, &prefix, options)?;
        // A word that can only be itself is finished.
        let is_only =
            matches!(&found.next[..], [only] if only.to_lowercase() == begun.to_lowercase());
        if is_only && prefix.push(begun)? {
            found = Self::starting_with("", &prefix, options)?;
        }
        found.is_sentence = !found.completes && prefix.is_sentence()?;
        Ok(found)
    }

    /// The words come as the grammar spells them, whatever capitals have been typed.
    fn starting_with(begun: &str, prefix: &Prefix, options: &Options) -> Result<Self, Error> {
        let mut found =
            Self { completes: !begun.is_empty(), begun: begun.into(), ..Self::default() };
        let lower_case = begun.to_lowercase();
        let (first, rest) =
            lower_case.split_at(lower_case.chars().next().map_or(0, char::len_utf8));
        let spellings = [begun.to_owned(), lower_case.clone(), first.to_uppercase() + rest];
        for (index, letters) in spellings.iter().enumerate() {
            if !spellings[..index].contains(letters) {
                let room = MOST_SUGGESTIONS.saturating_sub(found.next.len());
                let expected = prefix.expected(letters, room, options.budget())?;
                found.next.extend(expected.words);
                found.placeholders.extend(expected.placeholders);
            }
        }
        found.placeholders.sort_unstable();
        found.placeholders.dedup();
        Ok(Self { has_more: found.next.len() >= MOST_SUGGESTIONS, ..found })
    }

    /// Whether what has been typed is no sentence, but typing on can make one of it.
    pub fn is_unfinished(&self) -> bool {
        // Almost any slip could be the start of a word outside the lexicon.
        let has_placeholder = !self.completes && !self.placeholders.is_empty();
        !self.is_sentence && (!self.next.is_empty() || has_placeholder)
    }
}
