//! A node of a derived or a derivation tree.

use std::any::Any;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::{PyIterator, PyList, PyTuple};

/// The tree or the entry that the nodes borrow from.
type Owner = Arc<dyn Any + Send + Sync>;

/// Level by level, each with the places of its children.
type Listed<'a> = Vec<(rangeguide::Node<'a>, Range<usize>)>;

self_cell::self_cell!(
    struct Nodes {
        owner: Owner,
        #[covariant]
        dependent: Listed,
    }
);

/// A node of a tree. It is a sequence of its children, and prints with all below it, in brackets.
/// Two nodes are equal if all below them is, edge labels and positions included.
#[derive(Clone)]
#[pyclass(frozen, module = "rangeguide")]
pub struct Node {
    nodes: Arc<Nodes>,
    index: usize,
}

impl Node {
    pub fn root<T: Any + Send + Sync>(
        owner: &Arc<T>,
        root: fn(&T) -> rangeguide::Node<'_>,
    ) -> Self {
        let nodes = Nodes::new(owner.clone(), |owner| {
            list(root(owner.downcast_ref().expect("the owner has kept its type")))
        });
        Self { nodes: Arc::new(nodes), index: 0 }
    }

    pub fn into_nltk(
        self,
        py: Python<'_>,
        positions: bool,
        logprob: Option<f64>,
    ) -> PyResult<Bound<'_, PyAny>> {
        py.import("rangeguide.nltk")?.call_method1("from_node", (self, positions, logprob))
    }

    fn node(&self) -> rangeguide::Node<'_> {
        self.nodes.borrow_dependent()[self.index].0
    }

    fn at(&self, index: usize) -> Self {
        Self { nodes: self.nodes.clone(), index }
    }

    fn places_of_children(&self) -> Range<usize> {
        self.nodes.borrow_dependent()[self.index].1.clone()
    }

    /// This node and all below it, from the top down and from left to right.
    fn below(&self) -> impl Iterator<Item = Self> + use<> {
        let mut open = vec![self.clone()];
        std::iter::from_fn(move || {
            let next = open.pop()?;
            open.extend(next.children().into_iter().rev());
            Some(next)
        })
    }

    /// The words of the sentence below it, in their order.
    fn placed_words(&self) -> Vec<Self> {
        let mut words = Vec::from_iter(self.below().filter(|node| node.position().is_some()));
        words.sort_by_key(Self::position);
        words
    }

    /// What equality compares of one node.
    fn key(&self) -> impl Eq + Hash {
        let node = self.node();
        let children = self.places_of_children().len();
        (node.label(), node.edge(), node.features(), node.position(), node.is_word(), children)
    }
}

fn list(root: rangeguide::Node<'_>) -> Listed<'_> {
    let (mut listed, mut index) = (vec![(root, 0..0)], 0);
    while let Some(&(node, _)) = listed.get(index) {
        let first = listed.len();
        listed.extend(node.children().map(|child| (child, 0..0)));
        listed[index].1 = first..listed.len();
        index += 1;
    }
    listed
}

#[pymethods]
impl Node {
    /// Its category, or the word.
    #[getter]
    fn label(&self) -> &str {
        self.node().label()
    }

    /// Whether it is a word, or an empty leaf.
    #[getter]
    fn is_word(&self) -> bool {
        self.node().is_word()
    }

    /// Its final features, in a tree from `trees(show_features=True)`.
    #[getter]
    fn features(&self) -> Option<&str> {
        self.node().features()
    }

    /// The place of a word in the sentence, from 0.
    #[getter]
    fn position(&self) -> Option<usize> {
        self.node().position()
    }

    /// From left to right.
    #[getter]
    fn children(&self) -> Vec<Self> {
        self.places_of_children().map(|index| self.at(index)).collect()
    }

    /// The node above it. The root has none.
    #[getter]
    fn parent(&self) -> Option<Self> {
        // The children of the nodes follow each other in the order of their parents.
        let listed = self.nodes.borrow_dependent();
        let parent = listed.partition_point(|(_, children)| children.end <= self.index);
        (self.index > 0).then(|| self.at(parent))
    }

    /// The label of the edge above it, if its treebank has one. That of a word is on its tag.
    #[getter]
    fn edge(&self) -> Option<&str> {
        self.node().edge()
    }

    /// The words below it, in the order of the sentence.
    fn leaves(&self) -> Vec<String> {
        self.placed_words().iter().map(|word| word.label().into()).collect()
    }

    /// The places of those words in the sentence, from 0.
    #[getter]
    fn positions(&self) -> Vec<usize> {
        self.placed_words().iter().filter_map(Self::position).collect()
    }

    fn __len__(&self) -> usize {
        self.places_of_children().len()
    }

    /// A word is true too, though it has no children.
    fn __bool__(&self) -> bool {
        true
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
        PyList::new(py, self.children())?.try_iter()
    }

    /// As in NLTK, a tuple is a path of indices.
    fn __getitem__<'py>(&self, index: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let py = index.py();
        if let Ok(path) = index.cast::<PyTuple>() {
            let start = Bound::new(py, self.clone())?.into_any();
            return path.iter().try_fold(start, |node, step| node.get_item(step));
        }
        PyList::new(py, self.children())?.as_any().get_item(index).map_err(|error| {
            if !error.is_instance_of::<PyIndexError>(py) {
                return error;
            }
            PyIndexError::new_err(format!("`{}` has no child {index}", self.label()))
        })
    }

    fn __eq__(&self, other: &Self) -> bool {
        // With the numbers of children in the keys, the two end together.
        self.below().zip(other.below()).all(|(one, other)| one.key() == other.key())
    }

    fn __hash__(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.below().for_each(|node| node.key().hash(&mut hasher));
        hasher.finish()
    }

    /// A picture of it and all below it.
    fn to_svg(&self) -> String {
        self.node().to_svg()
    }

    /// The same for the LaTeX package `forest`.
    fn to_latex(&self) -> String {
        self.node().to_latex()
    }

    /// An `nltk.Tree`. With `positions` its leaves are numbers, which shows crossings.
    #[pyo3(signature = (*, positions=false))]
    fn to_nltk<'py>(&self, py: Python<'py>, positions: bool) -> PyResult<Bound<'py, PyAny>> {
        self.clone().into_nltk(py, positions, None)
    }

    fn __str__(&self) -> String {
        self.node().to_string()
    }

    fn __repr__(&self) -> String {
        format!("<Node {}>", self.node())
    }

    fn _repr_svg_(&self) -> String {
        self.to_svg()
    }
}
