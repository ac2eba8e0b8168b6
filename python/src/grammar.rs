//! A compiled grammar.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyString, PyTuple};
use rangeguide::{Error, Parser};

use crate::abstract_tree::AbstractTree;
use crate::batch::Batch;
use crate::errors::{UsageError, raise};
use crate::keywords::named;
use crate::lazy::Lazy;

use crate::parse::Parse;
use crate::prefix::Prefix;
use crate::records::{Analysis, Function};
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
        let lengths = lengths(min_length, max_length)?;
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

    /// The abstract categories of a GF grammar or a PMCFG.
    #[getter]
    fn categories(&self) -> Vec<&str> {
        self.grammar.categories().collect()
    }

    /// The one that a sentence has to be.
    #[getter]
    fn start_category(&self) -> Option<&str> {
        self.grammar.start_category()
    }

    /// The abstract functions of a GF grammar or a PMCFG: all, or those of one category.
    #[pyo3(signature = (category=None))]
    fn functions(&self, category: Option<&str>) -> Vec<Function> {
        let all = self.grammar.functions();
        all.filter(|it| category.is_none_or(|name| it.category == name)).map(Function).collect()
    }

    /// The function of this name, or None.
    fn function(&self, name: &str) -> Option<Function> {
        self.grammar.function(name).map(Function)
    }

    /// Whether the grammar's language has a linearization of the function.
    fn has_linearization(&self, py: Python<'_>, function: &str) -> bool {
        py.detach(|| self.grammar.has_linearization(function))
    }

    /// Reads an abstract tree in GF's notation, and checks its types.
    fn read_tree(&self, text: &str) -> PyResult<AbstractTree> {
        self.grammar.read_tree(text).map(AbstractTree).map_err(raise)
    }

    /// The tree of a function with these arguments. A str, an int or a float is a literal.
    #[pyo3(signature = (function, *arguments))]
    fn apply(&self, function: &str, arguments: &Bound<'_, PyTuple>) -> PyResult<AbstractTree> {
        let trees = arguments.iter().map(|given| AbstractTree::argument(&self.grammar, &given));
        let trees: Vec<_> = trees.collect::<PyResult<_>>()?;
        self.grammar.apply(function, &trees).map(AbstractTree).map_err(raise)
    }

    /// The analyses of a word form in the grammar's language.
    fn analyses(&self, py: Python<'_>, form: &str) -> PyResult<Vec<Analysis>> {
        interrupt::run(py, || Ok(self.grammar.analyses(form)?.into_iter().map(Analysis).collect()))
    }

    /// Those of all its word forms, sorted by form.
    fn word_forms(&self, py: Python<'_>) -> PyResult<Vec<Analysis>> {
        interrupt::run(py, || Ok(self.grammar.word_forms()?.map(Analysis).collect()))
    }

    /// Random abstract trees without end: those of the sentences that `generate` gives.
    #[pyo3(signature = (seed=0, *, min_length=0, max_length=None))]
    fn random_trees(
        &self,
        py: Python<'_>,
        seed: u64,
        min_length: usize,
        max_length: Option<usize>,
    ) -> PyResult<Lazy> {
        let lengths = lengths(min_length, max_length)?;
        let trees = interrupt::run(py, || self.grammar.random_trees(seed, lengths))?;
        Ok(Lazy::new(trees.map(|tree| tree.map(AbstractTree))))
    }

    /// The initial, guiding or cubic grammar as `.rcg` text.
    #[pyo3(signature = (form="initial"))]
    fn to_rcg(&self, py: Python<'_>, form: &str) -> PyResult<String> {
        let form = named(form)?;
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

fn lengths(least: usize, most: Option<usize>) -> PyResult<RangeInclusive<usize>> {
    let lengths = Some(least..=most.unwrap_or(usize::MAX)).filter(|range| !range.is_empty());
    lengths.ok_or_else(|| UsageError::new_err("min_length is above max_length"))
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
