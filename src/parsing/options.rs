//! How to parse.
use std::time::Duration;

use rangeguide_guide::Level;
pub(crate) use rangeguide_runtime::base::budget::Budget;

use crate::names::named;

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

impl GuideLevel {
    /// What the guide has to keep. `None` if it does not run.
    pub(crate) fn structure(self) -> Option<Level> {
        match self {
            Self::Auto | Self::Off => None,
            Self::Clauses => Some(Level::Clauses),
            Self::Heads => Some(Level::Heads),
            Self::Forest => Some(Level::Forest),
        }
    }
}

named!(GuideLevel, "guide": Auto = "auto", Off = "off", Clauses = "clauses", Heads = "heads", Forest = "forest");

/// The method of the exact pass. All that take a grammar give the same results for it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// `Pmcfg` for a PMCFG, `Best` for a simple grammar with weights, and else `Descent`. A long
    /// input with few parses gets an engine that takes linear time for it.
    #[default]
    Auto,
    /// Top-down and memoized, for any RCG or TAG.
    Descent,
    /// Left to right, for a simple RCG or a TAG.
    Earley,
    /// Left to right, with copying and erasing, for a PMCFG, a simple RCG or a TAG.
    Pmcfg,
    /// Best first, for a simple RCG with weights.
    Best,
    /// Bottom-up with unification, for a context-free grammar with features, which needs it.
    Unifying,
}

named!(Engine, "engine": Auto = "auto", Descent = "descent", Earley = "earley", Pmcfg = "pmcfg", Best = "best", Unifying = "unifying");

/// How [`Engine::Best`] estimates the cost of completing an item.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Estimate {
    /// As nothing.
    None,
    /// By the predicate, its length, and the tokens on its left, on its right and in its gaps.
    SxSimple,
    /// By the predicate, its length, and the tokens outside it and in its gaps.
    SxLr,
    /// By the predicate and all its boundaries. The table fits for short sentences only.
    Sx,
    /// By the inside and outside costs of the guiding grammar.
    #[default]
    Guide,
}

named!(Estimate, "estimate": None = "none", SxSimple = "sx-simple", SxLr = "sx-lr", Sx = "sx", Guide = "guide");

/// The order in which the trees of a sentence come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// By score, and among equal scores the simplest first. Only with [`Goal::FirstTree`], a grammar
    /// that is no TAG and has no weights gives the first tree that it finds.
    #[default]
    Best,
    /// As they are found, which is quickest.
    Any,
}

named!(Order, "order": Best = "best", Any = "any");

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

named!(Goal, "goal": Forest = "forest", FirstTree = "first-tree");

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
    pub(crate) engine: Engine,
    pub(crate) estimate: Estimate,
    pub(crate) beam: Option<f64>,
    pub(crate) goal: Goal,
    pub(crate) order: Order,
    pub(crate) features: bool,
    /// Whether to parse as if neither the grammar nor the input had weights.
    pub(crate) ignores_weights: bool,
    /// Whether anybody will look at the first tree.
    pub(crate) wants_tree: bool,
    /// Whether a rejection comes with its cause.
    pub(crate) explains: bool,
    pub(crate) timeout: Option<Duration>,
    pub(crate) megabytes: usize,
    pub(crate) is_cancelled: Option<fn() -> bool>,
    /// What an earlier reading of the same text has taken of the timeout.
    pub(crate) spent: Duration,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            guide: GuideLevel::Auto,
            engine: Engine::Auto,
            estimate: Estimate::Guide,
            beam: None,
            goal: Goal::Forest,
            order: Order::Best,
            features: true,
            ignores_weights: false,
            wants_tree: true,
            explains: true,
            timeout: None,
            megabytes: DEFAULT_MEGABYTES,
            is_cancelled: None,
            spent: Duration::ZERO,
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

    /// Sets the engine.
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// Sets the estimate of [`Engine::Best`].
    pub fn estimate(self, estimate: Estimate) -> Self {
        Self { estimate, ..self }
    }

    /// Lets [`Engine::Best`] drop what the guide scores more than so many nats below its best
    /// parse. That is faster, but the best parse may be lost.
    pub fn beam(self, nats: f64) -> Self {
        Self { beam: Some(nats), ..self }
    }

    /// Sets how much of the answer is wanted.
    pub fn goal(self, goal: Goal) -> Self {
        Self { goal, ..self }
    }

    /// Sets the order of the trees.
    pub fn order(self, order: Order) -> Self {
        Self { order, ..self }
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

    /// Gives up on a sentence, as at a limit, once this says so. It is asked many times a second,
    /// on the thread that parses, counts or takes trees.
    ///
    /// ```
    /// use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
    /// use rangeguide::{Grammar, Options, Status};
    ///
    /// static STOP: AtomicBool = AtomicBool::new(false);
    /// let options = Options::new().cancel_when(|| STOP.load(Relaxed));
    /// let mut parser = Grammar::load("english")?.parser(options);
    /// STOP.store(true, Relaxed); // from any thread
    /// assert_eq!(parser.parse_text("the dog sleeps").status(), Status::Limit);
    /// # Ok::<(), rangeguide::Error>(())
    /// ```
    pub fn cancel_when(self, is_cancelled: fn() -> bool) -> Self {
        Self { is_cancelled: Some(is_cancelled), ..self }
    }

    /// For the whole forest, whatever would have found the best tree without it.
    pub(crate) fn without_weights(self) -> Self {
        Self { ignores_weights: true, goal: Goal::Forest, ..self }
    }

    pub(crate) fn without_causes(self) -> Self {
        Self { explains: false, ..self }
    }

    pub(crate) fn for_status_alone(self) -> Self {
        Self { goal: Goal::FirstTree, wants_tree: false, ..self.without_weights().without_causes() }
    }

    pub(crate) fn without_timeout(self) -> Self {
        Self { timeout: None, ..self }
    }

    /// Its clock starts now.
    pub(crate) fn budget(&self) -> Budget {
        Budget::new(self.timeout, self.megabytes.saturating_mul(1 << 20))
            .cancelled_when(self.is_cancelled)
            .resumed(self.spent)
    }
}
