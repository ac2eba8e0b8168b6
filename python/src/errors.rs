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

/// The value that `name` stands for, or an error that lists the names that `what` may have.
pub fn choose<T: Copy>(what: &str, name: &str, values: &[(&str, T)]) -> PyResult<T> {
    let found = values.iter().find(|(known, _)| *known == name);
    found.map(|&(_, value)| value).ok_or_else(|| {
        let names: Vec<&str> = values.iter().map(|(known, _)| *known).collect();
        UsageError::new_err(format!("{what} is one of {}, and not {name:?}", names.join(", ")))
    })
}
