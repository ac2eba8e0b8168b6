//! A compiled grammar.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyString, PyTuple};
use rangeguide::{Error, Form, Parser};

use crate::batch::Batch;
use crate::errors::{UsageError, raise};
use crate::keywords::choose;
use crate::lazy::Lazy;

use crate::parse::Parse;
use crate::prefix::Prefix;
use crate::sentence::Input;
use crate::{interrupt, options};

/// The Python functions that a grammar calls as `&Name`.
pub type Predicates = Arc<BTreeMap<String, Py<PyAny>>>;

/// A compiled grammar. Threads can share it, and it pickles.
#[pyclass(frozen, module = "rangeguide")]
pub struct Grammar {
    pub grammar: rangeguide::Grammar,
    predicates: Predicates,
    /// Parsers keep their memory for the next sentence, if that has the same options. The key is
    /// the text of those.
    idle: Mutex<Vec<(String, Parser)>>,
}

impl Grammar {
    pub fn new(grammar: rangeguide::Grammar, predicates: Predicates) -> Self {
        Self { grammar, predicates, idle: Mutex::default() }
    }

    fn idle(&self) -> MutexGuard<'_, Vec<(String, Parser)>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[pymethods]
impl Grammar {
    /// Parses a string, a list of words or of (word, tag) tuples, a Sentence or an Entry. The
    /// options are guide, engine, estimate, beam, goal, order, features, timeout and max_memory.
    #[pyo3(signature = (sentence, **options))]
    fn parse(
        &self,
        sentence: &Bound<'_, PyAny>,
        options: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<Parse> {
        let input = Input::of(sentence, &self.grammar)?;
        let key = options.map_or(String::new(), Bound::to_string);
        let kept = self.idle().pop().filter(|(other, _)| *other == key);
        let mut parser = match kept {
            Some((_, parser)) => parser,
            None => self.grammar.parser(options::from_keywords(options)?),
        };
        let parse = interrupt::run(sentence.py(), || Ok(input.parse(&mut parser)))?;
        self.idle().push((key, parser));
        Ok(Parse::new(parse, false))
    }

    /// Parses on `jobs` threads, and yields the results in order. With `count`, they count too.
    #[pyo3(signature = (sentences, *, jobs=None, count=false, **options))]
    fn parse_many(
        &self,
        sentences: &Bound<'_, PyAny>,
        jobs: Option<isize>,
        count: bool,
        options: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<Batch> {
        if sentences.is_instance_of::<PyString>() {
            return Err(PyTypeError::new_err(
                "parse_many takes many sentences; for one, use parse",
            ));
        }
        let (options, threads) = (options::from_keywords(options)?, options::threads(jobs)?);
        Batch::start(&self.grammar, sentences.try_iter()?, &options, threads, count)
    }

    /// The empty beginning of a sentence.
    #[pyo3(signature = (**options))]
    fn prefix(&self, py: Python<'_>, options: Option<&Bound<'_, PyDict>>) -> PyResult<Prefix> {
        let options = options::from_keywords(options)?;
        interrupt::run(py, || self.grammar.parser(options).prefix()).map(Prefix::new)
    }

    /// The tokens that may follow a string or a list of tokens, in order.
    #[pyo3(signature = (prefix, **options))]
    fn complete(
        &self,
        prefix: &Bound<'_, PyAny>,
        options: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<Vec<String>> {
        let (py, options) = (prefix.py(), options::from_keywords(options)?);
        let mut parser = self.grammar.parser(options);
        let Ok(text) = prefix.extract::<&str>() else {
            let tokens: Vec<String> = prefix.extract()?;
            let next = move || next_after(&parser, tokens.iter().map(String::as_str));
            return Ok(interrupt::run(py, next)?.unwrap_or_default());
        };
        // An unfinished sentence gives the tokenizer little to go by, so it comes second.
        interrupt::run(py, || match next_after(&parser, text.split_whitespace())? {
            Some(next) => Ok(next),
            None => {
                let sentence = parser.tokenize(text);
                Ok(next_after(&parser, sentence.tokens())?.unwrap_or_default())
            }
        })
    }

    /// Random sentences without end, each a list of tokens.
    #[pyo3(signature = (seed=0, *, min_length=0, max_length=None))]
    fn generate(
        &self,
        py: Python<'_>,
        seed: u64,
        min_length: usize,
        max_length: Option<usize>,
    ) -> PyResult<Lazy> {
        let lengths = min_length..=max_length.unwrap_or(usize::MAX);
        if lengths.is_empty() {
            return Err(UsageError::new_err("min_length is above max_length"));
        }
        let generator = interrupt::run(py, || self.grammar.generator(seed))?;
        let sentences = generator.lengths(lengths);
        Ok(Lazy::new(sentences.map(|it| Ok(it?.tokens().map(String::from).collect::<Vec<_>>()))))
    }

    /// What it has learnt or has been given: natural logarithms under keys such as ("tree", "noun").
    #[getter]
    fn weights<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let weights = PyDict::new(py);
        for (key, weight) in self.grammar.weights().iter() {
            weights.set_item(PyTuple::new(py, key)?, weight)?;
        }
        Ok(weights)
    }

    /// The same grammar with these in place of its `weights`.
    fn with_weights(&self, weights: &Bound<'_, PyDict>) -> PyResult<Self> {
        let read = |(key, weight): (Bound<'_, PyAny>, Bound<'_, PyAny>)| {
            let fields = key.cast::<PyTuple>()?.iter().map(|field| field.to_string());
            Ok((fields.collect(), weight.extract()?))
        };
        let weights = weights.iter().map(read).collect::<PyResult<_>>()?;
        Ok(Self::new(self.grammar.with_weights(weights).map_err(raise)?, self.predicates.clone()))
    }

    /// Whether it has weights, written or learnt, so that its trees have a `logprob`.
    #[getter]
    fn is_weighted(&self) -> bool {
        self.grammar.is_weighted()
    }

    /// The concrete syntax that it parses, for a GF grammar or a PMCFG.
    #[getter]
    fn language(&self) -> Option<&str> {
        self.grammar.language()
    }

    /// Whether it is a TAG, so that its trees have dependencies.
    #[getter]
    fn is_tag(&self) -> bool {
        self.grammar.is_tag()
    }

    /// What the compiler found suspicious.
    #[getter]
    fn warnings(&self) -> &[String] {
        self.grammar.warnings()
    }

    /// The concrete syntaxes of a GF grammar or a PMCFG.
    #[getter]
    fn languages(&self) -> Vec<&str> {
        self.grammar.languages().collect()
    }

    /// The same GF grammar or PMCFG with another concrete syntax.
    fn in_language(&self, language: &str) -> PyResult<Self> {
        Ok(Self::new(self.grammar.in_language(language).map_err(raise)?, self.predicates.clone()))
    }

    /// The initial, guiding or cubic grammar as `.rcg` text.
    #[pyo3(signature = (form="initial"))]
    fn to_rcg(&self, py: Python<'_>, form: &str) -> PyResult<String> {
        let forms =
            [("initial", Form::Initial), ("guiding", Form::Guiding), ("cubic", Form::Cubic)];
        let form = choose("form", form, &forms)?;
        Ok(py.detach(|| self.grammar.to_rcg(form)))
    }

    /// Writes the tables. The file is replaced whole or not at all.
    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        interrupt::run(py, || self.grammar.save(path))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<impl IntoPyObject<'py> + use<'py>> {
        let options = PyDict::new(py);
        options.set_item("predicates", &*self.predicates)?;
        options.set_item("language", self.grammar.language())?;
        let tables = PyBytes::new(py, &py.detach(|| self.grammar.to_bytes()));
        Ok((py.import("rangeguide._native")?.getattr("from_bytes")?, (tables, options)))
    }

    fn __repr__(&self) -> String {
        format!("<{:?}>", self.grammar)
    }
}

/// `None` if no sentence begins with these tokens.
fn next_after<'a>(
    parser: &Parser,
    tokens: impl Iterator<Item = &'a str>,
) -> Result<Option<Vec<String>>, Error> {
    let mut prefix = parser.prefix()?;
    for token in tokens {
        if !prefix.push(token)? {
            return Ok(None);
        }
    }
    prefix.next().map(Some)
}
