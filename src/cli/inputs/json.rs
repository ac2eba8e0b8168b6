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
    let notes = Notes::of(given("tags"), given("trees"), given("scores"))?;
    let words = match field {
        ("edges", edges) => return dag(edges, notes).map(Given::Tokens),
        // What is said of each token goes by the words as they are spaced.
        ("sentence", Value::String(text)) if notes.is_empty() => {
            return Ok(Given::Text(text.clone().into()));
        }
        (_, Value::String(text)) => Sentence::new(text),
        (name, value) => strings(value)
            .map(Sentence::from_tokens)
            .ok_or(format!("`{name}` must be a string or a list of strings"))?,
    };
    let sentence = (notes.tags.into_iter().try_fold(words, Sentence::with_tags))
        .and_then(|sentence| notes.trees.into_iter().try_fold(sentence, Sentence::with_trees))
        .and_then(|sentence| notes.scores.into_iter().try_fold(sentence, Sentence::with_scores));
    sentence.map(Given::Tokens).map_err(|error| error.to_string())
}

/// A field that has something, or null, for each token or edge.
type PerToken<T> = Option<Vec<Option<T>>>;

struct Notes {
    tags: PerToken<String>,
    trees: PerToken<Vec<String>>,
    scores: PerToken<Vec<(String, f64)>>,
}

impl Notes {
    fn of(
        tags: Option<&Value>,
        trees: Option<&Value>,
        scores: Option<&Value>,
    ) -> Result<Self, String> {
        const OF_TAGS: &str = "`tags` must have a string or null for each token";
        const OF_TREES: &str = "`trees` must have a list of names or null for each token";
        const OF_SCORES: &str = "`scores` must have an object or null for each token";
        let tag = |value: &Value, _| Ok(value.as_str().ok_or(OF_TAGS)?.to_owned());
        let names = |value: &Value, _| match value {
            Value::String(name) => Ok(vec![name.clone()]),
            other => Vec::deserialize(other).map_err(|_| OF_TREES.to_owned()),
        };
        let by_name = |value: &Value, number: usize| {
            let score = |(name, score): (&String, &Value)| match score.as_f64() {
                Some(score) => Ok((name.clone(), score)),
                None => Err(format!(
                    "the score of token {number} for `{name}` is not a number: {score}"
                )),
            };
            value.as_object().ok_or(OF_SCORES)?.iter().map(score).collect()
        };
        Ok(Self {
            tags: per_token(tags, OF_TAGS, tag)?,
            trees: per_token(trees, OF_TREES, names)?,
            scores: per_token(scores, OF_SCORES, by_name)?,
        })
    }

    fn is_empty(&self) -> bool {
        self.tags.is_none() && self.trees.is_none() && self.scores.is_none()
    }
}

/// `read` is also given the number of the token.
fn per_token<T>(
    field: Option<&Value>,
    expected: &str,
    read: impl Fn(&Value, usize) -> Result<T, String>,
) -> Result<PerToken<T>, String> {
    let of_token = |(value, number): (&Value, usize)| {
        (!value.is_null()).then(|| read(value, number)).transpose()
    };
    field
        .map(|field| field.as_array().ok_or(expected)?.iter().zip(1..).map(of_token).collect())
        .transpose()
}

fn dag(edges: &Value, Notes { tags, trees, scores }: Notes) -> Result<Sentence, String> {
    fn annotated<T>(
        edges: Vec<Edge>,
        (name, notes): (&str, PerToken<T>),
        annotate: impl Fn(Edge, T) -> Edge,
    ) -> Result<Vec<Edge>, String> {
        match notes {
            None => Ok(edges),
            Some(notes) if notes.len() != edges.len() => {
                Err(format!("there are {} edges, but `{name}` has {}", edges.len(), notes.len()))
            }
            Some(notes) => Ok(edges
                .into_iter()
                .zip(notes)
                .map(|(edge, note)| note.into_iter().fold(edge, &annotate))
                .collect()),
        }
    }
    let edges: Option<Vec<_>> = edges.as_array().and_then(|edges| edges.iter().map(edge).collect());
    let edges =
        edges.ok_or("`edges` must be a list of [from, to, token] or [from, to, token, weight]")?;
    let edges = annotated(edges, ("tags", tags), Edge::with_tag)?;
    let edges = annotated(edges, ("trees", trees), Edge::with_trees)?;
    let edges = annotated(edges, ("scores", scores), Edge::with_scores)?;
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
