//! The weights of words. What a word has not shown is guessed from the rare words that are spelled
//! like it, and an unknown word is scored by its spelling alone.

use std::collections::BTreeMap;

use rangeguide_runtime::model::treebank::{ANY_WORD, signatures};
use rustc_hash::FxHashMap;

use super::Predicate;
use crate::transform::labels;

/// A word that was seen so often at most tells what unknown words are like.
pub const RARE: usize = 3;
/// A signature needs so many sightings of rare words.
const LEAST_FOR_SIGNATURE: f64 = 8.0;

// What a guess weighs beside the real sightings, as a number of sightings.
const GUESS_OF_TAG: f64 = 0.3;
const GUESS_OF_SPLIT: f64 = 2.0;
const WIDER_SIGNATURE: f64 = 5.0;
/// For a word that mostly starts sentences.
const LOWER_CASE_FORM: f64 = 2.0;

// A guess below these probabilities is left out, which keeps the lexicon small.
const LEAST_FOR_TAG: f64 = 0.02;
const LEAST_FOR_SPLIT: f64 = 0.01;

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

    pub fn unsmoothed(self, predicates: &[Predicate]) -> Vec<Entry> {
        let seen = self.seen();
        normalized(
            self.words.into_iter().map(|(word, seen)| (word, seen.tags)).collect(),
            &seen,
            predicates,
        )
    }

    /// Each predicate that has words, with their number.
    pub fn tag_counts(&self) -> Vec<(usize, usize)> {
        self.seen().into_iter().map(|(tag, count)| (tag, count as usize)).collect()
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
        let tags = Tags::new(predicates, &seen, &shared);
        let mut masses = Vec::new();
        for (form, word) in &self.words {
            let is_first = 2.0 * total(&word.first) > total(&word.tags);
            let guess =
                signatures(form, is_first).iter().find_map(|signature| guesses.get(signature));
            let (mut seen_tags, lower) = (word.tags.clone(), form.to_lowercase());
            if let Some(other) = self.words.get(&lower).filter(|_| is_first && lower != *form) {
                add(&mut seen_tags, &other.tags, (LOWER_CASE_FORM / total(&other.tags)).min(1.0));
            }
            let guess = guess.unwrap_or(&guesses[ANY_WORD]);
            masses.push((form.clone(), tags.expected(&seen_tags, guess, total(&word.tags))));
        }
        // Each signature stands for one word that was seen once. The widest keeps every tag.
        for (signature, guess) in guesses {
            let kept = match &signature[..] {
                _ if guess.is_empty() || self.words.contains_key(&signature) => continue,
                ANY_WORD => guess,
                _ => tags.expected(&Masses::new(), &guess, 1.0),
            };
            masses.extend((!kept.is_empty()).then_some((signature, kept)));
        }
        normalized(masses, &seen, predicates)
    }

    /// For each signature that enough rare words have, the probability of every shared predicate.
    fn guesses(&self, shared: &Masses) -> BTreeMap<String, Masses> {
        // By their distance from the most general one, which they lean on in turn.
        let mut counts: BTreeMap<(usize, String), (Masses, Option<String>)> = BTreeMap::new();
        counts.entry((0, ANY_WORD.into())).or_default();
        let is_rare = |word: &Word| {
            total(&word.tags) <= RARE as f64 && word.tags.keys().all(|id| shared.contains_key(id))
        };
        for (form, word) in self.words.iter().filter(|(_, word)| is_rare(word)) {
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
        add(&mut overall, shared, 1.0 / total(shared));
        let mut guesses = BTreeMap::new();
        for ((level, signature), (sightings, wider)) in counts {
            if level == 0 || total(&sightings) >= LEAST_FOR_SIGNATURE {
                let wider = wider.and_then(|wider| guesses.get(&wider)).unwrap_or(&overall);
                let (mut guess, sum) = (Masses::new(), total(&sightings) + WIDER_SIGNATURE);
                add(&mut guess, &sightings, 1.0 / sum);
                add(&mut guess, wider, WIDER_SIGNATURE / sum);
                guesses.insert(signature, guess);
            }
        }
        guesses
    }
}

/// How tags are split into predicates. Both lists have an entry for each predicate.
struct Tags {
    /// The number of its tag.
    of: Vec<usize>,
    count: usize,
    /// How much of its tag it has among the words that have no tags of their own.
    usual_splits: Vec<f64>,
}

impl Tags {
    fn new(predicates: &[Predicate], seen: &Masses, shared: &Masses) -> Self {
        let (mut numbers, mut of) = (FxHashMap::default(), vec![0; predicates.len()]);
        for (id, predicate) in predicates.iter().enumerate().filter(|(id, _)| seen.contains_key(id))
        {
            let next = numbers.len();
            of[id] = *numbers.entry(labels::without_notes(&predicate.name)).or_insert(next);
        }
        let mut tags = Self { of, count: numbers.len(), usual_splits: vec![0.0; predicates.len()] };
        let sums = tags.sums(shared);
        shared.iter().for_each(|(&id, mass)| tags.usual_splits[id] = mass / sums[tags.of[id]]);
        tags
    }

    fn sums(&self, masses: &Masses) -> Vec<f64> {
        let mut sums = vec![0.0; self.count];
        masses.iter().for_each(|(&id, mass)| sums[self.of[id]] += mass);
        sums
    }

    /// Shares out `count` sightings of a word: first among the tags, and then among the predicates of
    /// each. The guess at those lies halfway between the signature's and the usual one.
    fn expected(&self, sightings: &Masses, guess: &Masses, count: f64) -> Masses {
        let (seen_sums, guess_sums, seen) =
            (self.sums(sightings), self.sums(guess), total(sightings));
        let mass = |(&id, guessed): (&usize, Option<&f64>)| {
            let (seen_tag, guessed_tag) = (seen_sums[self.of[id]], guess_sums[self.of[id]]);
            let guessed_split =
                guessed.map_or(0.0, |mass| self.usual_splits[id].midpoint(mass / guessed_tag));
            let tag = (seen_tag + GUESS_OF_TAG * guessed_tag) / (seen + GUESS_OF_TAG);
            let split = (sightings.get(&id).unwrap_or(&0.0) + GUESS_OF_SPLIT * guessed_split)
                / (seen_tag + GUESS_OF_SPLIT);
            let is_likely =
                (seen_tag > 0.0 || tag >= LEAST_FOR_TAG) && guessed_split >= LEAST_FOR_SPLIT;
            (is_likely || sightings.contains_key(&id)).then_some((id, count * tag * split))
        };
        let guessed = guess.iter().map(|(id, mass)| (id, Some(mass)));
        sightings.keys().map(|id| (id, guess.get(id))).chain(guessed).filter_map(mass).collect()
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
