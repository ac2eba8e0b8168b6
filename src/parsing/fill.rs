//! Fills the forest of one sentence: lexer, guide, engine and unification, in that order.

use rangeguide_guide::GuidingParser;
use rangeguide_runtime::base::budget::{Budget, Limit};
use rangeguide_runtime::engines::descent::{Descent, Failure, Task};
use rangeguide_runtime::engines::guide::{Guide, Unguided};
use rangeguide_runtime::engines::incremental::{EarleyFilters, Incremental};
use rangeguide_runtime::engines::unifying::Unifying;
use rangeguide_runtime::features::{Refined, Unifier};
use rangeguide_runtime::forest::Forest;
use rangeguide_runtime::input::lattice::{Lattice, Path};
use rangeguide_runtime::input::lexer::{self, Input};
use rangeguide_runtime::input::selection::Selection;
use rangeguide_runtime::model::tag::Tag;

use super::attempts::{self, Attempt};
use super::packed::Packed;
use super::pmcfg;
use super::route::{Chart, Filler, Filling, Wanted};
use super::statistics::timed;
use super::trace::Trace;
use crate::explain::{clash, rejection};
use crate::grammar::clauses::Clauses;
use crate::scoring::table::Table;
use crate::{Error, GuideLevel, Options, Statistics};

/// Where each path of a DAG is parsed on its own, there may be so many.
const MOST_PATHS: u64 = 100_000;
/// A forest up to this size is unified in full, which takes a few milliseconds. Its first tree is
/// then the same whether or not more are asked for.
const MOST_STEPS_TO_UNIFY_FOR_ONE_TREE: usize = 10_000;
/// No later phase counts what the engines keep for the next sentence. So they give that back, unless
/// the limit has room for so many forests of this size.
const FORESTS_BESIDE_SCRATCH: usize = 16;

/// The memory that one thread reuses from sentence to sentence.
#[derive(Default)]
pub struct Scratch {
    pub guide: GuidingParser,
    /// If there is one, the passes add to it.
    pub trace: Option<Trace>,
    selection: Selection,
    descent: Descent,
    incremental: Incremental,
    unifier: Unifier,
    pub unifying: Unifying,
    pmcfg: pmcfg::Scratch,
}

pub enum Filled {
    /// It is empty if the sentence has no derivation, features aside.
    Forest(Box<Packed>),
    /// There are derivations, but the features of each clash. This says how.
    Clash(String),
    /// The forest grew too fast, and the best-first search has to take the sentence.
    GivenUp,
}

/// The work on one sentence.
pub struct Run<'a> {
    pub filling: Filling<'a>,
    pub scores: &'a Table,
    pub options: &'a Options,
    pub scratch: &'a mut Scratch,
    pub statistics: &'a mut Statistics,
}

