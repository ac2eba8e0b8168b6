//! Learns from a treebank. The weights of a conditional log-linear model move towards the
//! derivations that agree best with each tree, by AdaGrad (Duchi, Hazan and Singer 2011).

use fastrand::Rng;
use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::forest::passes::{Best, Rank, Ranking};
use rayon::prelude::*;

use super::Learner;
use super::features::Features;
use super::lesson::Lesson;
use super::progress::Fit;
use crate::scoring::subjects::Subject;
use crate::{Error, Grammar, Weights};

/// With this bonus for each point of agreement, only the derivations that agree best have any share.
const NATS_PER_POINT: f64 = 100.0;
/// The lessons of a batch are worked on at the same time. Its size does not depend on the threads,
/// so that the result does not either.
const LESSONS_PER_BATCH: usize = 8;
/// The longest step that a weight can take.
const RATE: f64 = 0.15;
/// Keeps the steps short for a weight whose gradients have all been tiny.
const DAMPING: f64 = 0.1;
/// A weight that has moved less than this is left where it was, which keeps the tables small.
const LEAST_CHANGE: f64 = 0.02;

pub struct Model<'a> {
    grammar: &'a Grammar,
    features: &'a Features,
    budget: Budget,
    initial: Vec<f64>,
    weights: Vec<f64>,
    /// The sum of the squares of each weight's gradients so far.
    squares: Vec<f64>,
    /// Whether each weight has to stay at or below 0.
    is_capped: Vec<bool>,
}

impl<'a> Model<'a> {
    pub fn new(grammar: &'a Grammar, features: &'a Features, budget: Budget) -> Self {
        let (table, rules) = (grammar.scores(), grammar.rules());
        let initial = features.iter().map(|(subject, condition)| match (subject, condition) {
            (_, Some((clue, value))) => {
                let known = table.conditional(clue, features.value(value));
                known.and_then(|known| known.get(&subject)).copied().unwrap_or(0.0)
            }
            // Without any weights the simplest tree comes first, and training starts from there.
            (Subject::EmptyLeaf | Subject::Compound, None) if !grammar.is_weighted() => -1.0,
            (_, None) => table.of(subject),
        });
        let initial: Vec<f64> = initial.collect();
        // A gain on what takes no word could go round a cycle for ever, and would bar the search.
        let is_capped = features.iter().map(|feature| match feature {
            (Subject::Rule(rule), None) => rules.tree(rule).is_none_or(|tree| tree.class.is_none()),
            (Subject::EmptyLeaf, None) => true,
            _ => false,
        });
        let (weights, squares) = (initial.clone(), vec![0.0; initial.len()]);
        Self {
            grammar,
            features,
            budget,
            initial,
            weights,
            squares,
            is_capped: is_capped.collect(),
        }
    }

    /// The scores of a lesson's labels, and the same with the bonus for agreement.
    fn scores(&self, lesson: &Lesson) -> [Vec<f64>; 2] {
        let scores = lesson.scores(&self.weights);
        let with_bonus = |(score, &gain): (&f64, &f32)| score + NATS_PER_POINT * f64::from(gain);
        let rewarded = scores.iter().zip(&lesson.gains).map(with_bonus).collect();
        [scores, rewarded]
    }

    /// For each feature of the lesson, how much more often the derivations that agree have it.
    fn gradient(&self, lesson: &Lesson) -> Result<Vec<f64>, Error> {
        let [all, agreeing] = self.scores(lesson).map(|it| lesson.expected(it, &self.budget));
        let pairs = agreeing?.into_iter().flatten().zip(all?.into_iter().flatten());
        Ok(pairs.map(|(wanted, found)| wanted - found).collect())
    }

    /// The gain of the best derivation under some scores.
    fn gain_of_best(&self, lesson: &Lesson, scores: &[f64]) -> Result<f64, Error> {
        let ranks = scores.iter().zip(&lesson.complexities).map(|(&it, &size)| Rank::new(it, size));
        let best =
            Best::new(&lesson.graph, ranks.collect(), &self.budget).map_err(Error::from_pass)?;
        let first = Ranking::default().next(&lesson.graph, &best, &self.budget);
        let steps = first.map_err(Error::from_limit)?.into_iter().flat_map(|(_, steps)| steps);
        Ok(steps
            .map(|place| f64::from(lesson.gains[lesson.graph.step_at(place).source as usize]))
            .sum())
    }

    /// The logarithm of the share of the derivations that agree best, and whether the first is one.
    fn judge(&self, lesson: &Lesson) -> Result<(f64, bool), Error> {
        let [scores, rewarded] = self.scores(lesson);
        let most = self.gain_of_best(lesson, &rewarded)?;
        let is_right = self.gain_of_best(lesson, &scores)? == most;
        let sums = lesson.inside(rewarded, &self.budget)?.zip(lesson.inside(scores, &self.budget)?);
        let share =
            sums.map(|(agreeing, all)| agreeing.total() - NATS_PER_POINT * most - all.total());
        Ok((share.unwrap_or(0.0), is_right))
    }
}

impl Learner for Model<'_> {
    fn round(&mut self, lessons: &[&Lesson], random: &mut Rng) -> Result<(), Error> {
        let mut order = lessons.to_vec();
        random.shuffle(&mut order);
        for batch in order.chunks(LESSONS_PER_BATCH) {
            let gradients = batch.par_iter().with_max_len(1).map(|lesson| self.gradient(lesson));
            for (lesson, gradient) in batch.iter().zip(gradients.collect::<Result<Vec<_>, _>>()?) {
                for (feature, slope) in lesson.numbers.iter().map(|&it| it as usize).zip(gradient) {
                    if !self.initial[feature].is_finite() {
                        continue;
                    }
                    self.squares[feature] += slope * slope;
                    let moved = self.weights[feature]
                        + RATE * slope / (DAMPING + self.squares[feature]).sqrt();
                    let most = if self.is_capped[feature] {
                        self.initial[feature].max(0.0)
                    } else {
                        f64::MAX
                    };
                    self.weights[feature] = moved.min(most);
                }
            }
        }
        Ok(())
    }

    fn fit(&self, lessons: &[Lesson]) -> Result<Fit, Error> {
        let judged = lessons.par_iter().map(|lesson| self.judge(lesson));
        let judged = judged.collect::<Result<Vec<_>, _>>()?;
        let words: usize = lessons.iter().map(|lesson| lesson.words).sum();
        let right = judged.iter().filter(|(_, is_right)| *is_right).count();
        Ok(Fit {
            log_likelihood: judged.iter().map(|(share, _)| share).sum::<f64>() / words as f64,
            accuracy: Some(right as f64 / lessons.len() as f64),
        })
    }

    fn weights(&self) -> &[f64] {
        &self.weights
    }

    fn named(&self, weights: &[f64]) -> Weights {
        let (table, rules) = (self.grammar.scores(), self.grammar.rules());
        let earlier = table.learnt.iter().map(|(key, weight)| (key.to_vec(), weight));
        let all = self.features.iter().zip(weights).zip(&self.initial);
        let changed = all.filter(|(((_, condition), weight), initial)| {
            condition.is_none() || (*weight - *initial).abs() >= LEAST_CHANGE
        });
        let rounded = |weight: f64| (weight * 1e4).round() / 1e4;
        let learnt = changed
            .map(|((feature, &weight), _)| (self.features.key(rules, feature), rounded(weight)));
        earlier.chain(learnt).collect()
    }
}
