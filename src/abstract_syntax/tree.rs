//! Abstract trees: read from text, built, and taken apart.

use std::fmt;
use std::hash::{Hash, Hasher};

use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::model::pmcfg::notation::{self, Cause, Mistake};
use rangeguide_runtime::model::pmcfg::syntax::{Literal, Pmcfg};
use rangeguide_runtime::model::pmcfg::term::{Head, Term};
use rangeguide_runtime::model::pmcfg::types;
use rangeguide_text::diagnostics::all_nearest;

use crate::grammar::languages::InLanguage;
use crate::{Error, Grammar, Options};

/// A tree of the abstract syntax of a GF grammar or a PMCFG. It prints as in GF.
///
/// ```
/// let grammar = rangeguide::Grammar::load("reduplication")?;
/// let books = grammar.read_tree("Many (Such old book)")?;
/// assert_eq!((books.function(), books.category()), (Some("Many"), Some("NP")));
/// assert_eq!(books.linearize("Indonesian")?, "buku-buku tua");
///
/// let one = grammar.apply("One", &books.arguments())?;
/// assert_eq!(one.linearize("English")?, "an old book");
/// # Ok::<(), rangeguide::Error>(())
/// ```
#[derive(Clone)]
pub struct AbstractTree {
    pub(super) grammar: Grammar,
    pub(super) term: Term,
    /// What each linearization may take.
    pub(super) budget: Budget,
}

impl Grammar {
    /// Reads an abstract tree in GF's notation, and checks its types. `?` stands for any tree.
    pub fn read_tree(&self, text: &str) -> Result<AbstractTree, Error> {
        let chosen = self.with_abstract_syntax()?;
        let term = notation::read(text, |name| chosen.function_named(name));
        let term = term.map_err(|Mistake { column, cause }| {
            let cause = match cause {
                Cause::UnknownFunction(name) => unknown_function(chosen.pmcfg, &name),
                Cause::Malformed(cause) => cause.into(),
            };
            Error::Input(format!("column {column}: {cause}"))
        })?;
        let check = |node| types::check(&term, node, chosen.pmcfg);
        (0..term.node_count()).try_for_each(check).map_err(Error::Input)?;
        Ok(AbstractTree::new(self.clone(), term, Options::new().budget()))
    }

    /// The tree of a function with these arguments, if their categories fit.
    pub fn apply(&self, function: &str, arguments: &[AbstractTree]) -> Result<AbstractTree, Error> {
        let chosen = self.with_abstract_syntax()?;
        let number = chosen.function_named(function);
        let number =
            number.ok_or_else(|| Error::Input(unknown_function(chosen.pmcfg, function)))?;
        // A tree of another grammar numbers its functions in another way.
        let adopt = |tree: &AbstractTree| match std::ptr::eq(tree.pmcfg(), chosen.pmcfg) {
            true => Ok(tree.term.clone()),
            false => self.read_tree(&tree.to_string()).map(|read| read.term),
        };
        let arguments: Vec<Term> = arguments.iter().map(adopt).collect::<Result<_, _>>()?;
        let term = Term::applied(Head::Function(number), &arguments);
        types::check(&term, 0, chosen.pmcfg).map_err(Error::Input)?;
        Ok(AbstractTree::new(self.clone(), term, Options::new().budget()))
    }

    /// The tree of a literal, whose category is `String`, `Int` or `Float`.
    pub fn literal(&self, category: &str, text: &str) -> Result<AbstractTree, Error> {
        self.with_abstract_syntax()?;
        let fits = |kind: &Literal| kind.name() == category && kind.matches(text);
        let kind = Literal::ALL.into_iter().find(fits).ok_or_else(|| {
            Error::Input(format!("`{text}` is no literal of category {category}"))
        })?;
        let term = Term::applied(Head::Literal(kind, text.into()), []);
        Ok(AbstractTree::new(self.clone(), term, Options::new().budget()))
    }

    pub(crate) fn with_abstract_syntax(&self) -> Result<InLanguage<'_>, Error> {
        let refusal = "only a GF grammar or a PMCFG has abstract trees";
        self.pmcfg().ok_or_else(|| Error::Usage(refusal.into()))
    }
}

fn unknown_function(pmcfg: &Pmcfg, name: &str) -> String {
    let nearest = all_nearest(name, pmcfg.functions.iter().map(String::as_str));
    let hint = nearest.first().map_or(String::new(), |near| format!("; did you mean `{near}`?"));
    format!("the grammar has no function `{name}`{hint}")
}

impl AbstractTree {
    /// The grammar has to be a PMCFG.
    pub(crate) fn new(grammar: Grammar, term: Term, budget: Budget) -> Self {
        Self { grammar, term, budget }
    }

    /// The function at its root. `None` for a literal, and for `?`.
    pub fn function(&self) -> Option<&str> {
        match self.term.head(0) {
            Head::Function(function) => Some(&self.pmcfg().functions[*function as usize]),
            Head::Literal(..) | Head::Meta => None,
        }
    }

    /// Its text without quotes, if it is a literal.
    pub fn literal(&self) -> Option<&str> {
        if let Head::Literal(_, text) = self.term.head(0) { Some(text) } else { None }
    }

    /// Its category. `None` for `?`.
    pub fn category(&self) -> Option<&str> {
        types::category(self.term.head(0), self.pmcfg())
    }

    /// The subtrees under its root.
    pub fn arguments(&self) -> Vec<Self> {
        let subtree = |node| Self::new(self.grammar.clone(), self.term.subtree(node), self.budget);
        self.term.children(0).map(subtree).collect()
    }

    /// The sum over its functions of the natural logarithms of their probabilities, if the grammar
    /// has any.
    pub fn logprob(&self) -> Option<f64> {
        self.term.logprob(self.pmcfg())
    }

    /// The same tree, each of whose linearizations keeps to the limits of these options.
    #[must_use]
    pub fn within(self, options: &Options) -> Self {
        Self { budget: options.budget(), ..self }
    }

    pub(super) fn pmcfg(&self) -> &Pmcfg {
        self.grammar.pmcfg().expect("only a PMCFG makes abstract trees").pmcfg
    }
}

impl fmt::Display for AbstractTree {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        notation::write(&self.term, self.pmcfg(), out)
    }
}

impl fmt::Debug for AbstractTree {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "AbstractTree({self})")
    }
}

/// Trees are equal if they print the same, also those of two grammars.
impl PartialEq for AbstractTree {
    fn eq(&self, other: &Self) -> bool {
        self.to_string() == other.to_string()
    }
}

impl Eq for AbstractTree {}

impl Hash for AbstractTree {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.to_string().hash(state);
    }
}
