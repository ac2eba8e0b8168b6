//! Learns from sentences by expectation maximization (Baker 1979; Lari and Young 1990).
//!
//! The weights are probabilities: of a rule among those of its head, and in a TAG of a word among
//! those of its category. Each round makes them the shares that they are expected to have.

use fastrand::Rng;
use rangeguide_runtime::base::budget::Budget;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Learner;
use super::features::{Feature, Features};
use super::lesson::Lesson;
use super::progress::Fit;
use crate::scoring::subjects::Subject;
use crate::{Error, Grammar, Weights};

/// The logarithm of the probability of a rule that no example uses. It can still be parsed with.
const UNSEEN_RULE: f64 = -27.0;
/// The same for a word that no example has in some category.
const UNSEEN_WORD: f64 = -14.0;
/// So many lessons are worked on at the same time, and their counts kept until they are added up.
const LESSONS_PER_BATCH: usize = 256;

/// Choices whose probabilities add up to 1.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Group {
    RulesOf(u32),
    WordsOf(Subject),
}

pub struct Model<'a> {
    grammar: &'a Grammar,
    features: &'a Features,
    budget: Budget,
    groups: Vec<Group>,
    weights: Vec<f64>,
}

impl<'a> Model<'a> {
    pub fn new(
        grammar: &'a Grammar,
        features: &'a Features,
        random: &mut Rng,
        budget: Budget,
    ) -> Self {
        let group = |(subject, _): Feature| match subject {
            Subject::Rule(rule) => Group::RulesOf(grammar.rules().head(rule)),
            category => Group::WordsOf(category),
        };
        let start = |(subject, condition): Feature| match condition {
            Some(_) => 1.0,
            None if grammar.is_weighted() => {
                grammar.scores().of(subject).exp().max(f64::MIN_POSITIVE)
            }
            // Rules that start exactly alike could stay so for ever.
            None => 1.0 + 0.1 * random.f64(),
        };
        let counts: Vec<f64> = features.iter().map(start).collect();
        let (groups, weights) = (features.iter().map(group).collect(), vec![0.0; counts.len()]);
        let mut model = Self { grammar, features, budget, groups, weights };
        model.maximize(&counts);
        model
    }

    /// A group that nothing has used stays as it was.
    fn maximize(&mut self, counts: &[f64]) {
        let mut totals: FxHashMap<Group, f64> = FxHashMap::default();
        for (&group, count) in self.groups.iter().zip(counts) {
            *totals.entry(group).or_default() += count;
        }
        for ((weight, group), &count) in self.weights.iter_mut().zip(&self.groups).zip(counts) {
            *weight = match (totals[group], group) {
                (0.0, _) => *weight,
                (_, Group::WordsOf(_)) if count == 0.0 => UNSEEN_WORD,
                (total, _) => (count / total).ln().max(UNSEEN_RULE),
            };
        }
    }
}

impl Learner for Model<'_> {
    fn round(&mut self, lessons: &[&Lesson], _: &mut Rng) -> Result<(), Error> {
        let mut counts = vec![0.0; self.weights.len()];
        for batch in lessons.chunks(LESSONS_PER_BATCH) {
            let expected =
                batch.par_iter().map(|it| it.expected(it.scores(&self.weights), &self.budget));
            for (lesson, expected) in batch.iter().zip(expected.collect::<Result<Vec<_>, _>>()?) {
                for (&feature, count) in lesson.numbers.iter().zip(expected.into_iter().flatten()) {
                    counts[feature as usize] += count;
                }
            }
        }
        self.maximize(&counts);
        Ok(())
    }

    fn fit(&self, lessons: &[Lesson]) -> Result<Fit, Error> {
        let total = |lesson: &Lesson| {
            let inside = lesson.inside(lesson.scores(&self.weights), &self.budget)?;
            Ok(inside.map(|inside| (inside.total(), lesson.words)))
        };
        let totals = lessons.par_iter().map(total).collect::<Result<Vec<_>, Error>>()?;
        let (sum, words) =
            totals.iter().flatten().fold((0.0, 0), |all, it| (all.0 + it.0, all.1 + it.1));
        Ok(Fit { log_likelihood: sum / words.max(1) as f64, accuracy: None })
    }

    fn weights(&self) -> &[f64] {
        &self.weights
    }

    fn named(&self, weights: &[f64]) -> Weights {
        let rules = self.grammar.rules();
        let is_used: FxHashSet<Group> = self.groups.iter().copied().collect();
        // What has no feature was in no forest. A word's weight adds to that of its category.
        let unseen = rules.by_name().into_iter().filter_map(|(name, subject)| match subject {
            Subject::Rule(rule) if is_used.contains(&Group::RulesOf(rules.head(rule))) => {
                Some((name.into(), UNSEEN_RULE))
            }
            _ => is_used.contains(&Group::WordsOf(subject)).then(|| (name.into(), UNSEEN_WORD)),
        });
        let learnt = self.features.iter().zip(weights).map(|(feature, &weight)| {
            let weight = if feature.1.is_some() { weight - UNSEEN_WORD } else { weight };
            (self.features.key(rules, feature), weight)
        });
        unseen.chain(learnt).collect()
    }
}
