use std::fmt;
use std::time::{Duration, Instant};

use rangeguide_guide::GuidingParser;
use rangeguide_runtime::budget::Budget;
use rangeguide_runtime::descent::{Descent, Failure, Task};
use rangeguide_runtime::features::{Refined, Unifier};
use rangeguide_runtime::forest::Forest;
use rangeguide_runtime::guide::{Guide, Unguided};
use rangeguide_runtime::incremental::{EarleyFilters, Incremental};
use rangeguide_runtime::lattice::Lattice;
use rangeguide_runtime::lexer::{self, Input};
use rangeguide_runtime::selection::Selection;

use crate::parse::Outcome;
use crate::{
    Engine, Error, Filtered, Goal, Grammar, GuideLevel, Options, Parse, Sentence, Statistics,
    best, clash, filter, rejection, strategy,
};

/// A grammar that is not simple is parsed once for each path of a DAG, up to so many.
const MOST_PATHS: u64 = 100_000;

/// Parses sentences one after another, and keeps its memory for the next.
pub struct Parser {
    pub(crate) grammar: Grammar,
    pub(crate) options: Options,
    scratch: Scratch,
    pub(crate) best: best::Scratch,
}

#[derive(Default)]
struct Scratch {
    guide: GuidingParser,
    engine: Descent,
    incremental: Incremental,
    unifier: Unifier,
}

impl Parser {
    pub(crate) fn new(grammar: Grammar, options: Options) -> Self {
        Self { grammar, options, scratch: Scratch::default(), best: best::Scratch::default() }
    }