impl Run<'_> {
    pub fn fill(&mut self, lattice: &Lattice, budget: Budget) -> Result<Filled, Error> {
        let filled = if self.filling.is_by_path {
            Filled::Forest(self.each_path(lattice, budget)?)
        } else {
            self.at_once(lattice, budget)?
        };
        if !lattice.has_empty_path() {
            return Ok(filled);
        }
        let path = Path { chain: Lattice::default(), tokens: Vec::new(), positions: vec![0] };
        Ok(match (filled, self.at_once(&path.chain, budget)?) {
            (Filled::Forest(mut all), Filled::Forest(of_nothing)) if !all.forest.is_empty() => {
                all.add_path(&of_nothing.forest, &path);
                Filled::Forest(all)
            }
            (_, Filled::Forest(of_nothing)) if !of_nothing.forest.is_empty() => {
                Filled::Forest(of_nothing)
            }
            (filled, _) => filled,
        })
    }

    fn each_path(&mut self, lattice: &Lattice, budget: Budget) -> Result<Box<Packed>, Error> {
        if lattice.path_count() > MOST_PATHS {
            let cause = match self.filling.filler {
                Filler::Clauses(..) => {
                    "the grammar has non-linear, erasing or conditional clauses, which can be kept \
                     to one path of a DAG"
                }
                Filler::Pmcfg(_) => "the weights of edges can be given to the trees of a PMCFG",
            };
            return Err(Error::Input(format!(
                "{cause} only by parsing each path, and this DAG has more than {MOST_PATHS} paths"
            )));
        }
        let mut all = Box::<Packed>::default();
        for path in lattice.paths() {
            let budget = budget.beside(all.forest.bytes());
            budget.check(0).map_err(Error::from_limit)?;
            // No grammar with features is parsed by path, so there is no clash.
            if let Filled::Forest(packed) = self.at_once(&path.chain, budget)? {
                all.add_path(&packed.forest, &path);
            }
            if self.filling.wanted == Wanted::One && self.stops_at_first() && !all.forest.is_empty()
            {
                break;
            }
        }
        Ok(all)
    }

    /// The TAG whose features this run has to unify.
    fn to_unify<'c>(&self, clauses: &'c Clauses) -> Option<&'c Tag> {
        clauses.tag_that_can_clash().filter(|_| self.options.features)
    }

    fn stops_at_first(&self) -> bool {
        self.filling.wanted != Wanted::All
            && match self.filling.filler {
                Filler::Pmcfg(_) => true,
                // The first tree may not unify, and stopping at it could pass by a circular negation.
                Filler::Clauses(clauses, _) => {
                    clauses.tables.derived.plan.is_stratified && self.to_unify(clauses).is_none()
                }
            }
    }

    fn at_once(&mut self, lattice: &Lattice, budget: Budget) -> Result<Filled, Error> {
        let (clauses, chart) = match self.filling.filler {
            Filler::Clauses(clauses, chart) => (clauses, chart),
            Filler::Pmcfg(grammar) => {
                if let Some(scored) = lattice.tokens().iter().find(|token| token.scores.is_some()) {
                    return Err(Error::Input(format!(
                        "token {} has scores, but a PMCFG has no trees or tags for them to name; \
                         give the weights to the edges of a DAG",
                        scored.from + 1
                    )));
                }
                let (level, stops_at_first) = (self.options.guide, self.stops_at_first());
                let logprobs = self.scores.rules.as_deref().filter(|_| !self.scores.has_gains);
                let job = pmcfg::Job { grammar, lattice, level, logprobs, stops_at_first, budget };
                let forest = pmcfg::fill(job, &mut self.scratch.pmcfg, self.statistics)?;
                return Ok(Filled::Forest(Packed::new(forest, Default::default())));
            }
        };
        let tables = &clauses.tables;
        let input = timed(&mut self.statistics.lexer, || lexer::lex(tables, lattice, &budget))
            .map_err(Error::from_lexer)?;
        if chart == Chart::Unifying {
            let forest = self.unified(clauses, &input, budget)?;
            return Ok(Filled::Forest(Packed::new(forest, input.tuples)));
        }
        let Some(forest) = self.attempted(clauses, chart, &input, budget)? else {
            return Ok(Filled::GivenUp);
        };
        if !budget.has_room_for(forest.bytes().saturating_mul(FORESTS_BESIDE_SCRATCH)) {
            let Scratch { guide, descent, incremental, .. } = &mut *self.scratch;
            (*guide, *descent, *incremental) = Default::default();
        }
        let Some(tag) = self.to_unify(clauses).filter(|_| !forest.is_empty()) else {
            return Ok(Filled::Forest(Packed::new(forest, input.tuples)));
        };
        let hurries = self.filling.wanted == Wanted::One
            && forest.step_count() > MOST_STEPS_TO_UNIFY_FOR_ONE_TREE;
        self.scratch.unifier.skips_plausibility = !self.options.explains;
        let refined = timed(&mut self.statistics.features, || {
            self.scratch.unifier.refine(tables, tag, &input, &forest, hurries, &budget)
        });
        Ok(match refined.map_err(Error::from_features)? {
            Refined::Unifies(forest) => Filled::Forest(Packed::new(forest, input.tuples)),
            Refined::Clashes(nearest) => {
                Filled::Clash(clash::explain(tables, tag, lattice, &nearest, &budget))
            }
        })
    }

    /// Features leave so few items that a guide without them would have nothing to save.
    fn unified(
        &mut self,
        clauses: &Clauses,
        input: &Input<'_>,
        budget: Budget,
    ) -> Result<Forest, Error> {
        let damaged = || Error::Input("the tables are damaged; compile the grammar again".into());
        let (grammar, engine) =
            (clauses.for_unifying().ok_or_else(damaged)?, &mut self.scratch.unifying);
        self.statistics.level = GuideLevel::Off;
        let forest = timed(&mut self.statistics.engine, || engine.parse(grammar, input, &budget));
        self.statistics.items_visited += engine.items_visited();
        forest.map_err(Error::from_features)
    }

    /// Makes one attempt after another. `None` if all were trials, and all have been given up.
    fn attempted(
        &mut self,
        clauses: &Clauses,
        chart: Chart,
        input: &Input<'_>,
        budget: Budget,
    ) -> Result<Option<Forest>, Error> {
        let stops_at_first = self.stops_at_first();
        let Self { options, scratch, statistics, filling, .. } = self;
        let (tables, externals) = (&clauses.tables, &clauses.externals[..]);
        let (start, mut selection) =
            (tables.model.grammar.start, std::mem::take(&mut scratch.selection));
        timed(&mut statistics.lexer, || selection.select(&tables.derived.plan, input, start));
        let task =
            Task { tables, externals, input, selection: &selection, start, stops_at_first, budget };
        let mut found = None;
        for attempt in attempts::of(chart, filling.leeway, options.guide, &task) {
            let outcome = scratch.make(attempt, task, statistics);
            match outcome {
                Err(Failure::Limit(Limit::Pace)) => continue,
                Err(Failure::Limit(Limit::Memory(_))) if attempt.may_run_out => {
                    (scratch.guide, scratch.descent, scratch.incremental) = Default::default();
                    continue;
                }
                _ => {}
            }
            statistics.route = attempt.chart.engine();
            statistics.reason = attempt.reason.unwrap_or(statistics.reason);
            found = Some(outcome);
            break;
        }
        scratch.selection = selection;
        found.transpose().map_err(|failure| match failure {
            Failure::Limit(limit) => Error::from_limit(limit),
            Failure::CircularNegation(cycle) => {
                Error::Input(rejection::circular_negation(tables, &cycle))
            }
        })
    }
}

