//! What can be parsed.

mod array;
mod scores;

use std::num::NonZeroUsize;

use pyo3::exceptions::{PyTypeError, PyUserWarning};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString, PyTuple};
use rangeguide::{Edge, Grammar, Parser};

use crate::entry::Entry;
use crate::errors::{InputError, raise};

/// Tokens with their tags, the trees that they may anchor, or their scores; or a DAG of tokens.
///
/// `scores` is an array of natural logarithms with a row for each token and a column for each of
/// the `names`. Without names, it is a dict for each token. Each token takes its `top_k` highest
/// scores, and more only if there is no parse then.
#[pyclass(frozen, module = "rangeguide")]
pub struct Sentence(pub rangeguide::Sentence);

#[pymethods]
impl Sentence {
    #[new]
    #[pyo3(signature = (tokens, *, tags=None, trees=None, scores=None, names=None, top_k=None))]
    fn new(
        tokens: Vec<String>,
        tags: Option<Vec<Option<String>>>,
        trees: Option<Vec<Option<Vec<String>>>>,
        scores: Option<Bound<'_, PyAny>>,
        names: Option<Vec<String>>,
        top_k: Option<NonZeroUsize>,
    ) -> PyResult<Self> {
        let mut sentence = scores::on_sequence(tokens, scores.as_ref(), names, top_k)?;
        if let Some(tags) = tags {
            sentence = sentence.with_tags(tags).map_err(raise)?;
        }
        if let Some(trees) = trees {
            sentence = sentence.with_trees(trees).map_err(raise)?;
        }
        Ok(Self(sentence))
    }

    /// Sentences for `parse_many`. `scores` is one array with padding after the last token of each
    /// sentence, or a list with an array for each.
    #[staticmethod]
    #[pyo3(signature = (sentences, scores, names, *, top_k=None))]
    fn batch(
        sentences: Vec<Vec<String>>,
        scores: &Bound<'_, PyAny>,
        names: Vec<String>,
        top_k: Option<NonZeroUsize>,
    ) -> PyResult<Vec<Self>> {
        Ok(scores::on_batch(sentences, scores, names, top_k)?.into_iter().map(Self).collect())
    }

    /// A DAG, as in "Mary ( sleeps | sees John )".
    #[staticmethod]
    fn from_lattice(notation: &str) -> PyResult<Self> {
        rangeguide::Sentence::from_lattice(notation).map(Self).map_err(raise)
    }

    /// A DAG of (from, to, token) or (from, to, token, weight). The other arguments are those of a
    /// sequence, with an entry or a row for each edge.
    #[staticmethod]
    #[pyo3(signature = (edges, *, tags=None, trees=None, scores=None, names=None, top_k=None))]
    fn from_edges(
        edges: &Bound<'_, PyAny>,
        tags: Option<Vec<Option<String>>>,
        trees: Option<Vec<Option<Vec<String>>>>,
        scores: Option<Bound<'_, PyAny>>,
        names: Option<Vec<String>>,
        top_k: Option<NonZeroUsize>,
    ) -> PyResult<Self> {
        let edges = edges.try_iter()?.map(|fields| edge(&fields?)).collect::<PyResult<Vec<_>>>()?;
        let scores = scores::lists(scores.as_ref(), edges.len(), names.as_deref(), top_k)?;
        let edges = annotated(edges, ("tags", tags), Edge::with_tag)?;
        let edges = annotated(edges, ("trees", trees), Edge::with_trees)?;
        let edges = annotated(edges, ("scores", scores), Edge::with_scores)?;
        let dag = rangeguide::Sentence::from_edges(edges).map_err(raise)?;
        Ok(Self(top_k.into_iter().fold(dag, rangeguide::Sentence::with_top_k)))
    }

    /// Its words, or those on all edges of a DAG.
    #[getter]
    fn tokens(&self) -> Vec<&str> {
        self.0.tokens().collect()
    }

