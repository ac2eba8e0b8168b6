//! The answer for one input as a line of JSON.

use serde_json::{Value, json};

use super::answer::Answer;
use crate::{ForestFormat, Marginals, Semantics, Span, Statistics};

fn of_marginals(Marginals { spans, words, rules, .. }: Marginals) -> Value {
    let span = |Span { label, ranges, probability, .. }| {
        let ranges = Vec::from_iter(ranges.into_iter().map(|range| [range.start, range.end]));
        json!({"label": label, "ranges": ranges, "probability": probability})
    };
    json!({
        "spans": spans.into_iter().map(span).collect::<Value>(),
        "words": words.into_iter().map(Value::from_iter).collect::<Value>(),
        "rules": Value::from_iter(rules),
    })
}

pub fn write(
    answer: Answer,
    show_statistics: bool,
    targets: &[String],
    forest_format: Option<ForestFormat>,
) -> String {
    let Statistics { lexer, guide, engine, features, total, .. } = answer.statistics;
    let times =
        [("lexer", lexer), ("guide", guide), ("engine", engine + features), ("total", total)];
    let Statistics { route, reason, level, items_visited, items_kept, steps, .. } =
        answer.statistics;
    let statistics = show_statistics.then(|| {
        json!({
            "route": route.name(), "reason": reason,
            "guide": level.to_string(), "items_visited": items_visited,
            "items_kept": items_kept, "steps": steps,
        })
    });
    let has_semantics = answer.semantics.iter().any(|of_tree| !of_tree.is_empty());
    let object =
        |one: &Semantics| json!({"tree": one.tree, "words": one.words, "markup": one.markup});
    let semantics =
        answer.semantics.iter().map(|of_tree| of_tree.iter().map(object).collect::<Value>());
    let in_language = |at: usize| -> Value {
        answer.translations.iter().map(|of_tree| of_tree[at].clone().ok()).collect()
    };
    let by_language = targets.iter().enumerate().map(|(at, name)| (name, in_language(at)));
    let lacks = answer.translations.iter().flatten().filter_map(|it| it.clone().err());
    let fields = [
        ("id", json!(answer.line.id)),
        ("sent_id", answer.line.entry.as_ref().and_then(|entry| entry.id()).into()),
        ("tokens", answer.sentence.tokens().collect()),
        ("status", json!(answer.status.to_string())),
        ("message", answer.message.into()),
        ("derivations", answer.derivations.into()),
        ("logprob", answer.logprob.into()),
        ("proven_best", answer.is_unproven.then_some(false).into()),
        ("inside", answer.inside.into()),
        ("marginals", answer.marginals.map(of_marginals).into()),
        ("trees", answer.trees.into()),
        ("logprobs", Some(answer.logprobs).filter(|all| !all.is_empty()).into()),
        ("translations", targets.first().map(|_| in_language(0)).into()),
        (
            "translations_by_language",
            (targets.len() > 1).then(|| by_language.collect::<Value>()).into(),
        ),
        ("untranslated", Some(Vec::from_iter(lacks)).filter(|all| !all.is_empty()).into()),
        ("fallback", answer.is_fallback.then_some(true).into()),
        ("derived", Some(answer.derived).filter(|trees| !trees.is_empty()).into()),
        ("features", Some(answer.features).filter(|all| !all.is_empty()).into()),
        ("semantics", has_semantics.then(|| semantics.collect::<Value>()).into()),
        ("frames", Some(answer.frames).filter(|all| all.iter().any(|it| !it.is_null())).into()),
        ("seconds", times.into_iter().map(|(name, time)| (name, time.as_secs_f64())).collect()),
        ("statistics", statistics.into()),
    ];
    let present = fields.into_iter().filter(|(_, value)| !value.is_null());
    let mut members: Vec<String> =
        present.map(|(name, value)| format!("\"{name}\":{value}")).collect();
    // A forest in JSON is written already, and too large to be read again.
    let is_json = forest_format == Some(ForestFormat::Json);
    let forest =
        answer.forest.map(|text| if is_json { text } else { Value::from(text).to_string() });
    members.extend(forest.map(|forest| format!("\"forest\":{forest}")));
    format!("{{{}}}\n", members.join(","))
}