    /// Whatever goes wrong with a sentence is told by the status and the message of its parse.
    pub fn parse(&mut self, sentence: &Sentence) -> Parse {
        let (began, budget, lattice) = (Instant::now(), self.options.budget(), sentence.lattice());
        let mut statistics = Statistics::default();
        let outcome = if best::is_wanted(&self.grammar, &self.options, lattice) {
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
                (statistics.items_kept, statistics.steps) = (forest.node_count(), forest.step_count());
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
        let (tables, plan) = (grammar.tables(), &grammar.tables().derived.plan);
        let featured =
            tables.model.tag.as_ref().filter(|tag| options.features && tag.features.can_clash());
        // The first tree may not unify, and stopping at it could pass by a circular negation.
        let stops_at_first =
            options.goal == Goal::FirstTree && featured.is_none() && plan.is_stratified;
        let (engine, level) = (strategy::engine(options.engine, grammar)?, options.guide);
        let mut run = Run { grammar, engine, level, stops_at_first, scratch, statistics };
        if grammar.pmcfg().is_some() {
            return run.pmcfg(lattice, budget).map(Found::Forest);
        }
        if !plan.is_simple && !lattice.is_chain() {
            return run.each_path(lattice, budget).map(Found::Forest);
        }
        let input = lex(grammar, lattice, &budget, run.statistics)?;
        let forest = run.guided_parse(&input, budget)?;
        let Some(tag) = featured.filter(|_| !forest.is_empty()) else {
            return Ok(Found::Forest(forest));
        };
        let refined = timed(&mut statistics.features, || {
            scratch.unifier.refine(tables, tag, &input, &forest, &budget)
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

/// The two passes over one sentence, features aside.
struct Run<'a> {
    grammar: &'a Grammar,
    engine: Engine,
    level: GuideLevel,
    stops_at_first: bool,
    scratch: &'a mut Scratch,
    statistics: &'a mut Statistics,
}

impl Run<'_> {
    fn each_path(&mut self, lattice: &Lattice, budget: Budget) -> Result<Forest, Error> {
        if lattice.path_count() > MOST_PATHS {
            return Err(Error::Input(format!(
                "the grammar has non-linear, erasing or conditional clauses, which can be kept to one path of \
                 a DAG only by parsing each path, and this DAG has more than {MOST_PATHS} paths"
            )));
        }
        let mut forest = Forest::default();
        for path in lattice.paths() {
            let budget = budget.beside(forest.bytes());
            budget.check(0).map_err(Error::from_limit)?;
            let input = lex(self.grammar, &path.chain, &budget, self.statistics)?;
            forest.add_path(&self.guided_parse(&input, budget)?, &path);
            if self.stops_at_first && !forest.is_empty() {
                break;
            }
        }
        Ok(forest)
    }

    fn pmcfg(&mut self, lattice: &Lattice, budget: Budget) -> Result<Forest, Error> {
        let Self { grammar, stops_at_first, scratch, statistics, .. } = self;
        let language = grammar.left_to_right()?;
        let Some(text) = timed(&mut statistics.lexer, || language.read(lattice)) else {
            return Ok(Forest::default());
        };
        statistics.level = strategy::pmcfg_guide_level(self.level);
        let Scratch { guide, incremental, .. } = scratch;
        let mut parse = |guide: Option<&dyn Guide>, budget: Budget| {
            let forest = timed(&mut statistics.engine, || {
                incremental.parse_text(&text, guide, *stops_at_first, budget)
            });
            statistics.items_visited += incremental.items_visited();
            forest.map_err(Error::from_limit)
        };
        let Some(level) = strategy::structure_level(statistics.level) else {
            return parse(None, budget);
        };
        let (tables, began) = (grammar.guiding_tables(), Instant::now());
        let (pieces, start) = (text.guiding_lattice(), tables.model.grammar.start);
        let input = &lexer::lex(tables, &pieces, &budget).map_err(Error::from_lexer)?;
        let selection = &Selection::by_words(&tables.derived.plan, input, start);
        let task = rangeguide_guide::Task { tables, input, selection, start, budget };
        let structure = guide.parse(task, level).map_err(Error::from_limit)?;
        statistics.guide += began.elapsed();
        if !structure.accepts() {
            return Ok(Forest::default());
        }
        parse(Some(&structure), budget.beside(structure.bytes()))
    }

    fn guided_parse(&mut self, input: &Input<'_>, budget: Budget) -> Result<Forest, Error> {
        let Self { grammar, stops_at_first, scratch, statistics, .. } = self;
        let (tables, externals, start) =
            (grammar.tables(), grammar.externals(), grammar.tables().model.grammar.start);
        let selection = &timed(&mut statistics.lexer, || {
            Selection::by_words(&tables.derived.plan, input, start)
        });
        let mut task = Task {
            tables,
            externals,
            input,
            selection,
            start,
            stops_at_first: *stops_at_first,
            budget,
        };

        statistics.level = strategy::guide_level(self.level, &task);
        let guiding = rangeguide_guide::Task { tables, input, selection, start, budget };
        let structure = strategy::structure_level(statistics.level)
            .map(|level| timed(&mut statistics.guide, || scratch.guide.parse(guiding, level)))
            .transpose()
            .map_err(Error::from_limit)?;
        let guide: &dyn Guide = match &structure {
            Some(structure) if !structure.accepts() => return Ok(Forest::default()),
            Some(structure) => {
                task.budget = budget.beside(structure.bytes());
                structure
            }
            None => &Unguided,
        };

        if self.engine != Engine::Descent {
            let filters = (self.engine == Engine::Earley).then_some(EarleyFilters::ALL);
            let forest = timed(&mut statistics.engine, || {
                scratch.incremental.parse_simple(task, guide, filters)
            });
            statistics.items_visited += scratch.incremental.items_visited();
            return forest.map_err(Error::from_limit);
        }
        let forest = timed(&mut statistics.engine, || scratch.engine.parse(task, guide));
        statistics.items_visited += scratch.engine.items_visited();
        forest.map_err(|failure| match failure {
            Failure::Limit(limit) => Error::from_limit(limit),
            Failure::CircularNegation(cycle) => {
                Error::Input(rejection::circular_negation(tables, &cycle))
            }
        })
    }
}

fn lex<'a>(
    grammar: &'a Grammar,
    lattice: &'a Lattice,
    budget: &Budget,
    statistics: &mut Statistics,
) -> Result<Input<'a>, Error> {
    timed(&mut statistics.lexer, || lexer::lex(grammar.tables(), lattice, budget))
        .map_err(Error::from_lexer)
}

impl fmt::Debug for Parser {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Parser")
            .field("grammar", &self.grammar)
            .field("options", &self.options)
            .finish()
    }
}

fn timed<T>(total: &mut Duration, work: impl FnOnce() -> T) -> T {
    let began = Instant::now();
    let result = work();
    *total += began.elapsed();
    result
}
