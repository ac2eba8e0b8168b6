//! Finds the parsed tree of each gold tree, while both are read.
//!
//! Trees go by their order. Where two do not fit, the sides get in step again past what only one of
//! them has: a blank line, a broken tree, a fallback, a long sentence. Only trees that are in another
//! order, and go by their ids, are held in memory.

use rustc_hash::FxHashMap;

use super::side::{Side, Slot};
use super::{Parameters, characters, words};
use crate::formats::Located;
use crate::{Error, Kind, Tree};

/// How many trees ahead decide whether a broken one has a partner.
const LOOKAHEAD: usize = 8;
/// How many sentences or fallbacks are taken together before the sides must be in step again.
const MOST_OUT_OF_STEP: usize = 1000;

/// What becomes of one or more gold trees.
pub enum Pairing {
    Pair([Located; 2]),
    /// The same text in other tokens, and perhaps in other sentences.
    Retokenized([Vec<Located>; 2]),
    /// The parser gave no tree.
    Failed(Located),
    /// The parse has other words.
    Mismatch(Located, Error),
}

pub struct Pairs<'a, Take> {
    gold: Side<'a>,
    parsed: Side<'a>,
    parameters: &'a Parameters,
    max_length: Option<usize>,
    take: Take,
    /// How many blank lines stand between the parsed trees only to part them.
    spacing: usize,
    has_begun: bool,
    first_mismatch: Option<Error>,
    has_fit: bool,
}

