//! Fills the forest of one sentence: lexer, guide, engine and unification, in that order.

use rangeguide_guide::GuidingParser;
use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::engines::descent::{Descent, Failure, Task};
use rangeguide_runtime::engines::guide::{Guide, Unguided};
use rangeguide_runtime::engines::incremental::{EarleyFilters, Incremental};
use rangeguide_runtime::features::{Refined, Unifier};
use rangeguide_runtime::forest::Forest;
use rangeguide_runtime::input::lattice::{Lattice, Path};
use rangeguide_runtime::input::lexer::{self, Input};
use rangeguide_runtime::input::selection::Selection;
use rangeguide_runtime::model::tag::Tag;

use super::packed::Packed;
use super::pmcfg;
use super::route::{self, Chart, Filler, Filling, Wanted};
use super::statistics::timed;
use super::trace::Trace;
use crate::explain::{clash, rejection};
use crate::grammar::clauses::Clauses;
use crate::scoring::table::Table;
use crate::{Error, Options, Statistics};

/// Where each path of a DAG is parsed on its own, there may be so many.
const MOST_PATHS: u64 = 100_000;
/// A forest up to this size is unified in full, which takes a few milliseconds. Its first tree is
/// then the same whether or not more are asked for.
const MOST_STEPS_TO_UNIFY_FOR_ONE_TREE: usize = 10_000;

/// The memory that one thread reuses from sentence to sentence.
#[derive(Default)]
pub struct Scratch {
    pub guide: GuidingParser,
    /// If there is one, the passes add to it.
    pub trace: Option<Trace>,
    descent: Descent,
    incremental: Incremental,
    unifier: Unifier,
    pmcfg: pmcfg::Scratch,
}

pub enum Filled {
    /// It is empty if the sentence has no derivation, features aside.
    Forest(Box<Packed>),
    /// There are derivations, but the features of each clash. This says how.
    Clash(String),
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
        let forest = self.guided(clauses, chart, &input, budget)?;
        let Some(tag) = self.to_unify(clauses).filter(|_| !forest.is_empty()) else {
            return Ok(Filled::Forest(Packed::new(forest, input.tuples)));
        };
        let hurries = self.filling.wanted == Wanted::One
            && forest.step_count() > MOST_STEPS_TO_UNIFY_FOR_ONE_TREE;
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

    /// The two passes over the sentence, features aside.
    fn guided(
        &mut self,
        clauses: &Clauses,
        chart: Chart,
        input: &Input<'_>,
        budget: Budget,
    ) -> Result<Forest, Error> {
        let stops_at_first = self.stops_at_first();
        let Self { options, scratch, statistics, .. } = self;
        let (tables, externals) = (&clauses.tables, &clauses.externals[..]);
        let start = tables.model.grammar.start;
        let selection = &timed(&mut statistics.lexer, || {
            Selection::by_words(&tables.derived.plan, input, start)
        });
        let mut task = Task { tables, externals, input, selection, start, stops_at_first, budget };

        statistics.level = route::guide_level(options.guide, &task);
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
                scratch.trace.iter_mut().for_each(|trace| trace.record_guide(task, structure));
                structure
            }
            None => &Unguided,
        };

        let filters = match chart {
            Chart::Earley => Some(EarleyFilters::ALL),
            Chart::LeftToRight => None,
            Chart::Descent => {
                let forest = timed(&mut statistics.engine, || scratch.descent.parse(task, guide));
                statistics.items_visited += scratch.descent.items_visited();
                if let Some(trace) = &mut scratch.trace {
                    trace.record_engine(&tables.derived.plan, &scratch.descent);
                }
                return forest.map_err(|failure| match failure {
                    Failure::Limit(limit) => Error::from_limit(limit),
                    Failure::CircularNegation(cycle) => {
                        Error::Input(rejection::circular_negation(tables, &cycle))
                    }
                });
            }
        };
        let parse = || scratch.incremental.parse_simple(task, guide, filters);
        let forest = timed(&mut statistics.engine, parse);
        statistics.items_visited += scratch.incremental.items_visited();
        forest.map_err(Error::from_limit)
    }
}
