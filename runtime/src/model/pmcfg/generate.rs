//! Random trees of a chosen size, and their sentences.

use fastrand::Rng;
use smallvec::SmallVec;

use super::cheapest::{self, NEVER};
use super::prune::{Syntax, least_sizes};
use super::spell::{self, Content, Failure, Productions, Words};
use super::syntax::{Concrete, Label, Literal, Pmcfg, Production};
use super::term::{Head, Meaning, Term};
use crate::base::budget::{Budget, Limit};

/// Keeps the estimate in bounds where the size of a tree says nothing about its length.
const MOST_NODES_PER_WORD: f64 = 64.0;

pub struct Generator {
    least_sizes: Vec<u32>,
    /// The largest size of each category, or [`NEVER`] if it is recursive.
    most_sizes: Vec<u32>,
    /// Learnt from the sentences so far, since only the length of a sentence is asked for.
    nodes_per_word: f64,
    /// For each production, a number in proportion to which it is drawn. Without them, all are alike.
    pub odds: Option<Vec<f64>>,
}

/// How a tree comes by its size.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    /// The choices are steered towards a sentence of so many words.
    Words(usize),
    /// The odds alone decide.
    Free,
}

/// A tree of productions, with the root first.
pub struct RandomTree(Vec<Node>);

struct Node {
    production: u32,
    children: SmallVec<[u32; 3]>,
    literal: Option<String>,
}

impl Node {
    fn new(index: usize, production: &Production, first_child: usize, random: &mut Rng) -> Self {
        let literal = match production.label {
            Label::Literal(kind) => Some(literal(kind, random)),
            _ => None,
        };
        let children = (first_child as u32..).take(production.arguments.len()).collect();
        Self { production: index as u32, children, literal }
    }
}

impl<'a> Productions<'a> for &'a RandomTree {
    fn content(&self, node: u32) -> Content<'a> {
        let Node { production, literal, .. } = &self.0[node as usize];
        literal.as_deref().map_or(Content::Production(*production), Content::Text)
    }

    fn child(&mut self, node: u32, argument: u16) -> u32 {
        self.0[node as usize].children[usize::from(argument)]
    }
}

impl RandomTree {
    /// `syntax` is the one that it was drawn from, which has to be that of a PMCFG.
    pub fn term(&self, syntax: &Syntax) -> Term {
        Term::of_steps(0, |mut at| {
            loop {
                let Node { production, children, literal } = &self.0[at as usize];
                let meaning = match syntax.concrete.production(*production).label {
                    Label::Function(function) => Meaning::Node(Head::Function(function)),
                    Label::Literal(kind) => {
                        Meaning::Node(Head::Literal(kind, literal.as_deref().unwrap_or("").into()))
                    }
                    Label::Argument(place) => Meaning::Argument(place),
                    Label::Transparent => {
                        at = children[0];
                        continue;
                    }
                };
                return (meaning, &children[..]);
            }
        })
    }
}

impl Syntax {
    /// The abstract syntax alone, to draw trees from. It has no words.
    pub fn of_signatures(pmcfg: &Pmcfg) -> Self {
        let mut lists = vec![Vec::new(); pmcfg.categories.len()];
        let production = |label, arguments| Production { label, linearization: None, arguments };
        for (signature, function) in pmcfg.signatures.iter().zip(0..) {
            let arguments = signature.arguments.iter().copied().collect();
            lists[signature.category as usize]
                .push(production(Label::Function(function), arguments));
        }
        for (name, list) in pmcfg.categories.iter().zip(&mut lists) {
            let kind = Literal::ALL.into_iter().find(|kind| kind.name() == name);
            list.extend(kind.map(|kind| production(Label::Literal(kind), SmallVec::new())));
        }
        let concrete = Concrete { productions: lists.into_iter().collect(), ..Concrete::default() };
        Self { concrete, root: pmcfg.start }
    }
}

