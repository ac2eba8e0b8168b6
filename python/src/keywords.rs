//! Keyword arguments, with errors that name the one at fault.

use std::str::FromStr;

use pyo3::exceptions::{PyOverflowError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::{UsageError, raise};

/// Applies each keyword to the settings. One that is `None` keeps its default.
pub fn apply<'py, T>(
    keywords: Option<&Bound<'py, PyDict>>,
    mut settings: T,
    mut set: impl FnMut(T, &str, &Bound<'py, PyAny>) -> PyResult<T>,
) -> PyResult<T> {
    for (name, value) in keywords.into_iter().flatten().filter(|(_, value)| !value.is_none()) {
        let (py, name): (_, &str) = (name.py(), name.extract()?);
        settings = set(settings, name, &value).map_err(|error| {
            let message = format!("{name}={value:?}: {}", error.value(py));
            if error.is_instance_of::<PyTypeError>(py) {
                PyTypeError::new_err(message)
            } else if error.is_instance_of::<PyOverflowError>(py) {
                UsageError::new_err(message)
            } else {
                error
            }
        })?;
    }
    Ok(settings)
}

pub fn unknown() -> PyErr {
    PyTypeError::new_err("there is no such option")
}

/// The option of the library that has this name.
pub fn named<T: FromStr<Err = rangeguide::Error>>(name: &str) -> PyResult<T> {
    name.parse().map_err(raise)
}
