//! The result for one sentence, and all that can be asked of it.

use std::fmt;

use fastrand::Rng;
use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::engines::best::Scored;
use rangeguide_runtime::forest::{Forest, Odometer, Unfolded};
use rangeguide_runtime::tables::Tables;
use rustc_hash::FxHashSet;

use super::held::Held;
use super::listing::{Listing, Source};
use super::outcome::{Outcome, Request, Scratch};
use super::packed::{Packed, get_or_try};
use super::search::{Job, Ranked};
use super::{export, marginals};
use crate::{
    Count, Error, ForestFormat, Goal, Grammar, Marginals, Options, Sentence, Statistics, Status,
    Tree,
};

/// Many derivations give one tree of a treebank. After so many in a row with nothing new, the
/// search for more trees ends.
const MOST_REPEATS: usize = 10_000;

/// The result for one sentence, with its shared forest.
///
/// Each count, sum, tree, translation or export may take the time that parsing left of the limit.
/// Its trees count towards the memory limit until they are dropped.
pub struct Parse {
    pub(crate) grammar: Grammar,
    pub(super) sentence: Sentence,
    pub(super) options: Options,
    pub(super) outcome: Outcome,
    pub(super) statistics: Statistics,
    pub(crate) held: Held,
    /// If it is set, all further work shares the time that parsing left.
    pub(super) clock: Option<Budget>,
}

impl Parse {
    /// How it ended.
    pub fn status(&self) -> Status {
        match &self.outcome {
            Outcome::Filled { .. } | Outcome::Searched { .. } => Status::Accepted,
            Outcome::Rejected(_) => Status::Rejected,
            Outcome::Failed(error) => error.status(),
        }
    }

    /// Whether the sentence has a derivation.
    pub fn is_accepted(&self) -> bool {
        self.status() == Status::Accepted
    }

    /// Why it was not accepted, or which limit has left its first tree [unproven](Self::is_proven_best).
    pub fn message(&self) -> Option<String> {
        match &self.outcome {
            Outcome::Filled { .. } => None,
            Outcome::Searched { found, .. } => {
                found.limit.as_ref().map(|limit| format!("not proven best, since {limit}"))
            }
            Outcome::Rejected(cause) => Some(cause.clone()),
            Outcome::Failed(error) => Some(error.to_string()),
        }
    }

    /// What was parsed.
    pub fn sentence(&self) -> &Sentence {
        &self.sentence
    }

    /// The natural logarithm of the best derivation's probability, if the grammar or the sentence
    /// has weights and there is a derivation. Under [`Order::Any`](crate::Order::Any) it may not be known.
    ///
    /// ```
    /// let text = "S(X sleep) --> N(X) .  N(dogs) --> [1/4] .  N(cats) --> [3/4] .";
    /// let parse = rangeguide::Grammar::from_text(text)?.parse("dogs sleep");
    /// assert_eq!(parse.logprob(), Some(0.25_f64.ln()));
    /// # Ok::<(), rangeguide::Error>(())
    /// ```
    pub fn logprob(&self) -> Option<f64> {
        match &self.outcome {
            Outcome::Filled { logprob, .. } => *logprob,
            Outcome::Searched { found, .. } => Some(found.first.logprob),
            Outcome::Rejected(_) | Outcome::Failed(_) => None,
        }
    }

    /// Whether the first tree is known to be the best. That is so unless the search was under a
    /// [beam](Options::beam), or reached a limit and gave the best tree that it had. It is false if
    /// there is no tree, or if weighted trees come as they were found.
    ///
    /// ```
    /// let text = "S(X sleep) --> N(X) .  N(dogs) --> [1/4] .  N(cats) --> [3/4] .";
    /// assert!(rangeguide::Grammar::from_text(text)?.parse("dogs sleep").is_proven_best());
    /// # Ok::<(), rangeguide::Error>(())
    /// ```
    pub fn is_proven_best(&self) -> bool {
        match &self.outcome {
            // Without weights all trees have the same score.
            Outcome::Filled { is_ranked, is_weighted, .. } => *is_ranked || !is_weighted,
            Outcome::Searched { found, .. } => found.is_proven,
            Outcome::Rejected(_) | Outcome::Failed(_) => false,
        }
    }

    /// What it cost.
    pub fn statistics(&self) -> Statistics {
        self.statistics
    }

    /// The exact number of derivations, which is zero if the sentence was rejected.
    pub fn count(&self) -> Result<Count, Error> {
        self.with_forest(|forest| forest.count(&self.budget()).map_err(Error::from_limit))
    }

