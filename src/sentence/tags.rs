//! The parts of speech that a grammar understands.

use super::vocabulary::is_tag;
use crate::treebank::Entry;
use crate::{Grammar, Sentence};

impl Grammar {
    /// The words of a treebank's entry, with their tags. CoNLL-U has two for each word, and a word
    /// gets one that the grammar knows. If it knows both, a TAG takes the finer XPOS, and any other
    /// grammar the UPOS.
    pub fn sentence_of(&self, entry: &Entry) -> Sentence {
        let tags = entry.tree().tagged_words().map(|(word, node)| {
            let (universal, native) = (node.label.as_str(), word.native_tag.as_str());
            let preferred = if self.is_tag() { [native, universal] } else { [universal, native] };
            let known = preferred.into_iter().find(|tag| !tag.is_empty() && self.knows_tag(tag));
            known.or([universal, native].into_iter().find(|tag| !tag.is_empty())).map(String::from)
        });
        let sentence = entry.sentence();
        sentence.clone().with_tags(tags.collect()).unwrap_or(sentence)
    }

    /// The distinct tags of a sentence that mean nothing to the grammar. A word of a TAG's lexicon
    /// gets no tree with such a tag. Any other word is parsed as if it had no tag.
    ///
    /// ```
    /// use rangeguide::{Grammar, Sentence};
    ///
    /// let sentence = Sentence::from_tagged("Mary/N sleeps/Verb");
    /// assert_eq!(Grammar::load("english")?.unknown_tags(&sentence), ["Verb"]);
    /// # Ok::<(), rangeguide::Error>(())
    /// ```
    pub fn unknown_tags<'a>(&self, sentence: &'a Sentence) -> Vec<&'a str> {
        let tokens = sentence.lattice().tokens().iter();
        let mut tags: Vec<&str> = tokens.filter_map(|token| token.tag.as_deref()).collect();
        tags.sort_unstable();
        tags.dedup();
        tags.retain(|tag| !self.knows_tag(tag));
        tags
    }

    pub(crate) fn knows_tag(&self, tag: &str) -> bool {
        let Some(tables) = self.tables() else { return false };
        match tables.model.tag().zip(tables.model.lexicon()) {
            // A word that is written into a tree stands under a label that no anchor need have.
            Some((trees, lexicon)) => {
                !lexicon.labels_of(tag).is_empty() || trees.labels.iter().any(|label| label == tag)
            }
            None => {
                tables.terminal_named(tag).is_some()
                    || tables.model.treebank().is_some_and(|treebank| {
                        // disco-dop has `$[` for NeGra's `$(`.
                        is_tag(treebank, tag)
                            || is_tag(treebank, &tag.replace('(', "[").replace(')', "]"))
                    })
            }
        }
    }
}
