//! Runs the guide and then an engine that fills a forest.

use rangeguide_guide::GuidingParser;
use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::engines::descent::{Descent, Failure, Task};
use rangeguide_runtime::engines::guide::{Guide, Unguided};
use rangeguide_runtime::engines::incremental::{EarleyFilters, Incremental};
use rangeguide_runtime::features::Unifier;
use rangeguide_runtime::forest::Forest;
use rangeguide_runtime::input::lattice::Lattice;
use rangeguide_runtime::input::lexer::{self, Input};
use rangeguide_runtime::input::selection::Selection;

use super::pmcfg;
use super::statistics::timed;
use crate::explain::rejection;
use crate::grammar::clauses::Clauses;
use crate::parsing::strategy;
use crate::{Engine, Error, GuideLevel, Statistics};

/// A grammar that is not simple is parsed once for each path of a DAG, up to so many.
const MOST_PATHS: u64 = 100_000;

#[derive(Default)]
pub struct Scratch {
    pub guide: GuidingParser,
    engine: Descent,
    incremental: Incremental,
    pub unifier: Unifier,
    pub pmcfg: pmcfg::Scratch,
}

/// The two passes over one sentence, features aside.
pub struct Run<'a> {
    pub grammar: &'a Clauses,
    pub engine: Engine,
    pub level: GuideLevel,
    pub stops_at_first: bool,
    pub scratch: &'a mut Scratch,
    pub statistics: &'a mut Statistics,
}

impl Run<'_> {
    pub fn each_path(&mut self, lattice: &Lattice, budget: Budget) -> Result<Forest, Error> {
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

    pub fn guided_parse(&mut self, input: &Input<'_>, budget: Budget) -> Result<Forest, Error> {
        let Self { grammar, stops_at_first, scratch, statistics, .. } = self;
        let (tables, externals, start) =
            (&grammar.tables, &grammar.externals[..], grammar.tables.model.grammar.start);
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
        let structure = statistics
            .level
            .structure()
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

pub fn lex<'a>(
    grammar: &'a Clauses,
    lattice: &'a Lattice,
    budget: &Budget,
    statistics: &mut Statistics,
) -> Result<Input<'a>, Error> {
    timed(&mut statistics.lexer, || lexer::lex(&grammar.tables, lattice, budget))
        .map_err(Error::from_lexer)
}