    /// The natural logarithm of the sum over all derivations, which is minus infinity if there are
    /// none. Without weights each counts 1. It is an error if a cycle makes the sum diverge.
    ///
    /// ```
    /// let text = "S(X) --> S(X) [0.5] .  S(a) --> [0.25] .";
    /// let inside = rangeguide::Grammar::from_text(text)?.parse("a").inside()?;
    /// assert!((inside.exp() - 0.5).abs() < 1e-9);
    /// # Ok::<(), rangeguide::Error>(())
    /// ```
    pub fn inside(&self) -> Result<f64, Error> {
        let budget = &self.budget();
        let Some(packed) = self.whole_forest()? else { return Ok(f64::NEG_INFINITY) };
        let scored = packed.with_scores(&self.grammar, self.sentence.lattice(), budget)?;
        Ok(scored.inside(budget)?.total())
    }

    /// The probability of each labelled span, and of each word's trees or tags. A sentence that was
    /// rejected has none.
    pub fn marginals(&self) -> Result<Marginals, Error> {
        let (lattice, budget) = (self.sentence.lattice(), &self.budget());
        let Some(packed) = self.whole_forest()? else { return Ok(Marginals::default()) };
        marginals::of(packed.with_scores(&self.grammar, lattice, budget)?, lattice, budget)
    }

