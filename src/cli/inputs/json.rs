//! An input as a JSON object.

use serde::Deserialize;
use serde_json::Value;

use super::Given;
use crate::{Edge, Sentence};

pub fn read(text: &str) -> Result<Given<'static>, String> {
    let object: Value = serde_json::from_str(text).map_err(|error| {
        let cause = error.to_string();
        let cause = cause.split(" at line").next().unwrap_or(&cause);
        format!("column {}: this is not JSON: {cause}", error.column())
    })?;
    let given = |name| object.get(name).filter(|value| !value.is_null());
    let field = ["edges", "tokens", "words", "sentence"]
        .into_iter()
        .find_map(|name| Some((name, given(name)?)))
        .ok_or("expected an object with `tokens`, `words`, `sentence` or `edges`")?;
    let mut sentence = match field {
        ("edges", edges) => dag(edges)?,
        // Tags and trees go by the words as they are spaced.
        ("sentence", Value::String(text)) if given("tags").or(given("trees")).is_none() => {
            return Ok(Given::Text(text.clone().into()));
        }
        (_, Value::String(text)) => Sentence::new(text),
        (name, value) => strings(value)
            .map(Sentence::from_tokens)
            .ok_or(format!("`{name}` must be a string or a list of strings"))?,
    };
    if let Some(tags) = given("tags") {
        let tags = Vec::deserialize(tags)
            .map_err(|_| "`tags` must have a string or null for each token")?;
        sentence = sentence.with_tags(tags).map_err(|error| error.to_string())?;
    }
    if let Some(trees) = given("trees") {
        let names = |value: &Value| match value {
            Value::String(name) => Some(Some(vec![name.clone()])),
            other => Option::deserialize(other).ok(),
        };
        let trees = trees.as_array().and_then(|sets| sets.iter().map(names).collect());
        let trees = trees.ok_or("`trees` must have a list of names or null for each token")?;
        sentence = sentence.with_trees(trees).map_err(|error| error.to_string())?;
    }
    Ok(Given::Tokens(sentence))
}

fn dag(edges: &Value) -> Result<Sentence, String> {
    let edges: Option<Vec<_>> = edges.as_array().and_then(|edges| edges.iter().map(edge).collect());
    let edges =
        edges.ok_or("`edges` must be a list of [from, to, token] or [from, to, token, weight]")?;
    Sentence::from_edges(edges).map_err(|error| error.to_string())
}

fn strings(value: &Value) -> Option<Vec<&str>> {
    value.as_array()?.iter().map(Value::as_str).collect()
}

fn edge(value: &Value) -> Option<Edge> {
    let node = |value: &Value| u32::try_from(value.as_u64()?).ok();
    let [from, to, token, rest @ ..] = &value.as_array()?[..] else { return None };
    let edge = Edge::new(node(from)?, node(to)?, token.as_str()?);
    match rest {
        [] => Some(edge),
        [weight] => Some(edge.weighted(weight.as_f64()?)),
        _ => None,
    }
}
