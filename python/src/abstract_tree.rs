//! The abstract trees of a GF grammar or a PMCFG.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat, PyInt, PyString};
use rangeguide::Error;

use crate::errors::raise;
use crate::records::Bracketed;
use crate::{interrupt, options};

/// A tree of the abstract syntax of a GF grammar or a PMCFG. It prints as in GF.
#[pyclass(frozen, eq, hash, module = "rangeguide")]
#[derive(PartialEq, Hash)]
pub struct AbstractTree(pub rangeguide::AbstractTree);

impl AbstractTree {
    /// The argument of a function: a tree, or a string or number for a literal.
    pub fn argument(
        grammar: &rangeguide::Grammar,
        given: &Bound<'_, PyAny>,
    ) -> PyResult<rangeguide::AbstractTree> {
        let category = if let Ok(tree) = given.cast::<Self>() {
            return Ok(tree.get().0.clone());
        } else if given.is_instance_of::<PyString>() {
            "String"
        } else if given.is_instance_of::<PyInt>() {
            "Int"
        } else if given.is_instance_of::<PyFloat>() {
            "Float"
        } else {
            return Err(PyTypeError::new_err(
                "an argument is an AbstractTree, a str, an int or a float",
            ));
        };
        grammar.literal(category, &given.to_string()).map_err(raise)
    }

    /// The options that matter are `timeout` and `max_memory`.
    fn run<T: Send>(
        &self,
        py: Python<'_>,
        options: Option<&Bound<'_, PyDict>>,
        work: impl FnOnce(rangeguide::AbstractTree) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let tree = self.0.clone().within(&options::from_keywords(options)?);
        interrupt::run(py, || work(tree))
    }
}

#[pymethods]
impl AbstractTree {
    /// The name of the function at its root. None for a literal, and for `?`.
    #[getter]
    fn function(&self) -> Option<&str> {
        self.0.function()
    }

    /// Its text without quotes, if it is a literal.
    #[getter]
    fn literal(&self) -> Option<&str> {
        self.0.literal()
    }

    /// Its category. None for `?`.
    #[getter]
    fn category(&self) -> Option<&str> {
        self.0.category()
    }

    /// The subtrees under its root.
    #[getter]
    fn arguments(&self) -> Vec<Self> {
        self.0.arguments().into_iter().map(Self).collect()
    }

    /// The natural logarithm of its probability, if the grammar has probabilities.
    #[getter]
    fn logprob(&self) -> Option<f64> {
        self.0.logprob()
    }

    /// Its sentence in a language. Raises InputError if that lacks a function or a form for it.
    #[pyo3(signature = (language, **options))]
    fn linearize(
        &self,
        py: Python<'_>,
        language: &str,
        options: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<String> {
        self.run(py, options, |tree| tree.linearize(language))
    }

    /// Its distinct sentences by free variation: all, or the first `most`.
    #[pyo3(signature = (language, most=None, **options))]
    fn variants(
        &self,
        py: Python<'_>,
        language: &str,
        most: Option<usize>,
        options: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<Vec<String>> {
        self.run(py, options, |tree| tree.variants(language, most.unwrap_or(usize::MAX)))
    }

    /// Its inflection table: the text of each field, or None where the form does not exist.
    #[pyo3(signature = (language, **options))]
    fn table<'py>(
        &self,
        py: Python<'py>,
        language: &str,
        options: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let rows = self.run(py, options, |tree| tree.table(language))?;
        pyo3::types::IntoPyDict::into_py_dict(rows, py)
    }

    /// Its sentence, with the phrase that each node has written.
    #[pyo3(signature = (language, **options))]
    fn bracketed(
        &self,
        py: Python<'_>,
        language: &str,
        options: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<Bracketed> {
        self.run(py, options, |tree| tree.bracketed(language)).map(Bracketed)
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn __repr__(&self) -> String {
        format!("<AbstractTree {}>", self.0)
    }
}
