//! A node of a derived or a derivation tree.

use std::any::Any;
use std::ops::Range;
use std::sync::Arc;

use pyo3::prelude::*;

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

/// A node of a tree. It prints with all below it, in brackets.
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
        let places = self.nodes.borrow_dependent()[self.index].1.clone();
        places.map(|index| Self { nodes: self.nodes.clone(), index }).collect()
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
