//! Parses one input with and without the guide, and tells which ranges each pass touched.

use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, Instant};

use rangeguide_guide::{GuidingParser, Level};
use rangeguide_runtime::base::budget::Limit;
use rangeguide_runtime::base::ids::PredicateId;
use rangeguide_runtime::base::rows::bit;
use rangeguide_runtime::engines::descent::{Descent, Failure, Task};
use rangeguide_runtime::engines::guide::{Guide, Unguided};
use rangeguide_runtime::input::lexer;
use rangeguide_runtime::input::selection::Selection;
use rangeguide_runtime::tables::Tables;
use rangeguide_runtime::tables::plan::{Kind, Plan};
use serde_json::{Value, json};

use crate::{Error, Grammar, Options, Sentence};

/// A larger chart cannot be read.
const MOST_TOKENS: u32 = 80;
/// A quick pass is repeated for so long, since its first run also allocates.
const TIMING: Duration = Duration::from_millis(15);

pub fn compare(grammar: &Grammar, sentence: &Sentence, options: &Options) -> Result<Value, Error> {
    let crate::grammar::Kind::Clauses(clauses) = grammar.kind() else {
        let obstacle = "a PMCFG is parsed from left to right, and has no chart of ranges to draw";
        return Err(Error::Usage(obstacle.into()));
    };
    let (tables, lattice) = (&clauses.tables, sentence.lattice());
    let (plan, start) = (&tables.derived.plan, tables.model.grammar.start);
    if let Some(obstacle) = obstacle(tables, sentence) {
        return Err(Error::Usage(obstacle));
    }
    let budget = options.budget();
    let input = &lexer::lex(tables, lattice, &budget).map_err(Error::from_lexer)?;
    let selection = &Selection::by_words(plan, input, start);
    let externals = &clauses.externals[..];
    let task = Task { tables, externals, input, selection, start, stops_at_first: false, budget };
    let guiding = rangeguide_guide::Task { tables, input, selection, start, budget };

    let mut parser = GuidingParser::default();
    let (time, _) = fastest(|| parser.parse(guiding, Level::Forest).is_ok());
    let guide = parser.parse(guiding, Level::Forest).map_err(Error::from_limit)?;
    let (kept, guided) = if guide.accepts() {
        (kept_ranges(task, &guide), exact_pass(task, &guide))
    } else {
        (Cells::default(), Cells::default().into_pass(Duration::ZERO, None))
    };
    // In a DAG, several tokens may lie between two neighbouring nodes.
    let words_after = |from| {
        let words: BTreeSet<_> = lattice
            .tokens()
            .iter()
            .filter(|token| token.from == from)
            .map(|token| &*token.word)
            .collect();
        Vec::from_iter(words).join("|")
    };
    Ok(json!({
        "words": (0..lattice.end()).map(words_after).collect::<Vec<_>>(),
        "guide_accepts": guide.accepts(),
        "guide": kept.into_pass(time, None),
        "guided": guided,
        "unguided": exact_pass(Task { budget: options.budget(), ..task }, &Unguided),
    }))
}

fn obstacle(tables: &Tables, sentence: &Sentence) -> Option<String> {
    let lattice = sentence.lattice();
    Some(if !tables.derived.plan.is_stratified {
        "a predicate depends on its own negation, so no guide is used".into()
    } else if !tables.derived.plan.is_simple && !lattice.is_chain() {
        "this grammar parses each path of a DAG on its own, so there is no one chart".into()
    } else if lattice.end() > MOST_TOKENS {
        format!("charts are drawn for up to {MOST_TOKENS} tokens")
    } else {
        return None;
    })
}

fn kept_ranges<'a>(task: Task<'a>, guide: &dyn Guide) -> Cells<'a> {
    let (plan, layout) = (&task.tables.derived.plan, task.input.layout);
    let mut cells = Cells::default();
    for predicate in (0..plan.predicates.len()).map(PredicateId::new) {
        let arguments = 0..plan.predicate(predicate).arity;
        for (argument, rows) in arguments.filter_map(|at| Some((at, guide.rows(predicate, at)?))) {
            for from in 0..layout.positions {
                let ends = (from..layout.positions)
                    .filter(|&to| rows[layout.word_of(from, to)] & bit(to) != 0);
                ends.for_each(|to| cells.add(plan, predicate, argument, from, to));
            }
        }
    }
    cells
}

fn exact_pass(task: Task<'_>, guide: &dyn Guide) -> Value {
    let mut engine = Descent::default();
    let (time, outcome) = fastest(|| engine.parse(task, guide).map(drop));
    let mut cells = Cells::default();
    for (predicate, boundaries) in engine.visited() {
        cells.items += 1;
        for (argument, range) in boundaries.chunks(2).enumerate() {
            let (from, to) = (range[0] as usize, range[1] as usize);
            cells.add(&task.tables.derived.plan, predicate, argument, from, to);
        }
    }
    let limit = match outcome {
        Err(Failure::Limit(limit)) => Some(limit),
        Ok(()) | Err(Failure::CircularNegation(_)) => None,
    };
    cells.into_pass(time, limit)
}

fn fastest<T>(mut work: impl FnMut() -> T) -> (Duration, T) {
    let (first, mut least) = (Instant::now(), Duration::MAX);
    loop {
        let began = Instant::now();
        let result = work();
        least = least.min(began.elapsed());
        if first.elapsed() > TIMING {
            return (least, result);
        }
    }
}

#[derive(Default)]
struct Cells<'a> {
    items: usize,
    by_range: BTreeMap<(usize, usize), Cell<'a>>,
}

#[derive(Default)]
struct Cell<'a> {
    /// The arguments that lie on the range, those of helpers included.
    count: usize,
    /// The user's predicates, each with the number of its argument if it has several.
    names: BTreeSet<(&'a str, Option<usize>)>,
}

impl<'a> Cells<'a> {
    fn add(&mut self, plan: &'a Plan, id: PredicateId, argument: usize, from: usize, to: usize) {
        if from < to {
            let (predicate, cell) =
                (plan.predicate(id), self.by_range.entry((from, to)).or_default());
            cell.count += 1;
            if predicate.kind == Kind::User {
                cell.names.insert((&predicate.name, (predicate.arity > 1).then_some(argument + 1)));
            }
        }
    }

    fn into_pass(self, time: Duration, limit: Option<Limit>) -> Value {
        let name = |(name, argument): (&str, Option<usize>)| {
            argument.map_or(name.into(), |argument| format!("{name}.{argument}"))
        };
        let cells = self.by_range.into_iter().map(|((from, to), cell)| {
            let names: Vec<String> = cell.names.into_iter().map(name).collect();
            json!({"from": from, "to": to, "count": cell.count, "names": names})
        });
        json!({
            "cells": cells.collect::<Value>(),
            "items": self.items,
            "seconds": time.as_secs_f64(),
            "limit": limit.map(|limit| limit.to_string()),
        })
    }
}
