//! Reading treebanks, taking grammars from them, and scoring against them.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::exceptions::PyUserWarning;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict};
use rangeguide::Error;
use rangeguide::cli::embedded::scores_as_json;
use rangeguide::treebank::{self, Extracted, Extractor, Reader, Scorer, Treebank};

use crate::entry::Entry;
use crate::errors::raise;
use crate::grammar::Grammar;
use crate::interrupt;
use crate::keywords::{self, named};
use crate::lazy::Lazy;
use crate::parse::Parse;

/// The entries of a file, a folder, or the built-in "sample" or "sample-test".
#[pyfunction]
#[pyo3(signature = (path, *, format=None, encoding=None))]
pub fn read_treebank(
    path: PathBuf,
    format: Option<&str>,
    encoding: Option<&str>,
) -> PyResult<Lazy> {
    let mut reader =
        encoding.into_iter().try_fold(Reader::new(), Reader::encoding).map_err(raise)?;
    if let Some(format) = format {
        reader = reader.format(named(format)?);
    }
    Ok(Lazy::new(entries(open(&reader, path)?).map(|entry| entry.map(Entry::new))))
}

/// Reads a weighted grammar off a treebank: a path, or entries, or `nltk.Tree`s.
#[pyfunction]
#[pyo3(signature = (treebank, **options))]
pub fn extract(
    treebank: &Bound<'_, PyAny>,
    options: Option<&Bound<'_, PyDict>>,
) -> PyResult<Grammar> {
    Extraction::new(treebank, options)?.compile(treebank.py())
}

/// What `extract` makes a grammar of, with the same arguments. It knows the names of the supertags
/// or split tags, on which a tagger can be trained.
#[pyclass(frozen, module = "rangeguide")]
pub struct Extraction(Arc<Extracted>);

#[pymethods]
impl Extraction {
    #[new]
    #[pyo3(signature = (treebank, **options))]
    fn new(treebank: &Bound<'_, PyAny>, options: Option<&Bound<'_, PyDict>>) -> PyResult<Self> {
        let (extractor, mut trees) = (extractor(options)?, as_treebank(treebank)?);
        let (extracted, warnings) = interrupt::run_apart(treebank.py(), move || {
            let extracted =
                extractor.extract(trees.by_ref().map(|entry| entry.map_err(as_input)))?;
            Ok((extracted, trees.take_warnings()))
        })?;
        warn(treebank.py(), &warnings).map(|()| Self(Arc::new(extracted)))
    }

    /// Each supertag or split tag with the number of words that had it, the most frequent first.
    #[getter]
    fn inventory<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        self.0.inventory().into_py_dict(py)
    }

    /// The supertag or split tag of each word of any tree. It need not be in the inventory.
    fn gold_tags(&self, tree: &Bound<'_, PyAny>) -> PyResult<Vec<String>> {
        self.0.gold_tags(&*as_entry(tree)?).map_err(raise)
    }

    /// The grammar, ready to parse.
    fn compile(&self, py: Python<'_>) -> PyResult<Grammar> {
        let extracted = self.0.clone();
        Ok(Grammar::new(interrupt::run_apart(py, move || extracted.compile())?, Default::default()))
    }
}

fn extractor(options: Option<&Bound<'_, PyDict>>) -> PyResult<Extractor> {
    keywords::apply(options, Extractor::new(), |extractor, name, value| {
        Ok(match name {
            "head_rules" => extractor.head_rules(value.extract::<PathBuf>()?).map_err(raise)?,
            "horizontal" => extractor.horizontal(value.extract()?),
            "vertical" => extractor.vertical(value.extract()?),
            "move_punctuation" => extractor.move_punctuation(value.extract()?),
            "split_tags" => extractor.split_tags(value.extract()?),
            "split_words" => extractor.split_words(value.extract()?),
            "edge_labels" => extractor.edge_labels(value.extract()?),
            "split_functions" => extractor.split_functions(value.extract()?),
            "tags_only" => extractor.tags_only(value.extract()?),
            "max_length" => extractor.max_length(value.extract()?),
            "supertags" => extractor.supertags(value.extract()?),
            _ => return Err(keywords::unknown()),
        })
    })
}

/// The scores of `rcg eval --format json`. Each side is a path, or entries or parses.
#[pyfunction]
#[pyo3(signature = (gold, parsed, *, params=None, max_length=None))]
pub fn score<'py>(
    gold: &Bound<'py, PyAny>,
    parsed: &Bound<'py, PyAny>,
    params: Option<PathBuf>,
    max_length: Option<usize>,
) -> PyResult<Bound<'py, PyAny>> {
    let scorer = params.into_iter().try_fold(Scorer::new(), Scorer::parameters).map_err(raise)?;
    let scorer = max_length.into_iter().fold(scorer, Scorer::max_length);
    let (py, gold, parsed) = (gold.py(), as_treebank(gold)?, as_treebank(parsed)?);
    let scores =
        interrupt::run_apart(py, move || scorer.score_with(gold, parsed, Err).map_err(as_input))?;
    warn(py, &scores.warnings)?;
    py.import("json")?.call_method1("loads", (scores_as_json(&scores),))
}

fn warn(py: Python<'_>, warnings: &[String]) -> PyResult<()> {
    let (warn, category) =
        (py.import("warnings")?.getattr("warn")?, py.get_type::<PyUserWarning>());
    warnings.iter().try_for_each(|warning| warn.call1((warning, &category)).map(drop))
}

/// A treebank that cannot be read is no fault of a grammar.
fn as_input(error: Error) -> Error {
    match error {
        Error::Grammar(message) => Error::Input(message.replacen("error: ", "", 1)),
        other => other,
    }
}

fn open(reader: &Reader, path: PathBuf) -> PyResult<Treebank> {
    reader.open(path).map_err(as_input).map_err(raise)
}

/// Its warnings become Python's, which may be set to raise.
fn entries(mut trees: Treebank) -> impl Iterator<Item = Result<treebank::Entry, Error>> + Send {
    std::iter::from_fn(move || {
        let (entry, warnings) = (trees.next(), trees.take_warnings());
        if !warnings.is_empty() {
            Python::attach(|py| warn(py, &warnings)).unwrap_or_else(interrupt::cancel_with);
        }
        entry.map(|entry| entry.map_err(as_input))
    })
}

/// Of a path, or of any mix of entries, parses and trees that print as brackets.
fn as_treebank(source: &Bound<'_, PyAny>) -> PyResult<Treebank> {
    if let Ok(path) = source.extract::<PathBuf>() {
        return open(&Reader::new(), path);
    }
    source.try_iter()?.map(|item| as_entry(&item?).map(Arc::unwrap_or_clone)).collect()
}

fn as_entry(item: &Bound<'_, PyAny>) -> PyResult<Arc<treebank::Entry>> {
    Ok(match (item.cast::<Entry>(), item.cast::<Parse>()) {
        (Ok(entry), _) => entry.get().0.clone(),
        (_, Ok(parse)) => parse.get().best_entry(item.py())?.0,
        _ => Entry::from_text(item, None)?.0,
    })
}
