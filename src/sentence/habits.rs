//! What a grammar's own words tell about where its words begin and end.

use rustc_hash::{FxHashMap, FxHashSet};

use super::marks::is_mark;

/// So many listed words with one joint show that it does not part words. Fewer are exceptions,
/// such as `o'clock`.
const WORDS_THAT_MAKE_A_HABIT: usize = 20;

#[derive(Clone, Default)]
pub struct Habits {
    /// For the first word of each terminal with spaces in it, the most words that one has.
    phrase_lengths: FxHashMap<String, usize>,
    /// The marks, beginnings and endings that are usual inside a word, such as `-`, `anti-` and
    /// the `'s` of Dutch plurals.
    joints: FxHashSet<String>,
}

impl Habits {
    pub fn of<'a>(words: impl Iterator<Item = &'a str>) -> Self {
        let (mut habits, mut counts) = (Self::default(), FxHashMap::<&str, usize>::default());
        for word in words.filter(|word| !word.bytes().all(|byte| byte.is_ascii_alphanumeric())) {
            if let Some((first, rest)) = word.split_once(' ') {
                let length = habits.phrase_lengths.entry(key_of(first)).or_default();
                *length = (*length).max(1 + rest.split(' ').count());
                continue;
            }
            for (at, mark) in word.match_indices(is_mark) {
                let (before, after) = (&word[..at], &word[at + mark.len()..]);
                if before.ends_with(char::is_alphabetic) && after.starts_with(char::is_alphabetic) {
                    for joint in [mark, &word[..at + mark.len()], &word[at..]] {
                        *counts.entry(joint).or_default() += 1;
                    }
                }
            }
        }
        let usual = counts.into_iter().filter(|&(_, count)| count >= WORDS_THAT_MAKE_A_HABIT);
        Self { joints: usual.map(|(joint, _)| joint.into()).collect(), ..habits }
    }

    pub fn has_phrases(&self) -> bool {
        !self.phrase_lengths.is_empty()
    }

    /// The most words that a terminal may have which begins with this one.
    pub fn longest_phrase(&self, first: &str) -> usize {
        let length = self.has_phrases().then(|| self.phrase_lengths.get(&key_of(first)));
        length.flatten().copied().unwrap_or(1)
    }

    /// Whether the grammar's words usually have this piece inside them.
    pub fn is_joint(&self, piece: &str) -> bool {
        self.joints.contains(piece)
    }
}

/// A typed word may differ from the grammar's by its case and its punctuation.
fn key_of(word: &str) -> String {
    word.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
