//! One example, parsed once and kept in the form that the rounds need.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use rangeguide_runtime::base::budget::{Budget, Limit};
use rangeguide_runtime::base::ids::{NodeId, TokenId};
use rangeguide_runtime::base::jagged::Jagged;
use rangeguide_runtime::forest::Step;
use rangeguide_runtime::forest::passes::{Graph, Inside};
use rangeguide_runtime::input::lattice::Lattice;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::agreement::Gold;
use super::features::Features;
use crate::parsing::packed::Packed;
use crate::scoring::clues::Clue;
use crate::scoring::scorer::Parts;
use crate::scoring::subjects::Subject;
use crate::scoring::uses::Labeller;
use crate::treebank::Entry;
use crate::{Error, Grammar, Sentence};

/// Something to learn from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Example {
    /// A sentence as people type it.
    Text(String),
    /// Tokens or a DAG. Its tags, trees and scores hold as they do in any parse.
    Sentence(Sentence),
    /// A sentence with its tags, and with its heads or brackets if it has any.
    Tree(Box<Entry>),
}

/// All lists but the last have an entry for each label of the graph.
pub struct Lesson {
    pub graph: Graph,
    pub words: usize,
    /// The scores that are not learnt.
    given: Vec<f64>,
    /// How well it agrees with the example's tree.
    pub gains: Vec<f32>,
    pub complexities: Vec<u64>,
    /// As places in [`Self::numbers`].
    features: Jagged<u32>,
    /// The number that each of its features has in the corpus.
    pub numbers: Vec<u32>,
}

impl Lesson {
    /// The numbers of the features are left to the caller, who is given the features themselves.
    pub fn new(
        grammar: &Grammar,
        (packed, lattice): (&Packed, &Lattice),
        gold: Option<&Gold<'_>>,
        budget: &Budget,
    ) -> Result<(Self, Features), Limit> {
        let split = packed.split(grammar, lattice, budget)?;
        let forest = split.as_ref().unwrap_or(&packed.forest);
        let mut labeller = Labeller::new(grammar.tables(), forest, &packed.tuples);
        // A label here is a use, with how well the node that has it agrees.
        let mut labels = IndexSet::<(u32, i32), FxBuildHasher>::default();
        let mut roots = labeller.of_roots(&packed.path_scores);
        roots.iter_mut().for_each(|root| *root = labels.insert_full((*root, 0)).0 as u32);
        let mut known = FxHashMap::default();
        let mut of_node = |node: NodeId| {
            let (gold, tables) = gold.zip(grammar.tables())?;
            let item = (forest.part(node).call()?, forest.boundaries(node));
            Some(*known.entry(item).or_insert_with(|| gold.of_item(tables, item.0, item.1)))
        };
        let gains: Vec<i32> =
            (0..forest.node_count()).map(|node| of_node(NodeId::new(node)).unwrap_or(0)).collect();
        let label = |node: NodeId, step: Step<'_>| {
            labels.insert_full((labeller.of_step(node, step), gains[node.index()])).0 as u32
        };
        let graph = forest.graph(label, &roots, budget)?;
        // Weights that are no probabilities could make the sum over a cycle diverge.
        let graph = if gold.is_some() { graph.without_cycles() } else { graph };
        let mut scorer = grammar.scorer(lattice, packed.path_scores.is_empty());
        let parts = labels
            .into_iter()
            .map(|(used, gain)| (scorer.parts(&labeller.uses[used as usize]), gain));
        Ok(Self::of_labels(graph, parts, (grammar, lattice), gold))
    }

    /// What a tree teaches a TAG without a forest: the category of each word, among those that the
    /// lexicon gives it. `None` if no word has a choice.
    pub fn of_words(
        grammar: &Grammar,
        lattice: &Lattice,
        gold: &Gold<'_>,
    ) -> Option<(Self, Features)> {
        let lexicon = grammar.model()?.lexicon()?;
        let (mut options, mut parts) = (Vec::new(), vec![(Parts::default(), 0)]);
        for (token, id) in lattice.tokens().iter().zip((0..).map(TokenId)) {
            let mut origins = BTreeMap::new();
            for reading in lexicon.readings_for(token).filter(|reading| reading.leads) {
                for category in
                    lexicon.preterminals(reading, None).filter_map(|it| lexicon.category(it))
                {
                    let origin = origins.entry(category).or_insert(reading.origin);
                    *origin = reading.origin.min(*origin);
                }
            }
            if origins.len() > 1 {
                options.push(origins.len());
                parts.extend(origins.into_iter().map(|(category, origin)| {
                    let mut parts = Parts::default();
                    parts.add_anchor(id, category, origin);
                    (parts, 0)
                }));
            }
        }
        let graph = Graph::of_choices(&options);
        (!options.is_empty()).then(|| Self::of_labels(graph, parts, (grammar, lattice), Some(gold)))
    }

    /// Each label is given as its parts, and the gain of the node that has it.
    fn of_labels(
        graph: Graph,
        labels: impl IntoIterator<Item = (Parts, i32)>,
        (grammar, lattice): (&Grammar, &Lattice),
        gold: Option<&Gold<'_>>,
    ) -> (Self, Features) {
        let words = lattice.path_between(0, lattice.end()).len().max(1);
        let (given, gains, complexities, features, numbers) = Default::default();
        let mut lesson = Self { graph, words, given, gains, complexities, features, numbers };
        let (features, values) = Default::default();
        let mut reader = FeatureReader { grammar, lattice, features, values };
        for (parts, of_node) in labels {
            let of_anchors = gold.map_or(0, |gold| agreement_of_anchors(grammar, gold, &parts));
            lesson.gains.push((of_node + of_anchors) as f32);
            lesson.given.push(parts.given);
            lesson.complexities.push(parts.complexity);
            lesson.features.push(match gold {
                Some(_) => reader.log_linear(&parts),
                None => reader.generative(&parts),
            });
        }
        (lesson, reader.features)
    }

    pub fn bytes(&self) -> usize {
        self.graph.bytes()
            + 24 * self.given.len()
            + 4 * (self.features.items().len() + self.numbers.len())
    }

    /// The score of each label, under a weight for each feature of the corpus.
    pub fn scores(&self, weights: &[f64]) -> Vec<f64> {
        let weights: Vec<f64> =
            self.numbers.iter().map(|&number| weights[number as usize]).collect();
        let score = |(features, given): (&[u32], &f64)| {
            features.iter().fold(*given, |sum, &feature| sum + weights[feature as usize])
        };
        self.features.iter().zip(&self.given).map(score).collect()
    }

    /// `None` if the scores give the sentence no probability, or one without a limit.
    pub fn inside(&self, scores: Vec<f64>, budget: &Budget) -> Result<Option<Inside>, Error> {
        let inside = unless_undefined(Inside::new(&self.graph, scores, budget))?;
        Ok(inside.filter(|inside| inside.total().is_finite()))
    }

    /// How often each of its features is expected, in the order of [`Self::numbers`].
    pub fn expected(&self, scores: Vec<f64>, budget: &Budget) -> Result<Option<Vec<f64>>, Error> {
        let Some(inside) = self.inside(scores, budget)? else { return Ok(None) };
        let Some(expected) = unless_undefined(inside.expected(&self.graph, budget))? else {
            return Ok(None);
        };
        let mut counts = vec![0.0; self.numbers.len()];
        for (features, count) in self.features.iter().zip(expected.of_labels) {
            features.iter().for_each(|&feature| counts[feature as usize] += count);
        }
        Ok(Some(counts))
    }
}

