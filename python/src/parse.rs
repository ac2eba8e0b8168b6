//! The result for one sentence.

use std::sync::{Arc, OnceLock};

use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyBytes, PyDict, PyFloat, PyInt, PyTuple};
use rangeguide::{Count, Error, Marginals};

use crate::entry::Entry;
use crate::interrupt;
use crate::keywords::named;
use crate::lazy::Lazy;
use crate::tree::Tree;

/// The result for one sentence. It is true if the sentence was accepted.
#[pyclass(frozen, module = "rangeguide")]
pub struct Parse {
    parse: Arc<rangeguide::Parse>,
    count: OnceLock<Count>,
}

impl Parse {
    /// If it `counts` now, that is done on the thread that parsed.
    pub fn new(parse: rangeguide::Parse, counts: bool) -> Self {
        let count = counts.then(|| parse.count().ok()).flatten();
        Self { parse: Arc::new(parse), count: count.map_or_else(OnceLock::new, OnceLock::from) }
    }

    fn walk(
        &self,
        show_features: bool,
        trees: impl FnOnce(&rangeguide::Parse) -> TreesOf<'_>,
    ) -> Lazy {
        let shown =
            move |tree: rangeguide::Tree| if show_features { tree.with_features() } else { tree };
        Lazy::new(Walk::new(self.parse.clone(), |parse| {
            Box::new(trees(parse).map(move |tree| tree.map(shown)))
        }))
    }
}

#[pymethods]
impl Parse {
    /// Whether the sentence has a derivation.
    #[getter]
    fn accepted(&self) -> bool {
        self.parse.is_accepted()
    }

    /// "accepted", "rejected", "limit" or "error".
    #[getter]
    fn status(&self) -> String {
        self.parse.status().to_string()
    }

    /// Why it was not accepted, or which limit has left its first tree unproven.
    #[getter]
    fn message(&self) -> Option<String> {
        self.parse.message()
    }

    /// What was parsed, after a text was split.
    #[getter]
    fn tokens(&self) -> Vec<&str> {
        self.parse.sentence().tokens().collect()
    }

    /// The natural logarithm of the best derivation's probability, if there are weights.
    #[getter]
    fn logprob(&self) -> Option<f64> {
        self.parse.logprob()
    }

    /// Whether the first tree is known to be the best, which a limit or a beam may leave open.
    #[getter]
    fn proven_best(&self) -> bool {
        self.parse.is_proven_best()
    }

    /// The time of the lexer, the guide and the engine, and the total.
    #[getter]
    fn seconds<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let rangeguide::Statistics { lexer, guide, engine, features, total, .. } =
            self.parse.statistics();
        [("lexer", lexer), ("guide", guide), ("engine", engine + features), ("total", total)]
            .map(|(name, time)| (name, time.as_secs_f64()))
            .into_py_dict(py)
    }

    /// The exact number of derivations, or `math.inf`.
    fn count<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        if self.count.get().is_none() {
            let _ = self.count.set(interrupt::run(py, || self.parse.count())?);
        }
        let Some(Count::Finite(count)) = self.count.get() else {
            return Ok(PyFloat::new(py, f64::INFINITY).into_any());
        };
        let bytes = PyBytes::new(py, &count.to_bytes_le());
        py.get_type::<PyInt>().call_method1("from_bytes", (bytes, "little"))
    }

    /// The natural logarithm of the sum over all derivations.
    fn inside(&self, py: Python<'_>) -> PyResult<f64> {
        interrupt::run(py, || self.parse.inside())
    }

    /// "spans" has the probability of each (label, ranges), "words" those of each word's trees or
    /// tags, and "rules" how often each clause, tree or function is expected.
    fn marginals<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let Marginals { spans, words, rules, .. } = interrupt::run(py, || self.parse.marginals())?;
        let (all, by_span) = (PyDict::new(py), PyDict::new(py));
        for span in spans {
            let ranges =
                PyTuple::new(py, span.ranges.iter().map(|range| (range.start, range.end)))?;
            by_span.set_item((span.label, ranges), span.probability)?;
        }
        let words = words.into_iter().map(|shares| shares.into_py_dict(py));
        all.set_item("spans", by_span)?;
        all.set_item("words", words.collect::<PyResult<Vec<_>>>()?)?;
        all.set_item("rules", rules.into_py_dict(py)?)?;
        Ok(all)
    }

    /// Distinct derivations, best first, each made on demand. With `skip_repeats`, a treebank's tree
    /// comes once, however many derivations give it.
    #[pyo3(signature = (*, show_features=false, skip_repeats=false))]
    fn trees(&self, show_features: bool, skip_repeats: bool) -> Lazy {
        self.walk(show_features, |parse| match skip_repeats {
            true => Box::new(parse.distinct_trees()),
            false => Box::new(parse.trees()),
        })
    }

    /// Trees without end, each drawn by its probability.
    #[pyo3(signature = (seed=0, *, show_features=false))]
    fn samples(&self, seed: u64, show_features: bool) -> Lazy {
        self.walk(show_features, |parse| Box::new(parse.samples(seed)))
    }

    /// The first tree as a treebank has it, or else a fallback, which may hold partial parses.
    pub fn best_entry(&self, py: Python<'_>) -> PyResult<Entry> {
        interrupt::run(py, || Ok(Entry::new(self.parse.best_entry())))
    }

    /// The whole forest as "json", "dot" or "rcg".
    #[pyo3(signature = (format="json"))]
    fn forest(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        let format = named(format)?;
        interrupt::run(py, || self.parse.export(format))
    }

    fn __bool__(&self) -> bool {
        self.accepted()
    }

    fn __repr__(&self) -> String {
        let cause = self.message().map_or(String::new(), |cause| format!(": {cause}"));
        format!("<Parse {}{cause}>", self.status())
    }

    /// Jupyter shows the text instead if there is no tree.
    fn _repr_svg_(&self, py: Python<'_>) -> PyResult<Option<String>> {
        interrupt::run(py, || {
            Ok(self.parse.trees().flatten().next().map(|tree| tree.picture().to_svg()))
        })
    }
}

type TreesOf<'a> = Box<dyn Iterator<Item = Result<rangeguide::Tree, Error>> + Send + 'a>;

self_cell::self_cell!(
    struct Walk {
        owner: Arc<rangeguide::Parse>,
        #[covariant]
        dependent: TreesOf,
    }
);

impl Iterator for Walk {
    type Item = Result<Tree, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.with_dependent_mut(|_, trees| trees.next())?.map(Tree::new))
    }
}
