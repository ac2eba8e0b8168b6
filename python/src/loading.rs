//! The ways to get a grammar.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};
use rangeguide::{Error, Loader};

use crate::grammar::{Grammar, Predicates};
use crate::interrupt;
use crate::keywords::{self, named};

/// Loads a source file or folder, compiled tables, a built-in name such as "english", or an
/// `nltk.CFG`. The options are format, start, language, encoding, link, empty_anchors and
/// predicates.
#[pyfunction]
#[pyo3(signature = (grammar, **options))]
pub fn load(grammar: &Bound<'_, PyAny>, options: Option<&Bound<'_, PyDict>>) -> PyResult<Grammar> {
    if grammar.hasattr("productions")? {
        return compile(grammar, options);
    }
    let path: PathBuf = grammar.extract()?;
    read(grammar.py(), options, move |loader| loader.load(path))
}

/// Compiles the text of a grammar, or an `nltk.CFG`. The options are those of `load`.
#[pyfunction]
#[pyo3(signature = (grammar, **options))]
pub fn compile(
    grammar: &Bound<'_, PyAny>,
    options: Option<&Bound<'_, PyDict>>,
) -> PyResult<Grammar> {
    let py = grammar.py();
    let text: String = match grammar.hasattr("productions")? {
        true => py.import("rangeguide.nltk")?.call_method1("to_text", (grammar,))?.extract()?,
        false => grammar.extract()?,
    };
    read(py, options, move |loader| loader.load_text(&text))
}

/// What a pickle calls.
#[pyfunction]
pub fn from_bytes(tables: Vec<u8>, options: &Bound<'_, PyDict>) -> PyResult<Grammar> {
    read(options.py(), Some(options), move |loader| loader.load_bytes(&tables))
}

fn read(
    py: Python<'_>,
    options: Option<&Bound<'_, PyDict>>,
    read: impl FnOnce(Loader) -> Result<rangeguide::Grammar, Error> + Send + 'static,
) -> PyResult<Grammar> {
    let mut predicates = Predicates::default();
    let loader = keywords::apply(options, Loader::new(), |loader, name, value| {
        Ok(match name {
            "format" => loader.format(named(value.extract()?)?),
            "weights" => loader.weights(value.extract::<PathBuf>()?),
            "start" => loader.start(value.extract()?),
            "language" => loader.language(value.extract()?),
            "encoding" => loader.encoding(value.extract()?),
            "empty_anchors" => loader.empty_anchors(value.extract()?),
            "link" => {
                let one = value.extract::<PathBuf>().map(|path| vec![path]);
                one.or_else(|_| value.extract())?.into_iter().fold(loader, Loader::link)
            }
            "predicates" => {
                predicates = Arc::new(value.extract()?);
                with_predicates(py, loader, &predicates)
            }
            _ => return Err(keywords::unknown()),
        })
    })?;
    Ok(Grammar::new(interrupt::run_apart(py, || read(loader))?, predicates))
}

fn with_predicates(py: Python<'_>, loader: Loader, predicates: &Predicates) -> Loader {
    predicates.iter().fold(loader, |loader, (name, test)| {
        let test = test.clone_ref(py);
        loader.predicate(name, move |arguments| {
            let holds = |py: Python<'_>| {
                test.call1(py, PyTuple::new(py, arguments.iter().copied())?)?.is_truthy(py)
            };
            Python::attach(holds).map_err(interrupt::cancel_with).unwrap_or(false)
        })
    })
}