fn unless_undefined<T>(
    result: Result<T, rangeguide_runtime::forest::passes::Failure>,
) -> Result<Option<T>, Error> {
    match result.map_err(Error::from_pass) {
        Err(limit @ Error::Limit(_)) => Err(limit),
        other => Ok(other.ok()),
    }
}

fn agreement_of_anchors(grammar: &Grammar, gold: &Gold<'_>, parts: &Parts) -> i32 {
    let Some(lexicon) = grammar.model().and_then(|model| model.lexicon()) else { return 0 };
    let of_anchor = |&(subject, token): &(Subject, TokenId)| match subject {
        Subject::Category(category) => gold.of_anchor(lexicon, token, category),
        _ => 0,
    };
    parts.on_tokens.iter().map(of_anchor).sum()
}

/// Numbers the features of one sentence.
struct FeatureReader<'a> {
    grammar: &'a Grammar,
    lattice: &'a Lattice,
    features: Features,
    values: FxHashMap<(Clue, TokenId), Option<u32>>,
}

impl FeatureReader<'_> {
    fn conditional(&mut self, subject: Subject, clue: Clue, token: TokenId) -> Option<u32> {
        let Self { grammar, lattice, features, values } = self;
        let read = || {
            clue.value(grammar.model(), lattice, token).map(|value| features.value_number(value))
        };
        let value = (*values.entry((clue, token)).or_insert_with(read))?;
        Some(features.number((subject, Some((clue, value)))))
    }

    /// Everything that a weight can stand on.
    fn log_linear(&mut self, parts: &Parts) -> Vec<u32> {
        let mut numbers: Vec<u32> =
            parts.subjects.iter().map(|&subject| self.features.number((subject, None))).collect();
        for &(subject, token) in &parts.on_tokens {
            let clues = subject.clues(self.grammar.rules());
            numbers.extend(clues.iter().filter_map(|&clue| self.conditional(subject, clue, token)));
        }
        numbers
    }

    /// The choices by which the grammar generates: its rules, and in a TAG the word of each anchor.
    fn generative(&mut self, parts: &Parts) -> Vec<u32> {
        let rules = parts.subjects.iter().filter(|subject| matches!(subject, Subject::Rule(_)));
        let mut numbers: Vec<u32> = rules.map(|&rule| self.features.number((rule, None))).collect();
        for &(subject, token) in &parts.on_tokens {
            if self.grammar.is_tag() && matches!(subject, Subject::Category(_)) {
                numbers.extend(self.conditional(subject, Clue::Word, token));
            }
        }
        numbers
    }
}
