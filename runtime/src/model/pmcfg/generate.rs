//! Random sentences, from random trees of a chosen size.

use fastrand::Rng;
use smallvec::SmallVec;

use super::Syntax;
use super::cheapest::{self, NEVER};
use super::spell::{self, Node};
use crate::base::budget::{Budget, Limit};
use crate::model::pmcfg::syntax::{Label, Literal, Production};

/// Keeps the estimate in bounds where the size of a tree says nothing about its length.
const MOST_NODES_PER_WORD: f64 = 64.0;

pub struct Generator {
    least_sizes: Vec<u32>,
    /// The largest size of each category, or [`NEVER`] if it is recursive.
    most_sizes: Vec<u32>,
    /// Learnt from the sentences so far, since only the length of a sentence is asked for.
    nodes_per_word: f64,
}

impl Generator {
    /// `None` if the syntax has no sentence.
    pub fn new(syntax: &Syntax) -> Option<Self> {
        let (least_sizes, productions) = (syntax.least_sizes(), &syntax.concrete.productions);
        // Adding up the arguments of all productions gives an upper bound, and never ends on a cycle.
        let bounds = productions.iter().zip(0..).map(|(own, category)| {
            (category, 1, own.iter().flat_map(|production| production.arguments.iter().copied()))
        });
        let most_sizes = cheapest::costs(productions.len(), bounds);
        (least_sizes[syntax.root as usize] != NEVER).then_some(Self {
            least_sizes,
            most_sizes,
            nodes_per_word: 2.0,
        })
    }

    /// A sentence of roughly so many words. `word_for` spells a token.
    pub fn sentence(
        &mut self,
        syntax: &Syntax,
        length: usize,
        random: &mut Rng,
        mut word_for: impl FnMut(u32, &mut Rng) -> String,
        budget: &Budget,
    ) -> Result<Vec<String>, Limit> {
        let size = self.nodes_per_word * length.max(1) as f64 * (0.6 + 0.8 * random.f64());
        let size = (size as u32).max(self.least_sizes[syntax.root as usize]);
        budget.check(64 * size as usize)?;
        let nodes = self.tree(syntax, size, random);
        let words = spell::words(&syntax.concrete, &nodes, 0, |t| word_for(t, random), budget);
        let found = words.as_ref().map_or(usize::MAX, Vec::len);
        let correction = ((length as f64 + 0.5) / (found as f64 + 0.5)).clamp(0.25, 4.0).sqrt();
        self.nodes_per_word = (self.nodes_per_word * correction).clamp(0.001, MOST_NODES_PER_WORD);
        words
    }

    /// At most `size` nodes, with the root first.
    fn tree(&self, syntax: &Syntax, size: u32, random: &mut Rng) -> Vec<Node> {
        let productions = &syntax.concrete.productions;
        let mut wanted = vec![(syntax.root, size)];
        let mut nodes = Vec::new();
        while let Some(&(category, size)) = wanted.get(nodes.len()) {
            let mut fitting: Vec<usize> = productions.range(category as usize).collect();
            let sum = |index: usize, sizes| size_of(&productions.items()[index], sizes);
            fitting.retain(|&index| sum(index, &self.least_sizes) <= size);
            let can_fill = |index: &usize| sum(*index, &self.most_sizes) >= size / 2;
            if fitting.iter().any(can_fill) {
                fitting.retain(can_fill);
            }
            let index = fitting[below(fitting.len(), random)];
            let production = &productions.items()[index];
            let first = wanted.len() as u32;
            wanted.extend(self.shares(production, size, random));
            nodes.push(match production.label {
                Label::Literal(kind) => Node::Text(literal(kind, random)),
                _ => Node::Applied(index as u32, (first..wanted.len() as u32).collect()),
            });
        }
        nodes
    }

    /// Deals the size out to the arguments: each its least, and the rest to those that can grow.
    fn shares(&self, of: &Production, size: u32, random: &mut Rng) -> SmallVec<[(u32, u32); 3]> {
        let spare = f64::from(size - size_of(of, &self.least_sizes));
        let weigh = |&argument: &u32| {
            let room = self.most_sizes[argument as usize] - self.least_sizes[argument as usize];
            f64::from(room).min(spare) * random.f64()
        };
        let weights: SmallVec<[f64; 3]> = of.arguments.iter().map(weigh).collect();
        let total = weights.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        let share = |(&argument, weight): (&u32, f64)| {
            (argument, self.least_sizes[argument as usize] + (spare * (weight / total)) as u32)
        };
        of.arguments.iter().zip(weights).map(share).collect()
    }
}

fn size_of(production: &Production, sizes: &[u32]) -> u32 {
    production
        .arguments
        .iter()
        .fold(1, |sum, &argument| sum.saturating_add(sizes[argument as usize]))
}

/// The same on machines of any word size.
fn below(count: usize, random: &mut Rng) -> usize {
    random.u32(..count as u32) as usize
}

fn literal(kind: Literal, random: &mut Rng) -> String {
    match kind {
        Literal::String => (0..random.u8(3..7)).map(|_| random.lowercase()).collect(),
        Literal::Int => random.u32(..1000).to_string(),
        Literal::Float => format!("{}.{}", random.u32(..100), random.u32(1..10)),
    }
}
