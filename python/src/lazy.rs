//! A Python iterator over any iterator of the library.

use std::sync::{Mutex, PoisonError};

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use rangeguide::Error;

use crate::interrupt;

type Step = dyn Fn(Python<'_>) -> PyResult<Option<Py<PyAny>>> + Send + Sync;

#[pyclass(frozen, name = "Iterator", module = "rangeguide._native")]
pub struct Lazy(Box<Step>);

impl Lazy {
    /// Each item is made without the GIL.
    pub fn new<T: for<'py> IntoPyObject<'py> + Send>(
        items: impl Iterator<Item = Result<T, Error>> + Send + 'static,
    ) -> Self {
        let items = Mutex::new(items);
        Self(Box::new(move |py| {
            let next = || items.lock().unwrap_or_else(PoisonError::into_inner).next().transpose();
            interrupt::run(py, next)?.map(|item| item.into_py_any(py)).transpose()
        }))
    }
}

#[pymethods]
impl Lazy {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__(&self, py: Python<'_>) -> PyResult<Option<Py<PyAny>>> {
        // `list` runs no Python code between two items, so nobody else would look.
        py.check_signals()?;
        self.0(py)
    }
}
