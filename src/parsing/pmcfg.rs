//! The route of a PMCFG: from left to right, with or without its guide.

use std::time::Instant;

use rangeguide_guide::GuidingParser;
use rangeguide_runtime::base::budget::{Budget, Limit};
use rangeguide_runtime::engines::guide::Guide;
use rangeguide_runtime::engines::incremental::Incremental;
use rangeguide_runtime::forest::Forest;
use rangeguide_runtime::input::lattice::Lattice;
use rangeguide_runtime::input::lexer;
use rangeguide_runtime::input::selection::Selection;

use super::statistics::timed;
use crate::grammar::languages::InLanguage;
use crate::{Error, GuideLevel, Statistics};

/// The memory that one thread reuses from sentence to sentence.
#[derive(Default)]
pub struct Scratch {
    guide: GuidingParser,
    incremental: Incremental,
}

/// One sentence to parse.
pub struct Job<'a> {
    pub grammar: InLanguage<'a>,
    pub lattice: &'a Lattice,
    pub level: GuideLevel,
    /// Whether any one tree will do.
    pub stops_at_first: bool,
    pub budget: Budget,
}

/// The forest is empty if the sentence has no tree.
pub fn fill(
    job: Job<'_>,
    scratch: &mut Scratch,
    statistics: &mut Statistics,
) -> Result<Forest, Error> {
    let Job { grammar, lattice, level, stops_at_first, budget } = job;
    let language = grammar.left_to_right()?;
    let Some(text) = timed(&mut statistics.lexer, || language.read(lattice)) else {
        return Ok(Forest::default());
    };
    let trial = trial(level, text.end(), budget);
    statistics.level = if level == GuideLevel::Auto { GuideLevel::Off } else { level };
    let Scratch { guide, incremental } = scratch;
    let mut parse = |guide: Option<&dyn Guide>, budget: Budget| {
        let forest = timed(&mut statistics.engine, || {
            incremental.parse_text(&text, guide, stops_at_first, budget)
        });
        statistics.items_visited += incremental.items_visited();
        forest
    };
    match trial.map(|small| parse(None, small)) {
        Some(Err(Limit::Memory(_))) => statistics.level = GuideLevel::Forest,
        Some(other) => return other.map_err(Error::from_limit),
        None => {}
    }
    let Some(level) = statistics.level.structure() else {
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

/// Looking ahead by one token mostly leaves a PMCFG's guide too little to save. So `auto` tries
/// without it, within this smaller budget, and turns to it only if the chart outgrows that.
fn trial(asked: GuideLevel, end: u32, budget: Budget) -> Option<Budget> {
    const MOST_BYTES: usize = 2 << 20;
    // Past this, a large chart need not mean much ambiguity, and the guide's cubic time tells.
    const MOST_POSITIONS: u32 = 128;
    (asked == GuideLevel::Auto && end <= MOST_POSITIONS).then(|| budget.at_most(MOST_BYTES))
}
