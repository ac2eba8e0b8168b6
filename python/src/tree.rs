//! One derivation.

use std::sync::Arc;

use pyo3::prelude::*;

use crate::abstract_tree::AbstractTree;
use crate::entry::Entry;
use crate::interrupt;
use crate::node::Node;

/// One derivation. It prints as in the `trees` of `rcg parse --format json`.
#[pyclass(frozen, module = "rangeguide")]
pub struct Tree(Arc<rangeguide::Tree>);

impl Tree {
    pub fn new(tree: rangeguide::Tree) -> Self {
        Self(Arc::new(tree))
    }
}

#[pymethods]
impl Tree {
    /// The tree that a linguist would draw: for a TAG, the derived tree.
    #[getter]
    fn root(&self) -> Node {
        Node::root(&self.0, rangeguide::Tree::picture)
    }

    /// The derivation tree: a node for each clause or elementary tree.
    #[getter]
    fn derivation(&self) -> Node {
        Node::root(&self.0, rangeguide::Tree::derivation)
    }

    /// The natural logarithm of its probability, if there are weights.
    #[getter]
    fn logprob(&self) -> Option<f64> {
        self.0.logprob()
    }

    /// The unified frame and flat semantics of a grammar from XMG, as in the `frames` of JSON.
    #[getter]
    fn frame<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let text = interrupt::run(py, || Ok(self.0.frame().map(|frame| frame.to_json())))?;
        text.map(|text| py.import("json")?.call_method1("loads", (text,))).transpose()
    }

    /// A picture for a terminal.
    #[pyo3(signature = (columns=100))]
    fn draw(&self, columns: usize) -> String {
        self.0.draw(columns)
    }

    /// A picture of the root.
    fn to_svg(&self) -> String {
        self.0.picture().to_svg()
    }

    /// The same as a tree of a treebank, unless the grammar may use a word twice or pass it by.
    fn to_entry(&self) -> Option<Entry> {
        self.0.to_entry().map(Entry::new)
    }

    /// The dependencies between the words of a TAG derivation, as the word lines of CoNLL-U.
    fn to_conllu(&self) -> Option<String> {
        self.0.to_conllu()
    }

    /// The root as an `nltk.Tree`. With `positions` its leaves are numbers, which shows crossings.
    /// The labels of a feature grammar are the feature structures that NLTK's own parser gives.
    #[pyo3(signature = (*, positions=false))]
    fn to_nltk<'py>(&self, py: Python<'py>, positions: bool) -> PyResult<Bound<'py, PyAny>> {
        let tree = self.root().into_nltk(py, positions, self.logprob())?;
        if let Some(labels) = interrupt::run(py, || self.0.labels_for_nltk())? {
            py.import("rangeguide._fcfg")?.call_method1("add_labels", (&tree, labels))?;
        }
        Ok(tree)
    }

    /// The sentence for this abstract tree in a language of its GF grammar or PMCFG.
    fn linearize(&self, py: Python<'_>, language: &str) -> PyResult<String> {
        interrupt::run(py, || self.0.linearize(language))
    }

    /// The same tree to take apart or to build on, if the grammar is a GF grammar or a PMCFG.
    fn to_abstract(&self) -> Option<AbstractTree> {
        self.0.to_abstract().map(AbstractTree)
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn __repr__(&self) -> String {
        format!("<Tree {}>", self.0)
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.__str__() == other.__str__()
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        self.__str__().into_pyobject(py)?.hash()
    }

    fn _repr_svg_(&self) -> String {
        self.to_svg()
    }
}
