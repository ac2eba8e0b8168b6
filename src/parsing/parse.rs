use std::fmt;

use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::forest::{Forest, Unfolded};
use rangeguide_runtime::tables::Tables;

use crate::grammar::Kind;
use crate::parsing::best::{Best, Ranked};
use crate::parsing::export;
use crate::{Count, Error, ForestFormat, Goal, Grammar, Options, Sentence, Statistics, Tree};

/// How the parse of one sentence ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// It has a derivation.
    Accepted,
    /// It has none.
    Rejected,
    /// The time or memory limit was reached first.
    Limit,
    /// It has no answer, as when negation is circular on it.
    Error,
}

impl fmt::Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Accepted => "accepted",
            Self::Rejected => "rejected",
            Self::Limit => "limit",
            Self::Error => "error",
        })
    }
}

impl Error {
    /// The status of a sentence that ends in this error.
    pub fn status(&self) -> Status {
        if matches!(self, Self::Limit(_)) { Status::Limit } else { Status::Error }
    }
}

pub(crate) enum Outcome {
    Accepted(Forest),
    /// Accepted, with weights.
    Best(Best),
    Rejected(String),
    Failed(Error),
}

/// The result for one sentence, with its shared forest.
///
/// Each count, tree, translation or export may take the time that parsing left of the limit.
pub struct Parse {
    pub(crate) grammar: Grammar,
    sentence: Sentence,
    options: Options,
    outcome: Outcome,
    statistics: Statistics,
}

impl Parse {
    pub(crate) fn new(
        grammar: Grammar,
        sentence: Sentence,
        options: &Options,
        outcome: Outcome,
        statistics: Statistics,
    ) -> Self {
        Self { grammar, sentence, options: options.clone(), outcome, statistics }
    }

    /// How it ended.
    pub fn status(&self) -> Status {
        match &self.outcome {
            Outcome::Accepted(_) | Outcome::Best(_) => Status::Accepted,
            Outcome::Rejected(_) => Status::Rejected,
            Outcome::Failed(error) => error.status(),
        }
    }

    /// Whether the sentence has a derivation.
    pub fn is_accepted(&self) -> bool {
        self.status() == Status::Accepted
    }

    /// Why it was not accepted.
    pub fn message(&self) -> Option<String> {
        match &self.outcome {
            Outcome::Accepted(_) | Outcome::Best(_) => None,
            Outcome::Rejected(cause) => Some(cause.clone()),
            Outcome::Failed(error) => Some(error.to_string()),
        }
    }

    /// What was parsed.
    pub fn sentence(&self) -> &Sentence {
        &self.sentence
    }

    /// The natural logarithm of the best derivation's probability, if the grammar or the sentence
    /// has weights and there is a derivation.
    ///
    /// ```
    /// let text = "S(X sleep) --> N(X) .  N(dogs) --> [1/4] .  N(cats) --> [3/4] .";
    /// let parse = rangeguide::Grammar::from_text(text)?.parse("dogs sleep");
    /// assert_eq!(parse.logprob(), Some(0.25_f64.ln()));
    /// # Ok::<(), rangeguide::Error>(())
    /// ```
    pub fn logprob(&self) -> Option<f64> {
        if let Outcome::Best(best) = &self.outcome { Some(best.logprob()) } else { None }
    }

    /// What it cost.
    pub fn statistics(&self) -> Statistics {
        self.statistics
    }

    /// The exact number of derivations, which is zero if the sentence was rejected.
    pub fn count(&self) -> Result<Count, Error> {
        self.whole_forest()?.count(&self.budget()).map_err(Error::from_limit)
    }

    /// Distinct derivations, made on demand, and best first where there are weights. If their
    /// count is infinite, they never end.
    pub fn trees(&self) -> impl Iterator<Item = Result<Tree, Error>> + '_ {
        let Self { grammar, options, sentence, .. } = self;
        let (mut plain, mut ranked) = match &self.outcome {
            Outcome::Accepted(forest) => match grammar.kind() {
                Kind::Clauses(clauses) => (Some(forest.trees(&clauses.tables.derived.plan)), None),
                Kind::Pmcfg(_) => (Some(forest.abstract_trees()), None),
            },
            Outcome::Best(best) => {
                (None, Some(Ranked::new(best, grammar, options, sentence.lattice())))
            }
            Outcome::Rejected(_) | Outcome::Failed(_) => (None, None),
        };
        let tree = |steps| Tree::new(grammar.clone(), sentence.clone(), steps, self.budget());
        let trees = std::iter::from_fn(move || {
            Some(match &mut ranked {
                Some(ranked) => ranked
                    .next(self.budget())?
                    .map(|next| tree(next.derivation).with_logprob(next.logprob)),
                None => plain.as_mut()?.next(&self.budget())?.map(tree).map_err(Error::from_limit),
            })
        });
        let most = if self.options.goal == Goal::FirstTree { 1 } else { usize::MAX };
        trees.take(most)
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
        self.whole_forest()?.unfold(tables, &budget).map_err(Error::from_limit)
    }

    fn tables_to_unfold(&self) -> Result<&Tables, Error> {
        self.grammar.tables().ok_or_else(|| {
            Error::Usage("a PMCFG has no forest of clauses to export; take its trees".into())
        })
    }

    pub(crate) fn whole_forest(&self) -> Result<&Forest, Error> {
        static EMPTY: std::sync::LazyLock<Forest> = std::sync::LazyLock::new(Forest::default);
        if self.is_accepted() && self.options.goal == Goal::FirstTree {
            return Err(Error::Usage(
                "this parse stopped at its first tree; parse with `Goal::Forest`".into(),
            ));
        }
        let Self { grammar, options, sentence, .. } = self;
        let outcome = match &self.outcome {
            Outcome::Best(best) => {
                best.unweighted(grammar, options, sentence.lattice(), self.budget())
            }
            other => other,
        };
        match outcome {
            Outcome::Accepted(forest) => Ok(forest),
            Outcome::Best(_) | Outcome::Rejected(_) => Ok(&EMPTY),
            Outcome::Failed(error) => Err(error.clone()),
        }
    }

    pub(crate) fn budget(&self) -> Budget {
        self.options.budget().resumed(self.statistics.total)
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
