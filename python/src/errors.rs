//! The library's errors as the exceptions of `rangeguide.errors`.

use pyo3::prelude::*;

pyo3::import_exception!(rangeguide.errors, Error);
pyo3::import_exception!(rangeguide.errors, GrammarError);
pyo3::import_exception!(rangeguide.errors, InputError);
pyo3::import_exception!(rangeguide.errors, LimitError);
pyo3::import_exception!(rangeguide.errors, UsageError);

pub fn raise(error: rangeguide::Error) -> PyErr {
    match error {
        rangeguide::Error::Grammar(message) => GrammarError::new_err(message),
        rangeguide::Error::Input(message) => InputError::new_err(message),
        rangeguide::Error::Limit(message) => LimitError::new_err(message),
        rangeguide::Error::Usage(message) => {
            UsageError::new_err(message.replace("`Goal::Forest`", "goal=\"forest\""))
        }
        other => Error::new_err(other.to_string()),
    }
}
