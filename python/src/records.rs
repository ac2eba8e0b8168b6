//! What a GF grammar or a PMCFG tells of its functions, words and phrases.

use pyo3::prelude::*;

/// An abstract function with its type. It prints as in GF.
#[pyclass(frozen, module = "rangeguide")]
pub struct Function(pub rangeguide::Function);

#[pymethods]
impl Function {
    /// Its name.
    #[getter]
    fn name(&self) -> &str {
        &self.0.name
    }

    /// The categories of its arguments.
    #[getter]
    fn arguments(&self) -> &[String] {
        &self.0.arguments
    }

    /// The category of its trees.
    #[getter]
    fn category(&self) -> &str {
        &self.0.category
    }

    /// The natural logarithm of its probability, if the grammar has one.
    #[getter]
    fn logprob(&self) -> Option<f64> {
        self.0.logprob
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn __repr__(&self) -> String {
        format!("<Function {}>", self.0)
    }
}

/// A word form, as one field of a function without arguments.
#[pyclass(frozen, module = "rangeguide")]
pub struct Analysis(pub rangeguide::Analysis);

#[pymethods]
impl Analysis {
    /// As the grammar spells it.
    #[getter]
    fn form(&self) -> &str {
        &self.0.form
    }

    /// The lemma.
    #[getter]
    fn function(&self) -> Function {
        Function(self.0.function.clone())
    }

    /// The name of the field, such as "s Pl Nom".
    #[getter]
    fn field(&self) -> &str {
        &self.0.field
    }

    fn __repr__(&self) -> String {
        format!("<Analysis {}: {}, {}>", self.0.form, self.0.function.name, self.0.field)
    }
}

/// A token that may come next.
#[pyclass(frozen, module = "rangeguide")]
pub struct Completion(pub rangeguide::Completion);

#[pymethods]
impl Completion {
    /// Its text.
    #[getter]
    fn token(&self) -> &str {
        &self.0.token
    }

    /// That of the most probable partial tree that ends with it, for a GF grammar.
    #[getter]
    fn logprob(&self) -> Option<f64> {
        self.0.logprob
    }

    /// The function that writes it in that tree, for a GF grammar or a PMCFG.
    #[getter]
    fn function(&self) -> Option<Function> {
        self.0.function.clone().map(Function)
    }

    fn __repr__(&self) -> String {
        format!("<Completion {}>", self.0.token)
    }
}

/// A sentence with its brackets. The nodes of the tree are numbered from 0, as it prints.
#[pyclass(frozen, module = "rangeguide")]
pub struct Bracketed(pub rangeguide::Bracketed);

#[pymethods]
impl Bracketed {
    /// The sentence.
    #[getter]
    fn words(&self) -> &[String] {
        &self.0.words
    }

    /// For each word, the nodes that have written its tokens.
    #[getter]
    fn alignment(&self) -> &[Vec<usize>] {
        &self.0.alignment
    }

    /// Each before those inside it.
    #[getter]
    fn brackets(&self) -> Vec<Bracket> {
        let bracket = |given: &rangeguide::Bracket| {
            let rangeguide::Bracket { node, function, category, field, words, parent, .. } =
                given.clone();
            Bracket { node, function, category, field, words: (words.start, words.end), parent }
        };
        self.0.brackets.iter().map(bracket).collect()
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn __repr__(&self) -> String {
        format!("<Bracketed {}>", self.0)
    }
}

/// One field of one node.
#[pyclass(frozen, get_all, module = "rangeguide")]
pub struct Bracket {
    /// The number of the node.
    node: usize,
    /// The name of its function, or its literal.
    function: String,
    /// Its category.
    category: String,
    /// The name of the field.
    field: String,
    /// The start and the end of the words that it has a part in.
    words: (usize, usize),
    /// The place of the bracket around it.
    parent: Option<usize>,
}

#[pymethods]
impl Bracket {
    fn __repr__(&self) -> String {
        let (start, end) = self.words;
        format!("<Bracket {}:{} {}, words {start}..{end}>", self.category, self.node, self.field)
    }
}
