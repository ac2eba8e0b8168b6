//! What stands in for a parse that was not found.

use rangeguide_runtime::model::Model;
use rangeguide_treebank::{FALLBACK, Tree};

use super::Entry;
use crate::{Error, Grammar, Parse, Sentence, Status};

impl Parse {
    /// The first tree as a treebank has it, or a [fallback](Entry::is_fallback) if there is none. For
    /// a sentence that a treebank's grammar rejects, that is the best sequence of partial parses.
    /// Any other fallback is flat.
    pub fn best_entry(&self) -> Entry {
        let first = self.trees().next().transpose();
        let status = first.as_ref().map_or_else(Error::status, |_| self.status());
        let best = first.ok().flatten().and_then(|tree| tree.to_entry());
        best.or_else(|| self.partial_entry())
            .unwrap_or_else(|| self.grammar.flat_fallback(self.sentence(), status))
    }

    /// It has what is left of the limits. There is none if some word can have no tag.
    pub(crate) fn partial_entry(&self) -> Option<Entry> {
        let grammar =
            (self.status() == Status::Rejected).then(|| self.grammar.for_partial_parses())??;
        let parse = grammar.parser(self.options_for_second_try()).parse(self.sentence());
        let mut entry = parse.trees().next()?.ok()?.to_entry()?;
        entry.located.tree.comments.push(format!("{FALLBACK} = {}", self.status()));
        Some(entry)
    }
}

impl Grammar {
    /// A flat tree over one path of the sentence, marked as no parse.
    pub(crate) fn flat_fallback(&self, sentence: &Sentence, status: Status) -> Entry {
        let (lattice, treebank) = (sentence.lattice(), self.model().and_then(Model::treebank));
        let tagged = lattice.path_between(0, lattice.end()).into_iter().map(|token| {
            let (word, tag) = match token.preterminal.as_ref().or(token.tag.as_ref()) {
                Some(tag) => (&token.word[..], &tag[..]),
                None => treebank
                    .and_then(|it| it.word_and_tag(&token.word))
                    .unwrap_or((&token.word, "")),
            };
            (word.to_owned(), tag.to_owned())
        });
        Entry::new(Tree::fallback(tagged, self.kind_of_trees(), &status.to_string()))
    }
}
