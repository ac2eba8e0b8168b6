//! Derivations as trees, in the terms of the user's grammar.

mod conllu;
mod crossing;
mod diagram;
mod drawing;
mod fcfg;
mod frame;
mod gf;
mod latex;
mod linearize;
mod phrases;
mod rcg;
mod rows;
#[cfg(feature = "cli")]
mod sheet;
mod svg;
mod tag;
mod watch;

use std::fmt;
use std::sync::OnceLock;

use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::base::ids::{ClauseId, Position};
use rangeguide_runtime::features;
use rangeguide_runtime::model::Model;
use rangeguide_runtime::model::derivation::Derivation;
use rangeguide_runtime::model::derived::TagDerivation;
use rangeguide_runtime::model::tag::ElementaryTree;
use rangeguide_runtime::tables::Tables;

use crate::grammar::Kind;
use crate::parsing::held::Share;
use crate::{Grammar, Sentence};
pub(crate) use diagram::Diagram;
pub use diagram::Node;
pub use frame::Frame;
pub(crate) use watch::Watch;
#[cfg(feature = "cli")]
pub(crate) use {conllu::field as conllu_field, drawing::printable, sheet::Sheet};

/// One derivation. It prints as its derivation tree in brackets, which no other derivation shares.
/// For a GF grammar or a PMCFG it is an abstract tree, and prints as in GF.
/// That of a treebank's grammar prints as the treebank's tree, in discbracket.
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
    /// What its parse has left of the limits.
    budget: Budget,
    /// The memory that it keeps, which counts for its parse.
    share: Share,
    watch: Watch,
    logprob: Option<f64>,
    shows_features: bool,
    derivation: OnceLock<Diagram>,
    derived: OnceLock<Diagram>,
    picture: OnceLock<Diagram>,
    #[cfg(feature = "cli")]
    plain: OnceLock<Diagram>,
}

/// The semantics or frame of one elementary tree of a derivation, as XMG wrote it.
/// [`Tree::frame`] has them all unified.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Semantics {
    /// The name of the tree.
    pub tree: String,
    /// The words that anchor it.
    pub words: Vec<String>,
    /// The XML of the tree's own semantics, then that of each entry that selects it on these words.
    pub markup: Vec<String>,
}

/// Labels tell derivations apart for programs, and are short for people.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reader {
    Program,
    Person,
}

impl Tree {
    pub(crate) fn new(
        grammar: Grammar,
        sentence: Sentence,
        steps: Derivation,
        budget: Budget,
        share: Share,
    ) -> Self {
        share.add(size_of::<Self>() + steps.bytes());
        Self {
            grammar,
            sentence,
            steps,
            budget,
            share,
            watch: Watch::default(),
            logprob: None,
            shows_features: false,
            derivation: OnceLock::new(),
            derived: OnceLock::new(),
            picture: OnceLock::new(),
            #[cfg(feature = "cli")]
            plain: OnceLock::new(),
        }
    }

    pub(crate) fn with_logprob(self, logprob: f64) -> Self {
        Self { logprob: Some(logprob), ..self }
    }

    /// Past a limit, all that is drawn or written of it is cut short. The watch tells if that was so.
    #[cfg(feature = "cli")]
    pub(crate) fn watched(self, watch: Watch) -> Self {
        Self { watch, ..self }
    }

    fn kept<'a>(&self, cell: &'a OnceLock<Diagram>, make: impl FnOnce() -> Diagram) -> &'a Diagram {
        cell.get_or_init(|| {
            let diagram = make();
            self.share.add(diagram.bytes);
            diagram
        })
    }

    /// The natural logarithm of its probability, if the grammar or the sentence has weights.
    pub fn logprob(&self) -> Option<f64> {
        self.logprob
    }

    /// The root of the derivation tree: a node for each clause, or for each elementary tree.
    pub fn derivation(&self) -> Node<'_> {
        self.kept(&self.derivation, || self.derivation_for(Reader::Program)).root()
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
                "derived tree:\n{}\n\nderivation tree:\n{}{}",
                drawing::draw(derived, columns),
                drawing::outline(&derivation),
                self.frame().map_or(String::new(), |frame| format!("\n\nframe:\n{frame}"))
            ),
            None if self.grammar.pmcfg().is_some() => {
                format!("{self}\n\n{}", drawing::draw(&derivation, columns))
            }
            None => self.draw_phrases(columns).unwrap_or_else(|| drawing::outline(&derivation)),
        }
    }

    /// The same tree, with the final features on the nodes of its picture. If they do not
    /// unify, as may be after a parse without features, there are none.
    #[must_use]
    pub fn with_features(self) -> Self {
        Self { shows_features: true, derived: OnceLock::new(), picture: OnceLock::new(), ..self }
    }

    /// The dependencies between the words of a TAG derivation, as the word lines of CoNLL-U.
    pub fn to_conllu(&self) -> Option<String> {
        Some(conllu::write(self.as_tag()?, self.sentence.lattice()))
    }

    /// Of those elementary trees that have any.
    pub fn semantics(&self) -> Vec<Semantics> {
        let (Some(view), Some(lexicon)) =
            (self.as_tag(), self.grammar.model().and_then(Model::lexicon))
        else {
            return Vec::new();
        };
        let lattice = self.sentence.lattice();
        let of_step = |(step, anchors): (usize, Vec<_>)| {
            let tree = view.tree(step)?;
            let choices = features::choices(lexicon, lattice, tree, &anchors);
            let entries = choices
                .iter()
                .map(|choice| &view.tag.features.constraints[choice.constraint as usize].semantics);
            let mut markup: Vec<String> = [&tree.semantics]
                .into_iter()
                .chain(entries)
                .filter(|text| !text.is_empty())
                .cloned()
                .collect();
            markup.dedup();
            let words = || anchors.iter().map(|&token| lattice.token(token).word.clone()).collect();
            (!markup.is_empty()).then(|| Semantics {
                tree: tree.name.clone(),
                words: words(),
                markup,
            })
        };
        view.anchors().into_iter().enumerate().filter_map(of_step).collect()
    }

    fn as_tag(&self) -> Option<TagDerivation<'_>> {
        Some(TagDerivation { tag: self.grammar.model()?.tag()?, derivation: &self.steps })
    }

    fn derivation_for(&self, reader: Reader) -> Diagram {
        let (lattice, derivation, watch) = (self.sentence.lattice(), &self.steps, &self.watch);
        match self.grammar.kind() {
            Kind::Pmcfg(chosen) => gf::abstract_tree(derivation, chosen.pmcfg, watch),
            Kind::Clauses(clauses) => match clauses.tables.model.tag() {
                Some(tag) => {
                    tag::derivation_tree(TagDerivation { tag, derivation }, lattice, reader, watch)
                }
                None => rcg::derivation_tree(self, &clauses.tables.model.grammar, reader),
            },
        }
    }

    fn derived_diagram(&self) -> Option<&Diagram> {
        let (model, view, lattice) =
            (self.grammar.model()?, self.as_tag()?, self.sentence.lattice());
        Some(self.kept(&self.derived, || {
            let solution = self
                .shows_features
                .then(|| features::solve(model, view, lattice, &self.budget).ok());
            tag::derived_tree(view, lattice, solution.flatten().as_ref(), &self.watch)
        }))
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(tree) = self.to_abstract() {
            return tree.fmt(out);
        }
        match self.grammar.is_from_treebank().then(|| self.to_entry()).flatten() {
            Some(entry) => entry.fmt(out),
            None => self.derivation().fmt(out),
        }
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
    let tag = tables.model.tag()?;
    Some(tag.tree(tag.clause(clause)?.tree))
}
