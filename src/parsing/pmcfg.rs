//! The route of a PMCFG: from left to right, with or without its guide.

use std::time::Instant;

use rangeguide_guide::GuidingParser;
use rangeguide_runtime::base::budget::{Budget, Limit};
use rangeguide_runtime::engines::guide::Guide;
use rangeguide_runtime::engines::incremental::{Incremental, Trees};
use rangeguide_runtime::forest::Forest;
use rangeguide_runtime::input::lattice::Lattice;
use rangeguide_runtime::input::lexer;
use rangeguide_runtime::input::selection::Selection;

use super::attempts;
use super::statistics::timed;
use crate::grammar::languages::InLanguage;
use crate::{Error, GuideLevel, Statistics};

/// The memory that one thread reuses from sentence to sentence.
#[derive(Default)]
pub struct Scratch {
    selection: Selection,
    guide: GuidingParser,
    incremental: Incremental,
}

/// One sentence to parse.
pub struct Job<'a> {
    pub grammar: InLanguage<'a>,
    pub lattice: &'a Lattice,
    pub level: GuideLevel,
    /// The score of each function, if they have any.
    pub logprobs: Option<&'a [f64]>,
    /// Whether the forest is to have only the most probable tree. No score may then be above 0.
    pub stops_at_first: bool,
    pub budget: Budget,
}

/// The forest is empty if the sentence has no tree.
pub fn fill(
    job: Job<'_>,
    scratch: &mut Scratch,
    statistics: &mut Statistics,
) -> Result<Forest, Error> {
    let Job { grammar, lattice, level: asked, logprobs, stops_at_first, budget } = job;
    let language = grammar.left_to_right()?;
    let Some(text) = timed(&mut statistics.lexer, || language.read(lattice)) else {
        return Ok(Forest::default());
    };
    let trees = if stops_at_first { Trees::Best { logprobs } } else { Trees::All };
    let Scratch { selection, guide, incremental } = scratch;
    let mut parse = |guide: Option<&dyn Guide>, budget: Budget, statistics: &mut Statistics| {
        let forest =
            timed(&mut statistics.engine, || incremental.parse_text(&text, guide, trees, budget));
        statistics.items_visited += incremental.items_visited();
        forest
    };
    let mut level = if asked == GuideLevel::Auto { GuideLevel::Off } else { asked };
    statistics.level = level;
    let pace = attempts::pace_without_guide(asked, language.size(), text.end());
    if level == GuideLevel::Off {
        match parse(None, budget.at_pace(pace), statistics) {
            Err(Limit::Pace) => level = GuideLevel::Forest,
            outcome => return outcome.map_err(Error::from_limit),
        }
    }
    let (tables, began) = (grammar.guiding_tables(), Instant::now());
    let (pieces, start) = (text.guiding_lattice(), tables.model.grammar.start);
    let input = &lexer::lex(tables, &pieces, &budget).map_err(Error::from_lexer)?;
    selection.select(&tables.derived.plan, input, start);
    let task = rangeguide_guide::Task { tables, input, selection, start, budget };
    let structure = level.structure().map(|level| guide.parse(task, level)).transpose();
    statistics.guide += began.elapsed();
    match structure {
        Ok(Some(structure)) => {
            statistics.level = level;
            if !structure.accepts() {
                return Ok(Forest::default());
            }
            parse(Some(&structure), budget.beside(structure.bytes()), statistics)
        }
        // The chart alone may fit where the rows do not.
        Err(Limit::Memory(_)) if pace.is_some() => parse(None, budget, statistics),
        Ok(None) => parse(None, budget, statistics),
        Err(limit) => Err(limit),
    }
    .map_err(Error::from_limit)
}
