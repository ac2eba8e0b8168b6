//! Runs the guide and then an engine that fills a forest.

use std::time::{Duration, Instant};

use rangeguide_guide::GuidingParser;
use rangeguide_runtime::budget::{Budget, Limit};
use rangeguide_runtime::descent::{Descent, Failure, Task};
use rangeguide_runtime::features::Unifier;
use rangeguide_runtime::forest::Forest;
use rangeguide_runtime::guide::{Guide, Unguided};
use rangeguide_runtime::incremental::{EarleyFilters, Incremental};
use rangeguide_runtime::lattice::Lattice;
use rangeguide_runtime::lexer::{self, Input};
use rangeguide_runtime::selection::Selection;

use crate::{Engine, Error, Grammar, GuideLevel, Statistics, rejection, strategy};

/// A grammar that is not simple is parsed once for each path of a DAG, up to so many.
const MOST_PATHS: u64 = 100_000;

#[derive(Default)]
pub struct Scratch {
    pub guide: GuidingParser,
    engine: Descent,
    incremental: Incremental,
    pub unifier: Unifier,
}

/// The two passes over one sentence, features aside.
pub struct Run<'a> {
    pub grammar: &'a Grammar,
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

    pub fn pmcfg(&mut self, lattice: &Lattice, budget: Budget) -> Result<Forest, Error> {
        let Self { grammar, stops_at_first, scratch, statistics, .. } = self;
        let language = grammar.left_to_right()?;
        let Some(text) = timed(&mut statistics.lexer, || language.read(lattice)) else {
            return Ok(Forest::default());
        };
        let trial = strategy::pmcfg_trial(self.level, text.end(), budget);
        statistics.level =
            if self.level == GuideLevel::Auto { GuideLevel::Off } else { self.level };
        let Scratch { guide, incremental, .. } = scratch;
        let mut parse = |guide: Option<&dyn Guide>, budget: Budget| {
            let forest = timed(&mut statistics.engine, || {
                incremental.parse_text(&text, guide, *stops_at_first, budget)
            });
            statistics.items_visited += incremental.items_visited();
            forest
        };
        match trial.map(|small| parse(None, small)) {
            Some(Err(Limit::Memory(_))) => statistics.level = GuideLevel::Forest,
            Some(other) => return other.map_err(Error::from_limit),
            None => {}
        }
        let Some(level) = strategy::structure_level(statistics.level) else {
            return parse(None, budget).map_err(Error::from_limit);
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
        parse(Some(&structure), budget.beside(structure.bytes())).map_err(Error::from_limit)
    }

    pub fn guided_parse(&mut self, input: &Input<'_>, budget: Budget) -> Result<Forest, Error> {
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

pub fn lex<'a>(
    grammar: &'a Grammar,
    lattice: &'a Lattice,
    budget: &Budget,
    statistics: &mut Statistics,
) -> Result<Input<'a>, Error> {
    timed(&mut statistics.lexer, || lexer::lex(grammar.tables(), lattice, budget))
        .map_err(Error::from_lexer)
}

pub fn timed<T>(total: &mut Duration, work: impl FnOnce() -> T) -> T {
    let began = Instant::now();
    let result = work();
    *total += began.elapsed();
    result
}
