//! The beginning of a sentence.

use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use rangeguide::Error;

use crate::interrupt;
use crate::records::Completion;

/// The beginning of a sentence, which grows and shrinks token by token.
#[pyclass(frozen, module = "rangeguide")]
pub struct Prefix(Mutex<rangeguide::Prefix>);

impl Prefix {
    pub fn new(prefix: rangeguide::Prefix) -> Self {
        Self(Mutex::new(prefix))
    }

    /// The lock is taken without the GIL, which its holder may need in order to look for signals.
    fn with<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut rangeguide::Prefix) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        interrupt::run(py, || work(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner)))
    }
}

#[pymethods]
impl Prefix {
    /// Adds a token and returns True, if some sentence goes on with it.
    fn push(&self, py: Python<'_>, token: &str) -> PyResult<bool> {
        self.with(py, |prefix| prefix.push(token))
    }

    /// Takes the last token back, and returns it.
    fn pop(&self, py: Python<'_>) -> PyResult<Option<String>> {
        self.with(py, |prefix| Ok(prefix.pop()))
    }

    /// The tokens that may come next, in order.
    #[pyo3(signature = (starting_with=""))]
    fn next(&self, py: Python<'_>, starting_with: &str) -> PyResult<Vec<String>> {
        self.with(py, |prefix| prefix.next_starting_with(starting_with))
    }

    /// The same tokens with the most probable first, each with its function.
    #[pyo3(signature = (starting_with=""))]
    fn completions(&self, py: Python<'_>, starting_with: &str) -> PyResult<Vec<Completion>> {
        let ranked = self.with(py, |prefix| prefix.completions(starting_with))?;
        Ok(ranked.into_iter().map(Completion).collect())
    }

    /// The kinds of token that may come next but cannot be listed, such as "Int".
    #[getter]
    fn placeholders(&self, py: Python<'_>) -> PyResult<Vec<&'static str>> {
        self.with(py, |prefix| prefix.placeholders())
    }

    /// Whether the tokens so far are a whole sentence.
    #[getter]
    fn is_sentence(&self, py: Python<'_>) -> PyResult<bool> {
        self.with(py, |prefix| prefix.is_sentence())
    }

    /// The tokens so far.
    #[getter]
    fn tokens(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        self.with(py, |prefix| Ok(prefix.tokens().map(Into::into).collect()))
    }

    /// A cheap fork, as for a beam search.
    fn copy(&self, py: Python<'_>) -> PyResult<Self> {
        self.with(py, |prefix| Ok(Self::new(prefix.clone())))
    }

    fn __copy__(&self, py: Python<'_>) -> PyResult<Self> {
        self.copy(py)
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        Ok(format!("<Prefix {:?}>", self.tokens(py)?.join(" ")))
    }
}