    /// Distinct derivations, made on demand and in the [`Order`](crate::Order) of the options. If their count is
    /// infinite, they never end. Nothing follows an error.
    pub fn trees(&self) -> impl Iterator<Item = Result<Tree, Error>> + '_ {
        let Self { grammar, options, sentence, .. } = self;
        let lattice = sentence.lattice();
        let mut next: Box<dyn FnMut(Budget) -> Result<Option<Scored>, Error> + Send> = match &self
            .outcome
        {
            &Outcome::Filled { ref packed, is_ranked, is_weighted, .. } => {
                let mut listing = match is_ranked {
                    true => Listing::Ranked(Default::default()),
                    false => Listing::AsFound { odometer: Odometer::default(), is_weighted },
                };
                Box::new(move |budget| listing.next(Source { packed, grammar, lattice }, &budget))
            }
            Outcome::Searched { found, .. } => {
                let mut ranked = Ranked::new(found);
                Box::new(move |budget| {
                    let job = |tables| Job::new(grammar, tables, options, lattice, &budget);
                    ranked.next(|| grammar.tables().map_or(Ok(None), job), budget)
                })
            }
            Outcome::Rejected(_) | Outcome::Failed(_) => Box::new(|_| Ok(None)),
        };
        let most = if options.goal == Goal::FirstTree { 1 } else { usize::MAX };
        self.as_trees(move || next(self.budget())).take(most)
    }

    /// The [trees](Self::trees), without those that print as an earlier one did. Only the
    /// derivations of a treebank's grammar can: several of them may stand for one of its trees.
    pub fn distinct_trees(&self) -> impl Iterator<Item = Result<Tree, Error>> + '_ {
        let (mut trees, mut seen) = (self.trees(), FxHashSet::default());
        let can_repeat = self.grammar.is_from_treebank() && self.options.goal != Goal::FirstTree;
        let share = self.held.share();
        let mut remember = move |text: String| {
            let bytes = 2 * size_of::<String>() + text.capacity();
            let is_new = seen.insert(text);
            share.add(if is_new { bytes } else { 0 });
            is_new
        };
        let mut is_new = move |tree: &Tree| !can_repeat || remember(tree.to_string());
        let next = move || {
            trees
                .by_ref()
                .take(MOST_REPEATS)
                .find(|tree| tree.as_ref().ok().is_none_or(&mut is_new))
        };
        std::iter::from_fn(next).fuse()
    }

    /// An endless series of trees, each drawn by its probability. Without weights all are equally
    /// likely. The same seed gives the same series, and a rejected sentence has none.
    pub fn samples(&self, seed: u64) -> impl Iterator<Item = Result<Tree, Error>> + '_ {
        let (grammar, lattice) = (&self.grammar, self.sentence.lattice());
        let mut listing = Listing::Drawn(Rng::with_seed(seed));
        self.as_trees(move || match self.whole_forest()? {
            Some(packed) => listing.next(Source { packed, grammar, lattice }, &self.budget()),
            None => Ok(None),
        })
    }

    fn as_trees<'a>(
        &'a self,
        mut next: impl FnMut() -> Result<Option<Scored>, Error> + 'a,
    ) -> impl Iterator<Item = Result<Tree, Error>> + 'a {
        let is_weighted = match self.outcome {
            Outcome::Filled { is_weighted, .. } => is_weighted,
            Outcome::Searched { .. } | Outcome::Rejected(_) | Outcome::Failed(_) => true,
        };
        let tree = move |Scored { derivation, logprob }| {
            let (grammar, sentence) = (self.grammar.clone(), self.sentence.clone());
            let tree = Tree::new(grammar, sentence, derivation, self.budget(), self.held.share());
            if is_weighted { tree.with_logprob(logprob) } else { tree }
        };
        let mut next = move || {
            // A small tree is found without a look at the budget.
            let budget = self.budget();
            if !budget.has_room_for(0) {
                budget.check(0).map_err(Error::from_limit)?;
            }
            next()
        };
        let mut is_over = false;
        std::iter::from_fn(move || {
            let found = (!is_over).then(&mut next)?.transpose();
            is_over = !matches!(found, Some(Ok(_)));
            Some(found?.map(tree))
        })
    }

    /// The whole forest in the grammar's own clauses. It can be far larger than the packed one.
    pub fn export(&self, format: ForestFormat) -> Result<String, Error> {
        let (tables, lattice) = (self.tables_to_unfold()?, self.sentence.lattice());
        let budget = self.budget();
        export::write_within(tables, lattice, &self.unfolded()?, format, budget)
            .map_err(Error::from_limit)
    }

    pub(crate) fn unfolded(&self) -> Result<Unfolded, Error> {
        let (tables, budget) = (self.tables_to_unfold()?, self.budget());
        self.with_forest(|forest| forest.unfold(tables, &budget).map_err(Error::from_limit))
    }

    fn tables_to_unfold(&self) -> Result<&Tables, Error> {
        self.grammar.tables().ok_or_else(|| {
            Error::Usage("a PMCFG has no forest of clauses to export; take its trees".into())
        })
    }

    /// The forest of a rejected sentence is empty.
    fn with_forest<T>(&self, read: impl FnOnce(&Forest) -> Result<T, Error>) -> Result<T, Error> {
        match self.whole_forest()? {
            Some(packed) => read(&packed.forest),
            None => read(&Forest::default()),
        }
    }

    /// `None` if the sentence was rejected.
    pub(crate) fn whole_forest(&self) -> Result<Option<&Packed>, Error> {
        match &self.outcome {
            Outcome::Rejected(_) => Ok(None),
            Outcome::Failed(error) => Err(error.clone()),
            _ if self.options.goal == Goal::FirstTree => Err(Error::Usage(
                "this parse stopped at its first tree; parse with `Goal::Forest`".into(),
            )),
            Outcome::Filled { packed, .. } => Ok(Some(packed)),
            Outcome::Searched { packed, .. } => Ok(Some(get_or_try(packed, || self.fill())?)),
        }
    }

    /// For the best tree alone, in the time that is left.
    pub(crate) fn options_for_second_try(&self) -> Options {
        let spent = self.options.spent + self.statistics.total;
        let options = Options { spent, ..self.options.clone() };
        options
            .engine(crate::Engine::Auto)
            .order(crate::Order::Best)
            .goal(Goal::FirstTree)
            .without_causes()
    }

    /// Parses again, for the forest that the search has done without.
    fn fill(&self) -> Result<Box<Packed>, Error> {
        let (grammar, lattice) = (&self.grammar, self.sentence.lattice());
        let options = &self.options.clone().without_weights();
        let request = Request { grammar, options, lattice, budget: self.budget_with_tokens() };
        match request.answer(&mut Scratch::default(), &mut Statistics::default()) {
            Outcome::Filled { packed, .. } => Ok(packed),
            Outcome::Failed(error) => Err(error),
            Outcome::Searched { .. } | Outcome::Rejected(_) => {
                unreachable!("without weights no search is chosen, and all engines accept alike")
            }
        }
    }

    /// From now on the time limit is for all further work together, and not for each piece.
    #[cfg(feature = "cli")]
    pub(crate) fn on_one_clock(self) -> Self {
        Self { clock: Some(self.budget_with_tokens()), ..self }
    }

    pub(crate) fn budget(&self) -> Budget {
        crate::sentence::beside_tokens(self.sentence.lattice(), self.budget_with_tokens())
    }

    fn budget_with_tokens(&self) -> Budget {
        let anew = || self.options.budget().resumed(self.statistics.total);
        self.clock.unwrap_or_else(anew).beside(self.held.bytes())
    }
}

impl fmt::Debug for Parse {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Parse")
            .field("status", &self.status())
            .field("message", &self.message())
            .finish()
    }
}
