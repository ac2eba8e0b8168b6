use std::fmt;
use std::time::{Duration, Instant};

use rangeguide_guide::GuidingParser;
use rangeguide_runtime::budget::Budget;
use rangeguide_runtime::descent::{Descent, Failure, Task};
use rangeguide_runtime::forest::Forest;
use rangeguide_runtime::guide::{Guide, Unguided};
use rangeguide_runtime::lattice::Lattice;
use rangeguide_runtime::lexer;
use rangeguide_runtime::selection::Selection;

use crate::parse::Outcome;
use crate::{Error, Goal, Grammar, Options, Parse, Sentence, Statistics, rejection, strategy};

/// A grammar that is not simple is parsed once for each path of a DAG, up to so many.
const MOST_PATHS: u64 = 100_000;

/// Parses sentences one after another, and keeps its memory for the next.
pub struct Parser {
    grammar: Grammar,
    options: Options,
    guide: GuidingParser,
    engine: Descent,
}

impl Parser {
    pub(crate) fn new(grammar: Grammar, options: Options) -> Self {
        Self { grammar, options, guide: GuidingParser::default(), engine: Descent::default() }
    }

    /// Whatever goes wrong with a sentence is told by the status and the message of its parse.
    pub fn parse(&mut self, sentence: &Sentence) -> Parse {
        let (began, budget) = (Instant::now(), self.options.budget());
        let mut statistics = Statistics::default();
        let outcome = match self.forest(sentence.lattice(), budget, &mut statistics) {
            Ok(forest) if forest.is_empty() => Outcome::Rejected(rejection::explain(
                self.grammar.tables(),
                &mut self.guide,
                sentence.lattice(),
                budget,
            )),
            Ok(forest) => Outcome::Accepted(forest),
            Err(error) => {
                // Give back what the failed attempt has filled.
                (self.guide, self.engine) = Default::default();
                Outcome::Failed(error)
            }
        };
        statistics.total = began.elapsed();
        Parse::new(self.grammar.clone(), sentence.clone(), &self.options, outcome, statistics)
    }

    fn forest(
        &mut self,
        lattice: &Lattice,
        budget: Budget,
        statistics: &mut Statistics,
    ) -> Result<Forest, Error> {
        if self.grammar.tables().derived.plan.is_simple || lattice.is_chain() {
            return self.guided_parse(lattice, budget, statistics);
        }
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
            forest.add_path(&self.guided_parse(&path.chain, budget, statistics)?, &path);
            if self.stops_at_first() && !forest.is_empty() {
                break;
            }
        }
        Ok(forest)
    }

    /// Stopping early could also pass by a circular negation.
    fn stops_at_first(&self) -> bool {
        self.options.goal == Goal::FirstTree && self.grammar.tables().derived.plan.is_stratified
    }

    fn guided_parse(
        &mut self,
        lattice: &Lattice,
        budget: Budget,
        statistics: &mut Statistics,
    ) -> Result<Forest, Error> {
        let (tables, stops_at_first) = (self.grammar.tables(), self.stops_at_first());
        let start = tables.model.grammar.start;
        let input = timed(&mut statistics.lexer, || lexer::lex(tables, lattice, &budget))
            .map_err(Error::from_limit)?;
        let selection = timed(&mut statistics.lexer, || {
            Selection::by_words(&tables.derived.plan, &input, start)
        });
        let externals = self.grammar.externals();
        let mut task = Task {
            tables,
            externals,
            input: &input,
            selection: &selection,
            start,
            stops_at_first,
            budget,
        };

        statistics.level = strategy::guide_level(self.options.guide, &task);
        let guiding =
            rangeguide_guide::Task { tables, input: &input, selection: &selection, start, budget };
        let structure = strategy::structure_level(statistics.level)
            .map(|level| timed(&mut statistics.guide, || self.guide.parse(guiding, level)))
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

        let forest = timed(&mut statistics.engine, || self.engine.parse(task, guide));
        statistics.items_visited += self.engine.items_visited();
        forest.map_err(|failure| match failure {
            Failure::Limit(limit) => Error::from_limit(limit),
            Failure::CircularNegation(cycle) => {
                Error::Input(rejection::circular_negation(tables, &cycle))
            }
        })
    }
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
