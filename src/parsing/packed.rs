//! The packed forest of one sentence, and the scores of its steps once somebody needs them.

use std::sync::OnceLock;

use rangeguide_runtime::base::budget::{Budget, Limit};
use rangeguide_runtime::base::ids::NodeId;
use rangeguide_runtime::engines::best::Scored;
use rangeguide_runtime::forest::Forest;
use rangeguide_runtime::forest::passes::{Best, Graph, Inside, Rank, StepPlace};
use rangeguide_runtime::input::lattice::{Lattice, Path, Token};

use crate::scoring::uses::{Labeller, Tuples, Use};
use crate::{Error, Grammar};

#[derive(Default)]
pub struct Packed {
    pub forest: Forest,
    pub tuples: Tuples,
    /// If the paths were parsed one by one, the score of the edges under each root.
    pub path_scores: Vec<f64>,
    weighed: OnceLock<Weighed>,
}

/// What the passes over a forest need, and what they have found so far.
struct Weighed {
    /// The forest again, if its anchors had to be given one token each.
    split: Option<Forest>,
    graph: Graph,
    /// These three have an entry for each label of the graph.
    uses: Vec<Use>,
    scores: Vec<f64>,
    ranks: Vec<Rank>,
    best: OnceLock<Best>,
    inside: OnceLock<Inside>,
}

/// A forest with its scores.
#[derive(Clone, Copy)]
pub struct WithScores<'a> {
    pub grammar: &'a Grammar,
    /// Its steps are at the same places as those of the graph.
    pub forest: &'a Forest,
    pub graph: &'a Graph,
    pub uses: &'a [Use],
    weighed: &'a Weighed,
}

/// An error is not kept, since it may come from a limit or from Ctrl-C.
pub fn get_or_try<T>(
    cell: &OnceLock<T>,
    make: impl FnOnce() -> Result<T, Error>,
) -> Result<&T, Error> {
    match cell.get() {
        Some(made) => Ok(made),
        None => make().map(|made| cell.get_or_init(|| made)),
    }
}

impl Packed {
    pub fn new(forest: Forest, tuples: Tuples) -> Box<Self> {
        Box::new(Self { forest, tuples, ..Self::default() })
    }

    pub fn add_path(&mut self, forest: &Forest, path: &Path) {
        self.forest.add_path(forest, path);
        let score = path.chain.tokens().iter().map(Token::log_weight).sum();
        self.path_scores.resize(self.forest.roots().len(), score);
    }

    /// A copy of the forest in which a step tells the tokens of its anchors, if it takes one.
    pub fn split(
        &self,
        grammar: &Grammar,
        lattice: &Lattice,
        budget: &Budget,
    ) -> Result<Option<Forest>, Limit> {
        if grammar.is_tag() && !lattice.is_chain() {
            self.forest.with_single_tokens(budget)
        } else {
            Ok(None)
        }
    }

    /// The grammar and the lattice are always those that it was parsed with.
    pub fn with_scores<'a>(
        &'a self,
        grammar: &'a Grammar,
        lattice: &Lattice,
        budget: &Budget,
    ) -> Result<WithScores<'a>, Error> {
        let weigh = || self.weigh(grammar, lattice, budget).map_err(Error::from_limit);
        let weighed = get_or_try(&self.weighed, weigh)?;
        let forest = weighed.split.as_ref().unwrap_or(&self.forest);
        Ok(WithScores { grammar, forest, graph: &weighed.graph, uses: &weighed.uses, weighed })
    }

    fn weigh(
        &self,
        grammar: &Grammar,
        lattice: &Lattice,
        budget: &Budget,
    ) -> Result<Weighed, Limit> {
        let split = self.split(grammar, lattice, budget)?;
        let forest = split.as_ref().unwrap_or(&self.forest);
        let mut labeller = Labeller::new(grammar.tables(), forest, &self.tuples);
        if grammar.is_tag() {
            labeller.tell_places_of_marks(lattice);
        }
        let roots = labeller.of_roots(&self.path_scores);
        let graph = forest.graph(|node, step| labeller.of_step(node, step), &roots, budget)?;
        let (uses, mut scorer) =
            (labeller.uses, grammar.scorer(lattice, self.path_scores.is_empty()));
        let weigh = |(used, label)| {
            let parts = scorer.parts(used);
            let score = scorer.score(&parts);
            // If all else is equal, a punctuation mark adjoins as high as it can.
            let width = labeller.widths_at_marks.get(&label);
            let outside = width.map_or(0, |&width| lattice.end().saturating_sub(width));
            (score, Rank::new(score, parts.complexity + u64::from(outside)))
        };
        let (scores, ranks) = uses.iter().zip(0..).map(weigh).unzip();
        Ok(Weighed {
            split,
            graph,
            uses,
            scores,
            ranks,
            best: OnceLock::new(),
            inside: OnceLock::new(),
        })
    }
}

impl<'a> WithScores<'a> {
    /// What is left while the forest and the results of its passes are kept.
    pub fn left_of(self, budget: &Budget) -> Budget {
        let Weighed { best, inside, .. } = self.weighed;
        let passes = best.get().map_or(0, Best::bytes) + inside.get().map_or(0, Inside::bytes);
        budget.beside(self.forest.bytes() + self.graph.bytes() + passes)
    }

    pub fn best(self, budget: &Budget) -> Result<&'a Best, Error> {
        let find = || Best::new(self.graph, self.weighed.ranks.clone(), &self.left_of(budget));
        get_or_try(&self.weighed.best, || find().map_err(Error::from_pass))
    }

    pub fn inside(self, budget: &Budget) -> Result<&'a Inside, Error> {
        let sum = || Inside::new(self.graph, self.weighed.scores.clone(), &self.left_of(budget));
        get_or_try(&self.weighed.inside, || sum().map_err(Error::from_pass))
    }

    /// The sum is made anew, and so is not rounded as ranks are.
    pub fn score(self, steps: &[StepPlace]) -> f64 {
        let score = |&place| self.weighed.scores[self.graph.step_at(place).source as usize];
        steps.iter().map(score).fold(0.0, |sum, score| sum + score)
    }

    /// From the steps of the graph, of which the first is that of its top.
    pub fn read(self, steps: &[StepPlace], budget: &Budget) -> Result<Scored, Error> {
        let root = NodeId(self.graph.step_at(steps[0]).children[0]);
        let plan = self.grammar.tables().map(|tables| &tables.derived.plan);
        let derivation = self.forest.derivation(plan, root, &steps[1..], &self.left_of(budget));
        Ok(Scored {
            derivation: derivation.map_err(Error::from_limit)?,
            logprob: self.score(steps),
        })
    }
}
