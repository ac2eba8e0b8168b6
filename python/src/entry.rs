//! One sentence of a treebank.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyList;
use rangeguide::cli::embedded::{pack_entry, unpack_entry};
use rangeguide::treebank;

use crate::errors::raise;
use crate::keywords::named;
use crate::node::Node;

/// One sentence of a treebank, from its text in any format or from an `nltk.Tree`. If the leaves of
/// that are plain numbers, as in disco-dop, `words` says what they stand for.
#[pyclass(frozen, module = "rangeguide")]
pub struct Entry(pub Arc<treebank::Entry>);

impl Entry {
    pub fn new(entry: treebank::Entry) -> Self {
        Self(Arc::new(entry))
    }
}

#[pyfunction]
pub fn unpickle_entry(packed: &str) -> PyResult<Entry> {
    unpack_entry(packed).map(Entry::new).map_err(raise)
}

/// The words without empty elements, such as the traces of the Penn Treebank.
#[pyfunction]
pub fn words_to_parse(entry: &Entry) -> Vec<String> {
    entry.0.sentence().tokens().map(String::from).collect()
}

#[pymethods]
impl Entry {
    #[new]
    #[pyo3(signature = (text, words=None))]
    pub fn from_text(text: &Bound<'_, PyAny>, words: Option<Vec<String>>) -> PyResult<Self> {
        let text = if text.is_instance_of::<PyList>() && text.hasattr("label")? {
            &text.py().import("rangeguide.nltk")?.call_method1("to_brackets", (text, words))?
        } else if words.is_some() {
            return Err(raise(rangeguide::Error::Usage("`words` goes with an nltk.Tree".into())));
        } else {
            text
        };
        text.str()?.to_str()?.parse().map(Self::new).map_err(raise)
    }

    /// What the file calls it, if anything.
    #[getter]
    fn id(&self) -> Option<&str> {
        self.0.id()
    }

    /// In the order of the sentence.
    #[getter]
    fn words(&self) -> Vec<&str> {
        self.0.words().map(|word| word.form).collect()
    }

    /// The part of speech of each word.
    #[getter]
    fn tags(&self) -> Vec<&str> {
        self.0.words().map(|word| word.tag).collect()
    }

    /// Among dependencies, the head of each word, counted from 1. That of the root is 0.
    #[getter]
    fn heads(&self) -> Vec<Option<usize>> {
        self.0.words().map(|word| word.head).collect()
    }

    /// The dependency relation of each word, or the label of the edge above it.
    #[getter]
    fn relations(&self) -> Vec<&str> {
        self.0.words().map(|word| word.relation).collect()
    }

    /// Whether it only stands in for a parse that was not found.
    #[getter]
    fn is_fallback(&self) -> bool {
        self.0.is_fallback()
    }

    /// The root of its tree.
    #[getter]
    fn root(&self) -> Node {
        Node::root(&self.0, treebank::Entry::root)
    }

    /// A picture for a terminal.
    #[pyo3(signature = (columns=100))]
    fn draw(&self, columns: usize) -> String {
        self.0.draw(columns)
    }

    /// Its lines in a file of that format, such as "export" or "conllu".
    fn write(&self, format: &str) -> PyResult<String> {
        self.0.write(named(format)?).map_err(raise)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (String,))> {
        Ok((py.import("rangeguide._native")?.getattr("unpickle_entry")?, (pack_entry(&self.0),)))
    }

    fn __eq__(&self, other: &Self) -> bool {
        pack_entry(&self.0) == pack_entry(&other.0)
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        self.__str__().into_pyobject(py)?.hash()
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn __repr__(&self) -> String {
        format!("<Entry {}>", self.0)
    }

    fn _repr_svg_(&self) -> String {
        self.0.root().to_svg()
    }
}
