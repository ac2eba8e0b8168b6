//! Learns the weights of a grammar: from sentences by expectation maximization, and from a treebank
//! as a log-linear model.

mod agreement;
mod corpus;
mod expectation;
mod features;
mod lesson;
mod log_linear;
mod progress;

use std::num::NonZeroUsize;

use fastrand::Rng;

use crate::{Error, Grammar, Options, Weights};
use corpus::Corpus;
pub use lesson::Example;
use lesson::Lesson;
pub use progress::{Fit, Progress, Tally};

/// After so many rounds in a row that are no better than an earlier one, training ends.
const PATIENCE: usize = 3;
/// A round has to gain so many nats a word to count as better.
const LEAST_GAIN: f64 = 1e-7;
/// Fewer sentences than this say too little to be held out.
const FEWEST_HELD_OUT: usize = 5;

/// Learns weights from examples. The same examples and seed give the same weights on any number of
/// threads, unless the options have a timeout.
///
/// ```
/// use rangeguide::{Grammar, training::{Example, Trainer}};
///
/// let grammar = Grammar::from_text("S(yes) --> .  S(no) --> .")?;
/// let examples = ["yes", "yes", "no", "yes"].map(|text| Example::Text(text.into()));
/// let trained = Trainer::new().train(&grammar, &examples, |_| {})?;
/// assert!((trained.parse("yes").logprob().unwrap().exp() - 0.75).abs() < 1e-9);
/// # Ok::<(), rangeguide::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Trainer {
    options: Options,
    rounds: usize,
    held_out: f64,
    max_length: usize,
    seed: u64,
    jobs: Option<NonZeroUsize>,
}

/// One way to learn. Its methods run on the trainer's threads.
trait Learner: Send {
    /// Changes the weights by going once through the lessons.
    fn round(&mut self, lessons: &[&Lesson], random: &mut Rng) -> Result<(), Error>;

    fn fit(&self, lessons: &[Lesson]) -> Result<Fit, Error>;

    /// One for each feature of the corpus.
    fn weights(&self) -> &[f64];

    /// Gives such weights their names.
    fn named(&self, weights: &[f64]) -> Weights;
}

impl Default for Trainer {
    fn default() -> Self {
        Self {
            options: Options::new(),
            rounds: 30,
            held_out: 0.1,
            max_length: 30,
            seed: 0,
            jobs: None,
        }
    }
}

impl Trainer {
    /// Up to 30 rounds on all cores, over the examples of up to 30 words, with a tenth held out.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how each example is parsed. The memory limit is for all their forests together.
    pub fn options(self, options: Options) -> Self {
        Self { options, ..self }
    }

    /// Sets the most rounds. Training ends earlier once three in a row bring nothing.
    pub fn rounds(self, rounds: usize) -> Self {
        Self { rounds, ..self }
    }

    /// Sets the share of the examples, from 0 to below 1, that only judge the rounds.
    pub fn held_out(self, share: f64) -> Self {
        Self { held_out: share, ..self }
    }

    /// Leaves out the examples that have more words.
    pub fn max_length(self, words: usize) -> Self {
        Self { max_length: words, ..self }
    }

    /// Sets what decides the examples that are held out, the order of the others, and the weights
    /// that a grammar without any starts from.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the number of threads.
    pub fn jobs(self, jobs: NonZeroUsize) -> Self {
        Self { jobs: Some(jobs), ..self }
    }

    /// The grammar with the weights of the best round. The examples are all trees, or all sentences.
    pub fn train(
        &self,
        grammar: &Grammar,
        examples: &[Example],
        mut report: impl FnMut(Progress),
    ) -> Result<Grammar, Error> {
        if !(0.0..1.0).contains(&self.held_out) {
            return Err(Error::Usage("the share that is held out is from 0 to below 1".into()));
        }
        let threads = rayon::ThreadPoolBuilder::new()
            .num_threads(self.jobs.map_or(0, NonZeroUsize::get))
            .stack_size(crate::pool::STACK_BYTES)
            .build()
            .map_err(|cause| Error::Limit(format!("cannot start the threads: {cause}")))?;
        let Corpus { mut lessons, of_words, features, has_trees } = corpus::read(
            grammar,
            examples,
            (&self.options, self.max_length),
            &threads,
            &mut report,
        )?;

        let mut random = Rng::with_seed(self.seed);
        random.shuffle(&mut lessons);
        let held_out = (lessons.len() as f64 * self.held_out) as usize;
        let held_out = if held_out < FEWEST_HELD_OUT { 0 } else { held_out };
        let (held_out, lessons) = lessons.split_at(held_out);
        report(Progress::Divided { training: lessons.len(), held_out: held_out.len() });
        let budget = self.options.clone().without_timeout().budget();
        let mut learner: Box<dyn Learner + Sync> = if has_trees {
            Box::new(log_linear::Model::new(grammar, &features, budget))
        } else {
            Box::new(expectation::Model::new(grammar, &features, &mut random, budget))
        };

        let to_learn = Vec::from_iter(lessons.iter().chain(&of_words));
        // The number of the best round, its score, and its weights.
        let mut best = (0, f64::NEG_INFINITY, learner.weights().to_vec());
        for number in 0..=self.rounds {
            if number > 0 {
                threads.install(|| learner.round(&to_learn, &mut random))?;
            }
            let fit = |lessons| threads.install(|| learner.fit(lessons));
            let training = fit(lessons)?;
            let held_out = (!held_out.is_empty()).then(|| fit(held_out)).transpose()?;
            report(Progress::Round { number, training, held_out });
            let score = held_out.unwrap_or(training).log_likelihood;
            if score > best.1 + LEAST_GAIN {
                best = (number, score, learner.weights().to_vec());
            } else if number >= best.0 + PATIENCE {
                break;
            }
        }
        report(Progress::Kept { number: best.0 });
        grammar.with_weights(learner.named(&best.2))
    }
}
