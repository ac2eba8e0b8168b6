//! What training tells while it runs.

/// A step of training that is done.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Progress {
    /// So many of the examples have been parsed.
    Parsing {
        /// Those that are done.
        done: usize,
    },
    /// All have been.
    Parsed(Tally),
    /// The examples that are of use have been divided.
    Divided {
        /// Those that are learnt from.
        training: usize,
        /// Those that only judge the rounds.
        held_out: usize,
    },
    /// A round has ended. Round 0 is the weights that training starts from.
    Round {
        /// From 0.
        number: usize,
        /// On the examples that are learnt from.
        training: Fit,
        /// On the others, if there are any.
        held_out: Option<Fit>,
    },
    /// The weights of this round are the result.
    Kept {
        /// From 0.
        number: usize,
    },
}

/// What has become of the examples. Each is counted once.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// They have a forest to learn from.
    pub parsed: usize,
    /// They have no derivation.
    pub rejected: usize,
    /// They have more words than the trainer takes.
    pub too_long: usize,
    /// They have reached a limit, or there was no memory left for their forests.
    pub past_limit: usize,
    /// They have ended in an error.
    pub failed: usize,
    /// The place among the examples, from 0, of the first that was rejected or failed, and the cause.
    pub first_cause: Option<(usize, String)>,
}

/// How well some weights explain some examples.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// In nats for each word. For sentences, the logarithm of their probability. For trees, that of
    /// the share that the derivations which agree best have among all derivations.
    pub log_likelihood: f64,
    /// For trees, the share of sentences whose first derivation is one of those that agree best.
    pub accuracy: Option<f64>,
}