    fn __repr__(&self) -> String {
        format!("<Sentence {:?}>", self.tokens().join(" "))
    }
}

fn annotated<T>(
    edges: Vec<Edge>,
    (name, notes): (&str, Option<Vec<Option<T>>>),
    annotate: impl Fn(Edge, T) -> Edge,
) -> PyResult<Vec<Edge>> {
    let Some(notes) = notes else { return Ok(edges) };
    if notes.len() != edges.len() {
        return Err(InputError::new_err(format!(
            "there are {} edges, but {} {name}",
            edges.len(),
            notes.len()
        )));
    }
    Ok(edges
        .into_iter()
        .zip(notes)
        .map(|(edge, note)| note.into_iter().fold(edge, &annotate))
        .collect())
}

/// What comes from JSON has lists in place of tuples.
fn as_tuple<'py>(fields: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    fields.py().get_type::<PyTuple>().call1((fields,))
}

fn edge(fields: &Bound<'_, PyAny>) -> PyResult<Edge> {
    let fields = as_tuple(fields)?;
    if fields.len()? == 4 {
        let (from, to, token, weight): (_, _, String, _) = fields.extract()?;
        return Ok(Edge::new(from, to, token).weighted(weight));
    }
    let (from, to, token): (_, _, String) = fields.extract()?;
    Ok(Edge::new(from, to, token))
}

/// Which tokens a text has depends on the grammar, so it is left to the parser.
pub enum Input {
    Text(String),
    Tokens(rangeguide::Sentence),
}

impl Input {
    /// A tag that the grammar does not know gives a warning.
    pub fn of(object: &Bound<'_, PyAny>, grammar: &Grammar) -> PyResult<Self> {
        let (input, py) = (Self::read(object, grammar)?, object.py());
        if let Self::Tokens(sentence) = &input {
            for tag in grammar.unknown_tags(sentence) {
                let message =
                    (format!("the grammar has no tag {tag:?}"), py.get_type::<PyUserWarning>());
                py.import("warnings")?.call_method1("warn", message)?;
            }
        }
        Ok(input)
    }

    fn read(object: &Bound<'_, PyAny>, grammar: &Grammar) -> PyResult<Self> {
        // A lone surrogate from a badly decoded file becomes an unknown word, and ends no batch.
        if let Ok(text) = object.cast::<PyString>() {
            return Ok(Self::Text(text.to_string_lossy().into()));
        }
        if let Ok(sentence) = object.cast::<Sentence>() {
            return Ok(Self::Tokens(sentence.get().0.clone()));
        }
        if let Ok(entry) = object.cast::<Entry>() {
            return Ok(Self::Tokens(grammar.sentence_of(&entry.get().0)));
        }
        let wrong = || {
            let expected =
                "a string, a list of words or of (word, tag) tuples, a Sentence or an Entry";
            PyTypeError::new_err(format!("a sentence is {expected}, and not {object:?}"))
        };
        if object.is_instance_of::<PyDict>() {
            return Err(wrong());
        }
        let (mut words, mut tags) = (Vec::new(), Vec::new());
        for token in object.try_iter().map_err(|_| wrong())? {
            let token = token?;
            let (word, tag) = match token.cast::<PyString>() {
                Ok(word) => (word.to_string_lossy().into(), None),
                Err(_) => as_tuple(&token).and_then(|pair| pair.extract()).map_err(|_| wrong())?,
            };
            words.push(word);
            tags.push(tag);
        }
        let tags = tags.iter().any(Option::is_some).then_some(tags);
        Ok(Self::Tokens(Sentence::new(words, tags, None, None, None, None)?.0))
    }

    pub fn parse(&self, parser: &mut Parser) -> rangeguide::Parse {
        match self {
            Self::Text(text) => parser.parse_text(text),
            Self::Tokens(sentence) => parser.parse(sentence),
        }
    }
}