impl<'a, Take: FnMut(Pairing)> Pairs<'a, Take> {
    /// Longer gold sentences than `max_length` do not reach `take`.
    pub fn new(
        [gold, parsed]: [Side<'a>; 2],
        parameters: &'a Parameters,
        max_length: Option<usize>,
        take: Take,
    ) -> Self {
        let (spacing, has_begun, first_mismatch, has_fit) = Default::default();
        Self {
            gold,
            parsed,
            parameters,
            max_length,
            take,
            spacing,
            has_begun,
            first_mismatch,
            has_fit,
        }
    }

    /// It is an error if a tree has no partner, or if no two trees have the same words.
    pub fn run(mut self) -> Result<(), Error> {
        loop {
            self.pass_blank_lines();
            self.has_begun = true;
            if !(self.gold.fill(1) & self.parsed.fill(1)) {
                return self.finish();
            }
            self.step()?;
        }
    }

    fn is_wanted(&self, tree: &Tree) -> bool {
        self.max_length.is_none_or(|most| tree.tagged_words().count() <= most)
    }

    fn give(&mut self, pairing: Pairing) {
        let gold = match &pairing {
            Pairing::Pair([gold, _]) | Pairing::Failed(gold) | Pairing::Mismatch(gold, _) => {
                std::slice::from_ref(gold)
            }
            Pairing::Retokenized([gold, _]) => gold,
        };
        self.has_fit |= matches!(pairing, Pairing::Pair(_) | Pairing::Retokenized(_));
        if gold.iter().all(|gold| self.is_wanted(&gold.tree)) {
            (self.take)(pairing);
        }
    }

    /// Why two trees are not of the same sentence.
    fn mismatch(&self, gold: &Located, parsed: &Located) -> Option<Error> {
        let cause = if gold.tree.kind == parsed.tree.kind {
            words::by_gold_tags([&gold.tree, &parsed.tree], self.parameters).err()?
        } else {
            "phrases and dependencies cannot be scored against each other".into()
        };
        Some(against(gold, parsed, &cause))
    }

    /// Whether the trees so far ahead have the same words.
    fn fit(&mut self, in_gold: usize, in_parsed: usize) -> bool {
        self.gold.fill(in_gold + 1);
        self.parsed.fill(in_parsed + 1);
        let both = self.gold.tree(in_gold).zip(self.parsed.tree(in_parsed));
        both.is_some_and(|(gold, parsed)| self.mismatch(gold, parsed).is_none())
    }

    /// A blank line stands for a failed parse, unless the words show that it only parts two trees.
    fn pass_blank_lines(&mut self) {
        let blanks = self.parsed.take_blanks();
        let usual = blanks.saturating_sub(if self.has_begun { self.spacing } else { 0 });
        let mut failed = usual;
        if blanks > 0 && self.parsed.fill(1) && !self.fit(usual, 0) {
            let fitting = (0..=blanks.min(MOST_OUT_OF_STEP)).find(|&failed| self.fit(failed, 0));
            failed = fitting.unwrap_or(if self.gold.fill(usual + 1) { usual } else { 0 });
            if self.has_begun && fitting.is_some() {
                self.spacing = blanks - failed;
            }
        } else if !self.parsed.fill(1) {
            failed = blanks;
        }
        for _ in 0..failed {
            self.fail();
        }
    }

    fn fail(&mut self) {
        if let Some(gold) = self.gold.pop_tree() {
            self.give(Pairing::Failed(gold));
        }
    }

    fn step(&mut self) -> Result<(), Error> {
        let (gold, parsed) = match (self.gold.get(0), self.parsed.get(0)) {
            (Some(Slot::Tree(gold)), Some(Slot::Tree(parsed))) => (gold, parsed),
            (Some(Slot::Tree(_)), Some(Slot::Empty)) => {
                self.parsed.pop();
                self.fail();
                return Ok(());
            }
            _ => {
                self.pass_broken();
                return Ok(());
            }
        };
        let Some(mismatch) = self.mismatch(gold, parsed) else {
            let pair = self.gold.pop_tree().zip(self.parsed.pop_tree());
            pair.into_iter().for_each(|pair| self.give(Pairing::Pair(pair.into())));
            return Ok(());
        };
        let is_wanted = [gold, parsed].map(|one| self.is_wanted(&one.tree));
        let has_other_id = ![&gold.tree.id[..], ""].contains(&&parsed.tree.id[..]);
        let may_go_by_id = has_other_id && !gold.tree.id.is_empty();
        if gold.tree.kind != parsed.tree.kind {
            return Err(mismatch);
        } else if self.take_retokenized() || self.pass_fallbacks() {
        } else if !is_wanted[0] {
            self.gold.pop();
        } else if !is_wanted[1] && !self.fit(1, 1) {
            self.parsed.pop();
        } else if may_go_by_id && self.has_partner_by_id() {
            return self.finish_by_ids();
        } else {
            self.first_mismatch.get_or_insert_with(|| mismatch.clone());
            self.parsed.pop();
            let gold = self.gold.pop_tree();
            gold.into_iter().for_each(|gold| self.give(Pairing::Mismatch(gold, mismatch.clone())));
        }
        Ok(())
    }

    /// The other side may have left the sentence of a broken tree out. The trees after it tell.
    fn pass_broken(&mut self) {
        let alone = if self.gold.tree(0).is_none() { [1, 0] } else { [0, 1] };
        let [in_gold, in_parsed] =
            if self.fitting_run(alone) > self.fitting_run([1, 1]) { alone } else { [1, 1] };
        (0..in_gold).for_each(|_| drop(self.gold.pop()));
        (0..in_parsed).for_each(|_| drop(self.parsed.pop()));
    }

    /// How many pairs fit from these slots on. Two sides that end together fit for ever.
    fn fitting_run(&mut self, [in_gold, in_parsed]: [usize; 2]) -> usize {
        let breaks = |ahead: &usize| {
            let (in_gold, in_parsed) = (in_gold + ahead, in_parsed + ahead);
            !self.fit(in_gold, in_parsed)
                && (self.gold.get(in_gold).is_some() || self.parsed.get(in_parsed).is_some())
        };
        (0..LOOKAHEAD).find(breaks).unwrap_or(LOOKAHEAD)
    }

    /// Takes the fewest sentences of both sides that have the same text, if there are such.
    fn take_retokenized(&mut self) -> bool {
        let (mut counts, mut texts) = ([0, 0], [String::new(), String::new()]);
        while counts.contains(&0) || texts[0] != texts[1] {
            let shorter = usize::from(counts[0] > 0 && texts[1].len() <= texts[0].len());
            let side = if shorter == 0 { &mut self.gold } else { &mut self.parsed };
            side.fill(counts[shorter] + 1);
            let next = side.tree(counts[shorter]).filter(|it| it.tree.kind == Kind::Dependencies);
            let Some(next) = next.filter(|_| counts[shorter] < MOST_OUT_OF_STEP) else {
                return false;
            };
            texts[shorter] += &characters::text(&next.tree);
            counts[shorter] += 1;
            if !texts[0].starts_with(&texts[1]) && !texts[1].starts_with(&texts[0]) {
                return false;
            }
        }
        let gold = (0..counts[0]).filter_map(|_| self.gold.pop_tree()).collect();
        let parsed = (0..counts[1]).filter_map(|_| self.parsed.pop_tree()).collect();
        self.give(Pairing::Retokenized([gold, parsed]));
        true
    }

    /// Fallback trees with other words stand for sentences that the gold trees leave out.
    fn pass_fallbacks(&mut self) -> bool {
        for count in 1..=MOST_OUT_OF_STEP {
            if !self.parsed.tree(count - 1).is_some_and(|parsed| parsed.tree.is_fallback()) {
                break;
            } else if self.fit(0, count) {
                (0..count).for_each(|_| drop(self.parsed.pop()));
                return true;
            }
        }
        false
    }

    /// Whether a later parsed tree has the id and the words of the next gold tree.
    fn has_partner_by_id(&mut self) -> bool {
        let id = self.gold.tree(0).map(|gold| gold.tree.id.clone());
        // Once ids have failed, no later mismatch searches the file again.
        let mut index = 1;
        while self.first_mismatch.is_none() && self.parsed.fill(index + 1) {
            if self.parsed.tree(index).map(|parsed| &parsed.tree.id) == id.as_ref() {
                return self.fit(0, index);
            }
            index += 1;
        }
        false
    }

    fn finish_by_ids(&mut self) -> Result<(), Error> {
        let (mut left, mut broken) = (FxHashMap::default(), [0, 0]);
        while let Some(slot) = self.parsed.pop() {
            let Slot::Tree(parsed) = slot else {
                broken[1] += 1;
                continue;
            };
            if let Some(twin) = left.insert(parsed.tree.id.clone(), parsed) {
                return Err(
                    twin.error("the trees go by their ids, but a later one has this id too")
                );
            }
        }
        while let Some(slot) = self.gold.pop() {
            let Slot::Tree(gold) = slot else {
                broken[0] += 1;
                continue;
            };
            match left.remove(&gold.tree.id) {
                Some(parsed) => match self.mismatch(&gold, &parsed) {
                    None => self.give(Pairing::Pair([gold, parsed])),
                    Some(_) if has_same_text(&gold.tree, &parsed.tree) => {
                        self.give(Pairing::Retokenized([vec![gold], vec![parsed]]));
                    }
                    Some(mismatch) => self.give(Pairing::Mismatch(gold, mismatch)),
                },
                None if !self.is_wanted(&gold.tree) => {}
                None if broken[1] > 0 => broken[1] -= 1,
                None => return Err(gold.error("no parsed tree has the id of this one")),
            }
        }
        let mut extra: Vec<Located> = left.into_values().filter(|it| self.is_missed(it)).collect();
        extra.sort_by_key(|parsed| parsed.line);
        let single = extra.get(broken[0]);
        single.map_or(Ok(()), |parsed| Err(parsed.error("no gold tree has the id of this one")))
    }

    /// Whether a tree needs a partner.
    fn is_missed(&self, single: &Located) -> bool {
        self.is_wanted(&single.tree) && !single.tree.is_fallback()
    }

    fn finish(mut self) -> Result<(), Error> {
        let mut single = None;
        while single.is_none()
            && let Some(slot) = self.gold.pop().or_else(|| self.parsed.pop())
        {
            single = slot.tree().filter(|single| self.is_missed(single)).cloned();
        }
        let Some(single) = single else {
            return self.first_mismatch.filter(|_| !self.has_fit).map_or(Ok(()), Err);
        };
        let (gold, parsed) = (self.gold.total(), self.parsed.total());
        let counts = format!("there are {gold} gold trees and {parsed} parsed ones");
        Err(match self.first_mismatch {
            Some(error) => Error { cause: format!("{counts}, and {}", error.cause), ..error },
            None => single.error(format!("{counts}, so this one has no partner")),
        })
    }
}

fn has_same_text(gold: &Tree, parsed: &Tree) -> bool {
    [gold.kind, parsed.kind] == [Kind::Dependencies; 2]
        && characters::text(gold) == characters::text(parsed)
}

/// An error about a parsed tree, which names the place of its gold tree too.
pub fn against(gold: &Located, parsed: &Located, cause: &str) -> Error {
    parsed.error(format!("{cause} ({}, line {})", gold.file, gold.line))
}
