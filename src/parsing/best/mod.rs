//! Parsing with weights: the best derivation at once, and the others in order when asked for.

mod compiled;
mod ranked;
mod rounds;
mod summaries;

use std::sync::OnceLock;

use rangeguide_guide::GuidingParser;
use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::base::ids::TokenId;
use rangeguide_runtime::engines::best::{RankedForest, Scored};
use rangeguide_runtime::forest::Forest;
use rangeguide_runtime::input::lattice::Lattice;

use crate::explain::rejection;
use crate::grammar::Kind;
use crate::grammar::clauses::Clauses;
use crate::parsing::parse::Outcome;
use crate::parsing::statistics::timed;
use crate::{Engine, Error, Estimate, Goal, Grammar, GuideLevel, Options, Parser, Statistics};
pub(crate) use compiled::Compiled;
pub(crate) use ranked::Ranked;
pub(crate) use rounds::Scratch;
use rounds::{Job, Window};

/// An accepted sentence.
pub(crate) struct Best {
    first: Scored,
    /// Where the search found it. `None` if it was read off the forest.
    window: Option<Window>,
    /// The parse without weights, made only for a count or an export.
    unweighted: OnceLock<Box<Outcome>>,
}

pub(crate) fn is_wanted(grammar: &Grammar, options: &Options, lattice: &Lattice) -> bool {
    options.engine == Engine::Best
        || grammar.is_weighted()
        || lattice.is_weighted() && grammar.tables().is_some()
}

pub(crate) fn outcome(
    parser: &mut Parser,
    lattice: &Lattice,
    budget: Budget,
    statistics: &mut Statistics,
) -> Outcome {
    find(parser, lattice, budget, statistics).unwrap_or_else(|error| {
        // Give back what the failed attempt has filled.
        parser.best = Scratch::default();
        Outcome::Failed(error)
    })
}

fn find(
    parser: &mut Parser,
    lattice: &Lattice,
    budget: Budget,
    statistics: &mut Statistics,
) -> Result<Outcome, Error> {
    crate::sentence::admit(lattice.tokens().len(), &budget)?;
    let (grammar, options) = (parser.grammar.clone(), parser.options.clone());
    if options.beam.is_some() && options.estimate != Estimate::Guide {
        return Err(Error::Usage("a beam prunes by the guide, and so needs that estimate".into()));
    }
    let clauses = clauses_of(&grammar)?;
    let searchable = match clauses.best.searchable(&clauses.tables.model) {
        Ok(searchable) => searchable,
        Err(refusal) if options.engine == Engine::Best => return Err(refusal),
        Err(_) => return from_forest(&grammar, &options, lattice, budget, statistics),
    };
    // Any other engine that was asked for decides, and the search only ranks.
    let unweighted = match options.engine {
        Engine::Auto | Engine::Best => OnceLock::new(),
        _ => match parser.unweighted(lattice, budget, statistics) {
            accepted @ Outcome::Accepted(_) => OnceLock::from(Box::new(accepted)),
            other => return Ok(other),
        },
    };
    let is_guided = options.estimate == Estimate::Guide;
    statistics.level = if is_guided { GuideLevel::Forest } else { GuideLevel::Off };
    let job = || Job::new(&clauses.tables, searchable, &options, lattice, &budget);
    let job = timed(&mut statistics.lexer, job)?;
    let found = job.map(|job| parser.best.first(&job, budget, statistics)).transpose()?.flatten();
    Ok(match found {
        Some((first, window)) => Outcome::Best(Best { first, window: Some(window), unweighted }),
        None => {
            let guide = &mut GuidingParser::default();
            Outcome::Rejected(rejection::explain(&grammar, guide, lattice, budget))
        }
    })
}

fn from_forest(
    grammar: &Grammar,
    options: &Options,
    lattice: &Lattice,
    budget: Budget,
    statistics: &mut Statistics,
) -> Result<Outcome, Error> {
    let outcome = whole(grammar, options).unweighted(lattice, budget, statistics);
    let Outcome::Accepted(forest) = &outcome else { return Ok(outcome) };
    let budget = budget.beside(forest.bytes());
    let first = ranked_forest(grammar, options, lattice, forest, budget)?
        .next(&clauses_of(grammar)?.tables.model, lattice, &budget)
        .map_err(Error::from_limit)?;
    Ok(match first {
        Some(first) => {
            Outcome::Best(Best { first, window: None, unweighted: Box::new(outcome).into() })
        }
        None => outcome,
    })
}

fn clauses_of(grammar: &Grammar) -> Result<&Clauses, Error> {
    match grammar.kind() {
        Kind::Clauses(clauses) => Ok(clauses),
        Kind::Pmcfg(_) => Err(Error::Usage(
            "the engine `best` needs a simple RCG, but this is a PMCFG; use `auto`".into(),
        )),
    }
}

/// A parser of whole forests.
fn whole(grammar: &Grammar, options: &Options) -> Parser {
    let engine = if options.engine == Engine::Best { Engine::Auto } else { options.engine };
    grammar.parser(options.clone().engine(engine).goal(Goal::Forest))
}

fn ranked_forest(
    grammar: &Grammar,
    options: &Options,
    lattice: &Lattice,
    forest: &Forest,
    budget: Budget,
) -> Result<RankedForest, Error> {
    let (tables, mut ranked) = (&clauses_of(grammar)?.tables, RankedForest::default());
    let mut add = |forest: &Forest, path: Option<&[TokenId]>| {
        let unfolded = forest.unfold(tables, &budget.beside(ranked.bytes()));
        unfolded.map(|unfolded| ranked.add(unfolded, lattice, path)).map_err(Error::from_limit)
    };
    if tables.derived.plan.is_simple || !lattice.is_weighted() {
        add(forest, None)?;
        return Ok(ranked);
    }
    // The forest of all paths does not tell which path a root belongs to.
    let mut parser = whole(grammar, options);
    for path in lattice.paths() {
        match parser.unweighted(&path.chain, budget, &mut Statistics::default()) {
            Outcome::Accepted(own) => {
                let mut forest = Forest::default();
                forest.add_path(&own, &path);
                add(&forest, Some(&path.tokens))?;
            }
            Outcome::Failed(error) => return Err(error),
            _ => budget.check(0).map_err(Error::from_limit)?,
        }
    }
    Ok(ranked)
}

impl Best {
    pub(crate) fn logprob(&self) -> f64 {
        self.first.logprob
    }

    pub(crate) fn unweighted(
        &self,
        grammar: &Grammar,
        options: &Options,
        lattice: &Lattice,
        budget: Budget,
    ) -> &Outcome {
        let parse = || whole(grammar, options).unweighted(lattice, budget, &mut Default::default());
        self.unweighted.get_or_init(|| Box::new(parse()))
    }
}
