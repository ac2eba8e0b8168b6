//! Sorts the steps of a forest by what they use of the grammar and of the input. There are far fewer
//! of these uses than steps, and each is scored once.

use std::collections::BTreeMap;

use rangeguide_runtime::base::ids::{ClassId, NodeId, Position, TerminalId, TokenId};
use rangeguide_runtime::forest::passes::Label;
use rangeguide_runtime::forest::{Forest, Step};
use rangeguide_runtime::input::lattice::Lattice;
use rangeguide_runtime::input::lexer::Tuple;
use rangeguide_runtime::model::pmcfg::term::{Head, Meaning};
use rangeguide_runtime::tables::Tables;
use rangeguide_runtime::tables::plan::Part;
use rangeguide_treebank::transform::punctuation::is_punctuation;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Debug)]
pub enum Use {
    /// A rule of the plan that does not tell which clause it is a part of.
    Nothing,
    /// A clause or a function. A tree of a TAG has the tokens of its anchors.
    Rule(u32, Tuple),
    /// A node of an abstract tree that is no function, such as `?`.
    Leaf,
    Token(TerminalId, TokenId),
    /// A path of a DAG that was parsed on its own, with the score of all its edges.
    Path(f64),
}

/// For each class of trees with several anchors, the tuples of tokens that the lexer found.
pub type Tuples = BTreeMap<ClassId, Vec<Tuple>>;

/// Gives each step the number of its [`Use`] as its label.
pub struct Labeller<'a> {
    /// `None` for a PMCFG.
    tables: Option<&'a Tables>,
    forest: &'a Forest,
    tuples: &'a Tuples,
    labels: FxHashMap<Key, Label>,
    pub uses: Vec<Use>,
    /// For each node, whether it covers one punctuation mark alone. It is empty if none does.
    is_mark: Vec<bool>,
    /// For the label of a step that takes in such a mark, the width of its node.
    pub widths_at_marks: FxHashMap<Label, Position>,
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    /// With the node of the tree's first anchor.
    Rule(u32, Option<NodeId>),
    Token(TerminalId, TokenId),
    /// Another label, for a step that takes in a punctuation mark, with the width of its node.
    AtMark(Label, Position),
}

const NOTHING: Label = 0;
const LEAF: Label = 1;

impl<'a> Labeller<'a> {
    /// Each anchor of the forest has [one token](Forest::with_single_tokens).
    pub fn new(tables: Option<&'a Tables>, forest: &'a Forest, tuples: &'a Tuples) -> Self {
        let uses = vec![Use::Nothing, Use::Leaf];
        let (labels, is_mark, widths_at_marks) = Default::default();
        Self { tables, forest, tuples, labels, uses, is_mark, widths_at_marks }
    }

    /// Lets labels tell how wide a phrase each punctuation mark of a TAG's input joins.
    pub fn tell_places_of_marks(&mut self, lattice: &Lattice) {
        let marks = lattice.tokens().iter().filter(|it| is_punctuation(&it.word));
        let marks = FxHashSet::from_iter(marks.map(|mark| (mark.from, mark.to)));
        if !marks.is_empty() {
            let nodes = (0..self.forest.node_count() as u32).map(NodeId);
            let is_mark = |node| matches!(self.forest.boundaries(node), &[from, to] if marks.contains(&(from, to)));
            self.is_mark = nodes.map(is_mark).collect();
        }
    }

    /// `path_scores` has one for each root, or none if the tokens carry their own weights.
    pub fn of_roots(&mut self, path_scores: &[f64]) -> Vec<Label> {
        let label = |root: usize| {
            let Some(&score) = path_scores.get(root) else { return NOTHING };
            self.uses.push(Use::Path(score));
            self.uses.len() as Label - 1
        };
        (0..self.forest.roots().len()).map(label).collect()
    }

    #[inline]
    pub fn of_step(&mut self, node: NodeId, step: Step<'_>) -> Label {
        let label = self.of_use(node, step);
        let takes_mark = self.is_mark.get(node.index()) == Some(&false)
            && matches!(self.forest.part(node), Part::Call(_))
            && step.children.iter().any(|&child| self.is_mark[child as usize]);
        if takes_mark && let [from, .., to] = *self.forest.boundaries(node) {
            return self.label(Key::AtMark(label, to.abs_diff(from)));
        }
        label
    }

    #[inline]
    fn of_use(&mut self, node: NodeId, step: Step<'_>) -> Label {
        let key = match (self.tables, self.forest.part(node)) {
            (None, _) => match self.forest.meaning(step) {
                Meaning::Node(Head::Function(function)) => Key::Rule(*function, None),
                Meaning::Node(Head::Meta | Head::Literal(..)) => return LEAF,
                Meaning::Argument(_) => return NOTHING,
            },
            (Some(_), Part::Terminal(terminal)) => Key::Token(terminal, step.token()),
            (Some(tables), Part::Call(_)) => match tables.derived.plan.rule(step.rule()).clause() {
                None => return NOTHING,
                Some(clause) => Key::Rule(clause.0, self.first_anchor(tables, step)),
            },
        };
        self.label(key)
    }

    #[inline]
    fn label(&mut self, key: Key) -> Label {
        match self.labels.get(&key) {
            Some(&label) => label,
            None => self.add(key),
        }
    }

    /// The plan keeps a tree's first anchor for the rule that completes its clause.
    #[inline]
    fn first_anchor(&self, tables: &Tables, step: Step<'_>) -> Option<NodeId> {
        let anchors = &tables.model.lexicon()?.anchors;
        step.children.iter().map(|&child| NodeId(child)).find(|&child| {
            matches!(self.forest.part(child), Part::Terminal(terminal)
                if anchors[terminal.index()].is_some_and(|anchor| anchor.place == 0))
        })
    }

    fn add(&mut self, key: Key) -> Label {
        self.uses.push(match key {
            Key::AtMark(label, width) => {
                self.widths_at_marks.insert(self.uses.len() as Label, width);
                self.uses[label as usize].clone()
            }
            Key::Token(terminal, token) => Use::Token(terminal, token),
            Key::Rule(rule, first) => Use::Rule(
                rule,
                first.and_then(|first| self.anchors_with(first)).unwrap_or_default(),
            ),
        });
        self.labels.insert(key, self.uses.len() as Label - 1);
        self.uses.len() as Label - 1
    }

    fn anchors_with(&self, first: NodeId) -> Option<Tuple> {
        let Part::Terminal(terminal) = self.forest.part(first) else { return None };
        match self.tables?.model.lexicon()?.tied_anchor(terminal) {
            Some(anchor) => self.tuples.get(&anchor.class)?.get(self.forest.tuple(first)).cloned(),
            None => Some(self.forest.steps(first).map(Step::token).collect()),
        }
    }
}