impl Generator {
    /// `None` if the syntax has no sentence.
    pub fn new(syntax: &Syntax) -> Option<Self> {
        let productions = &syntax.concrete.productions;
        let least_sizes = least_sizes(productions);
        // Adding up the arguments of all productions gives an upper bound, and never ends on a cycle.
        let bounds = productions.iter().zip(0..).map(|(list, category)| {
            (category, 1, list.iter().flat_map(|production| production.arguments.iter().copied()))
        });
        let most_sizes = cheapest::costs(productions.len(), bounds);
        (least_sizes[syntax.root as usize] != NEVER).then_some(Self {
            least_sizes,
            most_sizes,
            nodes_per_word: 2.0,
            odds: None,
        })
    }

    /// A tree with its sentence. `word_for` spells a token.
    pub fn sentence(
        &mut self,
        syntax: &Syntax,
        aim: Aim,
        random: &mut Rng,
        mut word_for: impl FnMut(u32, &mut Rng) -> String,
        budget: &Budget,
    ) -> Result<(RandomTree, Vec<String>), Limit> {
        let tree = match aim {
            Aim::Words(length) => {
                let size = self.nodes_per_word * length.max(1) as f64 * (0.6 + 0.8 * random.f64());
                self.tree(syntax, size as u32, random, budget)?
            }
            Aim::Free => self.free_tree(syntax, random, budget)?,
        };
        let text_of = |token| word_for(token, random).into();
        let words = match spell::leaves(&syntax.concrete, &mut &tree, 0, text_of, budget) {
            Ok(leaves) => Ok(Words::of(&leaves)),
            // Pruning leaves no form missing, unless a file names a constituent that is not there.
            Err(Failure::Missing(_)) => Ok(Vec::new()),
            Err(Failure::Limit(limit)) => Err(limit),
        };
        if let Aim::Words(length) = aim {
            let found = words.as_ref().map_or(usize::MAX, Vec::len);
            let correction = ((length as f64 + 0.5) / (found as f64 + 0.5)).clamp(0.25, 4.0).sqrt();
            self.nodes_per_word =
                (self.nodes_per_word * correction).clamp(0.001, MOST_NODES_PER_WORD);
        }
        words.map(|words| (tree, words))
    }

    fn free_tree(
        &self,
        syntax: &Syntax,
        random: &mut Rng,
        budget: &Budget,
    ) -> Result<RandomTree, Limit> {
        let productions = &syntax.concrete.productions;
        let (mut wanted, mut nodes) = (vec![syntax.root], Vec::new());
        while let Some(&category) = wanted.get(nodes.len()) {
            let index = self.one_of(&Vec::from_iter(productions.range(category as usize)), random);
            let (production, first) = (&productions.items()[index], wanted.len());
            wanted.extend(&production.arguments);
            nodes.push(Node::new(index, production, first, random));
            if nodes.len() % 256 == 0 {
                budget.check(64 * wanted.len())?;
            }
        }
        Ok(RandomTree(nodes))
    }

    fn one_of(&self, productions: &[usize], random: &mut Rng) -> usize {
        let by_odds = self
            .odds
            .as_ref()
            .and_then(|odds| by_odds(productions.iter().map(|&it| odds[it]), random));
        productions[by_odds.unwrap_or_else(|| below(productions.len(), random))]
    }

    /// It has at most `size` nodes, unless no tree is so small.
    pub fn tree(
        &self,
        syntax: &Syntax,
        size: u32,
        random: &mut Rng,
        budget: &Budget,
    ) -> Result<RandomTree, Limit> {
        let size = size.max(self.least_sizes[syntax.root as usize]);
        budget.check(64 * size as usize)?;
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
            let index = self.one_of(&fitting, random);
            let (production, first) = (&productions.items()[index], wanted.len());
            wanted.extend(self.shares(production, size, random));
            nodes.push(Node::new(index, production, first, random));
        }
        Ok(RandomTree(nodes))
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

/// The place of one of some numbers, drawn in proportion to it. `None` if they are all 0.
pub fn by_odds(mut odds: impl Iterator<Item = f64> + Clone, random: &mut Rng) -> Option<usize> {
    let mut left = odds.clone().sum::<f64>() * random.f64();
    odds.position(|odds| {
        left -= odds;
        left < 0.0
    })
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
