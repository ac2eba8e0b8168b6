use std::fmt;
use std::time::Duration;

use rangeguide_runtime::budget::Budget;

const DEFAULT_MEGABYTES: usize = 4096;

/// How much the first pass tells the second. Every level gives the same results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GuideLevel {
    /// `Forest` or `Off`, as the grammar and the input suggest.
    #[default]
    Auto,
    /// No first pass.
    Off,
    /// Which clauses a guiding parse uses.
    Clauses,
    /// Also the ranges of their heads.
    Heads,
    /// Every instantiated guiding clause.
    Forest,
}

impl fmt::Display for GuideLevel {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Auto => "auto",
            Self::Off => "off",
            Self::Clauses => "clauses",
            Self::Heads => "heads",
            Self::Forest => "forest",
        })
    }
}

/// How much of the answer is wanted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Goal {
    /// All derivations.
    #[default]
    Forest,
    /// The status and one tree, which is often far quicker. The parse then has no count.
    FirstTree,
}

/// How to parse.
///
/// ```
/// use rangeguide::{Grammar, GuideLevel, Options, Sentence};
///
/// let mut parser = Grammar::load("anbncn")?.parser(Options::new().guide(GuideLevel::Off));
/// assert!(parser.parse(&Sentence::from_chars("aabbcc")).is_accepted());
/// # Ok::<(), rangeguide::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Options {
    pub(crate) guide: GuideLevel,
    pub(crate) goal: Goal,
    pub(crate) features: bool,
    timeout: Option<Duration>,
    megabytes: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            guide: GuideLevel::Auto,
            goal: Goal::Forest,
            features: true,
            timeout: None,
            megabytes: DEFAULT_MEGABYTES,
        }
    }
}

impl Options {
    /// The whole forest, with features, the guide where it pays, no time limit, and 4,096 MB.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the guide level.
    pub fn guide(self, guide: GuideLevel) -> Self {
        Self { guide, ..self }
    }

    /// Sets how much of the answer is wanted.
    pub fn goal(self, goal: Goal) -> Self {
        Self { goal, ..self }
    }

    /// Sets whether feature structures must unify.
    pub fn features(self, features: bool) -> Self {
        Self { features, ..self }
    }

    /// Gives up on a sentence after so long.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Gives up on a sentence that needs more than so many megabytes.
    pub fn max_memory(self, megabytes: usize) -> Self {
        Self { megabytes, ..self }
    }

    /// Its clock starts now.
    pub(crate) fn budget(&self) -> Budget {
        Budget::new(self.timeout, self.megabytes.saturating_mul(1 << 20))
    }
}
