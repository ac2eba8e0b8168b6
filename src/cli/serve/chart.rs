//! Parses one input with and without the guide, and tells which ranges each pass touched.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::parsing::trace::{Cells, Trace};
use crate::{Engine, Error, Grammar, GuideLevel, Options, Sentence, Statistics, Status};

/// A larger chart cannot be read.
const MOST_TOKENS: u32 = 80;
/// A quick pass is repeated for so long, since its first run also allocates.
const TIMING: Duration = Duration::from_millis(15);

/// One parse of the sentence, with the least times of several.
struct Pass {
    trace: Trace,
    statistics: Statistics,
    limit: Option<String>,
}

pub fn compare(grammar: &Grammar, sentence: &Sentence, options: &Options) -> Result<Value, Error> {
    if let Some(obstacle) = obstacle(grammar, sentence) {
        return Err(Error::Usage(obstacle));
    }
    let options =
        options.clone().without_weights().without_causes().features(false).engine(Engine::Descent);
    let run = |level| Pass::run(grammar, sentence, options.clone().guide(level));
    let (guided, unguided) = (run(GuideLevel::Forest)?, run(GuideLevel::Off)?);
    let lattice = sentence.lattice();
    // In a DAG, several tokens may lie between two neighbouring nodes.
    let words_after = |from| {
        let tokens = lattice.tokens().iter().filter(|token| token.from == from);
        Vec::from_iter(BTreeSet::from_iter(tokens.map(|token| &*token.word))).join("|")
    };
    let kept = guided.trace.guide.as_ref();
    Ok(json!({
        "words": (0..lattice.end()).map(words_after).collect::<Vec<_>>(),
        "guide_accepts": kept.is_some(),
        "guide": chart(kept.unwrap_or(&Cells::new()), 0, guided.statistics.guide, None),
        "guided": guided.chart(),
        "unguided": unguided.chart(),
    }))
}

fn obstacle(grammar: &Grammar, sentence: &Sentence) -> Option<String> {
    let lattice = sentence.lattice();
    Some(match grammar.tables().map(|tables| &tables.derived.plan) {
        None => "a PMCFG is parsed from left to right, and has no chart of ranges to draw".into(),
        Some(plan) if !plan.is_stratified => {
            "a predicate depends on its own negation, so no guide is used".into()
        }
        Some(plan) if !plan.is_simple && !lattice.is_chain() => {
            "this grammar parses each path of a DAG on its own, so there is no one chart".into()
        }
        _ if lattice.end() > MOST_TOKENS => {
            format!("charts are drawn for up to {MOST_TOKENS} tokens")
        }
        _ => return None,
    })
}

impl Pass {
    fn run(grammar: &Grammar, sentence: &Sentence, options: Options) -> Result<Self, Error> {
        let (began, mut parser) = (Instant::now(), grammar.parser(options));
        let (parse, trace) = parser.trace(sentence);
        let limit = match parse.status() {
            Status::Error => return Err(Error::Input(parse.message().unwrap_or_default())),
            Status::Limit => parse.message(),
            Status::Accepted | Status::Rejected => None,
        };
        let mut statistics = parse.statistics();
        while began.elapsed() < TIMING {
            let again = parser.parse(sentence).statistics();
            statistics.guide = statistics.guide.min(again.guide);
            statistics.engine = statistics.engine.min(again.engine);
        }
        Ok(Self { trace, statistics, limit })
    }

    fn chart(&self) -> Value {
        chart(&self.trace.engine, self.trace.items, self.statistics.engine, self.limit.as_deref())
    }
}

fn chart(cells: &Cells, items: usize, time: Duration, limit: Option<&str>) -> Value {
    let cells = cells.iter().map(|((from, to), cell)| {
        json!({"from": from, "to": to, "count": cell.count, "names": cell.names})
    });
    json!({
        "cells": cells.collect::<Value>(),
        "items": items,
        "seconds": time.as_secs_f64(),
        "limit": limit,
    })
}
