//! Derivations as trees, in the terms of the user's grammar.

mod diagram;
mod drawing;
mod rcg;
mod tag;

use std::fmt;
use std::sync::OnceLock;

use rangeguide_runtime::derivation::Derivation;
use rangeguide_runtime::ids::{ClauseId, Position};
use rangeguide_runtime::tables::Tables;
use rangeguide_runtime::tables::tag::ElementaryTree;

use crate::{Grammar, Sentence};
use diagram::Diagram;
pub use diagram::Node;

/// One derivation. It prints as its derivation tree in brackets, which no other derivation shares.
///
/// ```
/// let parse = rangeguide::Grammar::load("english")?.parse("Mary sleeps");
/// let tree = parse.trees().next().unwrap()?;
/// assert_eq!(tree.to_string(), "(intransitive[sleeps/2] (name[Mary/1]@1))");
/// assert_eq!(tree.derived().unwrap().to_string(), "(S (NP (N Mary)) (VP (V sleeps)))");
/// # Ok::<(), rangeguide::Error>(())
/// ```
pub struct Tree {
    grammar: Grammar,
    sentence: Sentence,
    steps: Derivation,
    derivation: OnceLock<Diagram>,
    derived: OnceLock<Diagram>,
}

/// Labels tell derivations apart for programs, and are short for people.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reader {
    Program,
    Person,
}

impl Tree {
    pub(crate) fn new(grammar: Grammar, sentence: Sentence, steps: Derivation) -> Self {
        Self { grammar, sentence, steps, derivation: OnceLock::new(), derived: OnceLock::new() }
    }

    /// The root of the derivation tree: a node for each clause, or for each elementary tree.
    pub fn derivation(&self) -> Node<'_> {
        self.derivation.get_or_init(|| self.derivation_for(Reader::Program)).root()
    }

    /// The root of the derived tree, if the grammar is a TAG.
    pub fn derived(&self) -> Option<Node<'_>> {
        Some(self.derived_diagram()?.root())
    }

    /// A picture for a terminal of so many columns. For a TAG it has the derived tree, and then the
    /// derivation tree.
    pub fn draw(&self, columns: usize) -> String {
        let derivation = self.derivation_for(Reader::Person);
        match self.derived_diagram() {
            Some(derived) => format!(
                "derived tree:\n{}\n\nderivation tree:\n{}",
                drawing::draw(derived, columns),
                drawing::outline(&derivation)
            ),
            None if rcg::is_context_free(self) => drawing::draw(&derivation, columns),
            None => drawing::outline(&derivation),
        }
    }

    fn derivation_for(&self, reader: Reader) -> Diagram {
        match tag::View::of(self) {
            Some(view) => view.derivation_tree(reader),
            None => rcg::derivation_tree(self, reader),
        }
    }

    fn derived_diagram(&self) -> Option<&Diagram> {
        let view = tag::View::of(self)?;
        Some(self.derived.get_or_init(|| view.derived_tree()))
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.derivation().fmt(out)
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Tree({self})")
    }
}

/// Such as `0..2, 4..6`.
pub(crate) fn ranges(boundaries: &[Position], separator: &str) -> String {
    boundaries
        .chunks(2)
        .map(|range| format!("{}..{}", range[0], range[1]))
        .collect::<Vec<_>>()
        .join(separator)
}

pub(crate) fn tree_of_clause(tables: &Tables, clause: ClauseId) -> Option<&ElementaryTree> {
    let tag = tables.model.tag.as_ref()?;
    Some(&tag.trees[tag.clause_trees[clause.index()]? as usize])
}