impl Scratch {
    /// The two passes over the sentence, features aside.
    fn make(
        &mut self,
        attempt: Attempt,
        mut task: Task<'_>,
        statistics: &mut Statistics,
    ) -> Result<Forest, Failure> {
        let Task { tables, input, selection, start, budget, .. } = task;
        task.budget = budget.at_pace(attempt.pace);
        statistics.level = attempt.level;
        let guiding = rangeguide_guide::Task { tables, input, selection, start, budget };
        let structure = (attempt.level.structure())
            .map(|level| timed(&mut statistics.guide, || self.guide.parse(guiding, level)))
            .transpose()?;
        let guide: &dyn Guide = match &structure {
            Some(structure) if !structure.accepts() => return Ok(Forest::default()),
            Some(structure) => {
                task.budget = task.budget.beside(structure.bytes());
                self.trace.iter_mut().for_each(|trace| trace.record_guide(task, structure));
                structure
            }
            None => &Unguided,
        };

        let filters = match attempt.chart {
            Chart::Earley => Some(EarleyFilters::ALL),
            Chart::LeftToRight | Chart::Unifying => None,
            Chart::Descent => {
                let forest = timed(&mut statistics.engine, || self.descent.parse(task, guide));
                statistics.items_visited += self.descent.items_visited();
                if let Some(trace) = &mut self.trace {
                    trace.record_engine(&tables.derived.plan, &self.descent);
                }
                return forest;
            }
        };
        let parse = || self.incremental.parse_simple(task, guide, filters);
        let forest = timed(&mut statistics.engine, parse);
        statistics.items_visited += self.incremental.items_visited();
        Ok(forest?)
    }
}
