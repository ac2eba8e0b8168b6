use std::fmt;
use std::time::Instant;

use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::features::Refined;
use rangeguide_runtime::forest::Forest;
use rangeguide_runtime::input::lattice::Lattice;

use super::pmcfg;
use super::statistics::timed;
use crate::explain::{clash, rejection};
use crate::grammar::Kind;
use crate::parsing::parse::Outcome;
use crate::parsing::run::{Run, Scratch, lex};
use crate::parsing::{best, filter, strategy};
use crate::{Error, Filtered, Goal, Grammar, Options, Parse, Sentence, Statistics};

/// A forest up to this size is unified in full, which takes a few milliseconds. Its first tree is
/// then the same whether or not more are asked for.
const MOST_STEPS_TO_UNIFY_FOR_ONE_TREE: usize = 10_000;

/// Parses sentences one after another, and keeps its memory for the next.
pub struct Parser {
    pub(crate) grammar: Grammar,
    pub(crate) options: Options,
    scratch: Scratch,
    pub(crate) best: best::Scratch,
}

impl Parser {
    pub(crate) fn new(grammar: Grammar, options: Options) -> Self {
        Self { grammar, options, scratch: Scratch::default(), best: best::Scratch::default() }
    }

    /// Whatever goes wrong with a sentence is told by the status and the message of its parse.
    pub fn parse(&mut self, sentence: &Sentence) -> Parse {
        let has_weights = best::is_wanted(&self.grammar, &self.options, sentence.lattice());
        self.parse_as(sentence, has_weights)
    }

    pub(crate) fn parse_as(&mut self, sentence: &Sentence, has_weights: bool) -> Parse {
        let (began, budget, lattice) = (Instant::now(), self.options.budget(), sentence.lattice());
        let mut statistics = Statistics::default();
        let outcome = if let Some(empty) = lattice.tokens().iter().find(|it| it.word.is_empty()) {
            Outcome::Failed(Error::Input(format!("token {} is empty", empty.from + 1)))
        } else if has_weights {
            best::outcome(self, lattice, budget, &mut statistics)
        } else {
            self.unweighted(lattice, budget, &mut statistics)
        };
        statistics.total = began.elapsed();
        Parse::new(self.grammar.clone(), sentence.clone(), &self.options, outcome, statistics)
    }

    /// Parses as if there were no weights.
    pub(crate) fn unweighted(
        &mut self,
        lattice: &Lattice,
        budget: Budget,
        statistics: &mut Statistics,
    ) -> Outcome {
        match self.find(lattice, budget, statistics) {
            Ok(Found::Clash(cause)) => Outcome::Rejected(cause),
            Ok(Found::Forest(forest)) if forest.is_empty() => Outcome::Rejected(
                rejection::explain(&self.grammar, &mut self.scratch.guide, lattice, budget),
            ),
            Ok(Found::Forest(forest)) => {
                (statistics.items_kept, statistics.steps) =
                    (forest.node_count(), forest.step_count());
                Outcome::Accepted(forest)
            }
            Err(error) => {
                // Give back what the failed attempt has filled.
                self.scratch = Scratch::default();
                Outcome::Failed(error)
            }
        }
    }

    /// Runs the guide alone, in cubic time and without features.
    ///
    /// ```
    /// use rangeguide::{Grammar, Options, Sentence};
    ///
    /// let mut parser = Grammar::load("english")?.parser(Options::new());
    /// let filtered = parser.filter(&Sentence::new("the dog sleeps"))?;
    /// assert_eq!(filtered.kept, ["determiner", "intransitive", "noun"]);
    /// assert_eq!(filtered.chunks[0].to_string(), "[NP the dog]");
    /// # Ok::<(), rangeguide::Error>(())
    /// ```
    pub fn filter(&mut self, sentence: &Sentence) -> Result<Filtered, Error> {
        filter::run(
            &self.grammar,
            &mut self.scratch.guide,
            sentence.lattice(),
            self.options.budget(),
        )
    }

    /// Spares the work of saying why not.
    pub(crate) fn accepts(&mut self, sentence: &Sentence) -> bool {
        let found =
            self.find(sentence.lattice(), self.options.budget(), &mut Statistics::default());
        matches!(found, Ok(Found::Forest(forest)) if !forest.is_empty())
    }

    fn find(
        &mut self,
        lattice: &Lattice,
        budget: Budget,
        statistics: &mut Statistics,
    ) -> Result<Found, Error> {
        crate::sentence::admit(lattice.tokens().len(), &budget)?;
        let Self { grammar, options, scratch, .. } = self;
        let (engine, level) = (strategy::engine(options.engine, grammar)?, options.guide);
        let wants_one = options.goal == Goal::FirstTree;
        let grammar = match grammar.kind() {
            Kind::Clauses(clauses) => clauses,
            Kind::Pmcfg(grammar) => {
                let job = pmcfg::Job { grammar, lattice, level, stops_at_first: wants_one, budget };
                return pmcfg::fill(job, &mut scratch.pmcfg, statistics).map(Found::Forest);
            }
        };
        let (tables, plan) = (&grammar.tables, &grammar.tables.derived.plan);
        let featured =
            tables.model.tag().filter(|tag| options.features && tag.features.can_clash());
        // The first tree may not unify, and stopping at it could pass by a circular negation.
        let stops_at_first = wants_one && featured.is_none() && plan.is_stratified;
        let mut run = Run { grammar, engine, level, stops_at_first, scratch, statistics };

        if !plan.is_simple && !lattice.is_chain() {
            return run.each_path(lattice, budget).map(Found::Forest);
        }
        let input = lex(grammar, lattice, &budget, run.statistics)?;
        let forest = run.guided_parse(&input, budget)?;
        let Some(tag) = featured.filter(|_| !forest.is_empty()) else {
            return Ok(Found::Forest(forest));
        };
        let hurries = wants_one && forest.step_count() > MOST_STEPS_TO_UNIFY_FOR_ONE_TREE;
        let refined = timed(&mut statistics.features, || {
            scratch.unifier.refine(tables, tag, &input, &forest, hurries, &budget)
        });
        Ok(match refined.map_err(Error::from_features)? {
            Refined::Unifies(forest) => Found::Forest(forest),
            Refined::Clashes(nearest) => {
                Found::Clash(clash::explain(tables, tag, lattice, &nearest, &budget))
            }
        })
    }
}

enum Found {
    /// It may be empty.
    Forest(Forest),
    Clash(String),
}

impl fmt::Debug for Parser {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Parser")
            .field("grammar", &self.grammar)
            .field("options", &self.options)
            .finish()
    }
}
