//! The weights of words. What a word has not shown is guessed from the rare words that are spelled
//! like it, and an unknown word is scored by its spelling alone.

use std::collections::BTreeMap;

use rangeguide_runtime::tables::treebank::{ANY_WORD, signatures};
use rustc_hash::FxHashMap;

use super::Predicate;
use crate::transform::{labels, tune};

/// How often each predicate was seen, or is expected.
type Masses = BTreeMap<usize, f64>;

/// A word or a signature, with its probability under each of its predicates.
pub struct Entry {
    pub terminal: String,
    pub tags: Vec<(usize, f64)>,
}

#[derive(Default)]
pub struct Sightings {
    words: BTreeMap<String, Word>,
}

#[derive(Default)]
struct Word {
    tags: Masses,
    /// Of them, those at the start of a sentence.
    first: Masses,
}

fn total(masses: &Masses) -> f64 {
    masses.values().sum()
}

fn add(to: &mut Masses, masses: &Masses, factor: f64) {
    masses.iter().for_each(|(&tag, mass)| *to.entry(tag).or_default() += factor * mass);
}

impl Sightings {
    pub fn add(&mut self, word: &str, is_first: bool, tag: usize) {
        let word = self.words.entry(word.into()).or_default();
        *word.tags.entry(tag).or_default() += 1.0;
        if is_first {
            *word.first.entry(tag).or_default() += 1.0;
        }
    }

    pub fn as_seen(self, predicates: &[Predicate]) -> Vec<Entry> {
        let seen = self.seen();
        normalized(
            self.words.into_iter().map(|(word, seen)| (word, seen.tags)).collect(),
            &seen,
            predicates,
        )
    }

    fn seen(&self) -> Masses {
        let mut seen = Masses::new();
        self.words.values().for_each(|word| add(&mut seen, &word.tags, 1.0));
        seen
    }

    pub fn smoothed(self, predicates: &[Predicate]) -> Vec<Entry> {
        let seen = self.seen();
        let mut shared = seen.clone();
        shared.retain(|&id, _| !labels::has_word_note(&predicates[id].name));
        let guesses = self.guesses(&shared);
        let tag_of = |id: usize| labels::without_notes(&predicates[id].name);
        let by_tag = |masses: &Masses| {
            let mut sums: FxHashMap<&str, f64> = FxHashMap::default();
            masses.iter().for_each(|(&id, mass)| *sums.entry(tag_of(id)).or_default() += mass);
            sums
        };
        let (a1, a2, t1, t2, known) =
            (tune("A1", 0.3), tune("A2", 2.0), tune("T1", 0.02), tune("T2", 0.01), tune("KN", 1.0));
        let any = &guesses[ANY_WORD];
        // First the tag, and then which of its predicates.
        let expected = |own: &Masses, guess: &Masses, count: f64| -> Masses {
            let (own_sums, guess_sums, seen) = (by_tag(own), by_tag(guess), total(own));
            let mass = |&id: &usize| {
                let [of_tag, guessed_tag] =
                    [&own_sums, &guess_sums].map(|sums| sums.get(tag_of(id)).map_or(0.0, |&sum| sum));
                let guessed = guess.get(&id).map_or(0.0, |mass| mass / guessed_tag);
                let tag = (of_tag + a1 * guessed_tag) / (seen + a1);
                let split = (own.get(&id).unwrap_or(&0.0) + a2 * guessed) / (of_tag + a2);
                let is_kept = own.contains_key(&id) || (of_tag > 0.0 || tag >= t1) && guessed >= t2;
                is_kept.then_some((id, count * tag * split))
            };
            own.keys().chain(guess.keys()).filter_map(mass).collect()
        };
        let mut masses = Vec::new();
        for (form, word) in self.words.iter().filter(|(_, word)| total(&word.tags) >= known) {
            let is_first = 2.0 * total(&word.first) > total(&word.tags);
            let guess =
                signatures(form, is_first).iter().find_map(|signature| guesses.get(signature));
            let mut own = word.tags.clone();
            if let Some(lower) = self
                .words
                .get(&form.to_lowercase())
                .filter(|lower| is_first && !std::ptr::eq(*lower, word))
            {
                add(&mut own, &lower.tags, (tune("LC", 2.0) / total(&lower.tags)).min(1.0));
            }
            masses.push((form.clone(), expected(&own, guess.unwrap_or(any), total(&word.tags))));
        }
        // Each signature stands for one word that was seen once. The last has every tag.
        for (signature, guess) in guesses.iter().filter(|(name, _)| !self.words.contains_key(*name))
        {
            let all = signature == ANY_WORD;
            masses.push((
                signature.clone(),
                if all { guess.clone() } else { expected(&Masses::new(), guess, 1.0) },
            ));
        }
        normalized(masses, &seen, predicates)
    }

    /// For each signature that enough rare words have, the probability of every predicate.
    fn guesses(&self, seen: &Masses) -> BTreeMap<String, Masses> {
        // By their distance from the most general one, which they lean on in turn.
        let mut counts: BTreeMap<(usize, String), (Masses, Option<String>)> = BTreeMap::new();
        counts.entry((0, ANY_WORD.into())).or_default();
        for (form, word) in
            self.words.iter().filter(|(_, word)| total(&word.tags) <= tune("RA", 3.0) && word.tags.keys().all(|id| seen.contains_key(id)))
        {
            let mut later = word.tags.clone();
            add(&mut later, &word.first, -1.0);
            for (is_first, tags) in [(true, &word.first), (false, &later)] {
                let mut wider = None;
                for (level, signature) in signatures(form, is_first).into_iter().rev().enumerate() {
                    let (masses, leans_on) = counts.entry((level, signature.clone())).or_default();
                    add(masses, tags, 1.0);
                    *leans_on = wider.replace(signature);
                }
            }
        }
        let mut overall = Masses::new();
        add(&mut overall, seen, 1.0 / total(seen));
        let mut guesses = BTreeMap::new();
        let beta = tune("BE", 5.0);
        for ((level, signature), (own, wider)) in counts {
            if level == 0 || total(&own) >= tune("MS", 8.0) {
                let wider = wider.and_then(|wider| guesses.get(&wider)).unwrap_or(&overall);
                let mut guess = Masses::new();
                add(&mut guess, &own, 1.0 / (total(&own) + beta));
                add(&mut guess, wider, beta / (total(&own) + beta));
                guesses.insert(signature, guess);
            }
        }
        guesses
    }
}

/// The words of a predicate share what its other clauses leave of 1.
fn normalized(
    masses: Vec<(String, Masses)>,
    seen: &Masses,
    predicates: &[Predicate],
) -> Vec<Entry> {
    let mut sums = Masses::new();
    masses.iter().for_each(|(_, masses)| add(&mut sums, masses, 1.0));
    let weight =
        |(id, mass): (usize, f64)| (id, mass / sums[&id] * seen[&id] / predicates[id].count as f64);
    let entry = |(terminal, masses): (String, Masses)| Entry {
        terminal,
        tags: masses.into_iter().map(weight).collect(),
    };
    masses.into_iter().map(entry).collect()
}
