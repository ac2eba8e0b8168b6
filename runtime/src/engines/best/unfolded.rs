//! Ranks the derivations of a finished forest, for the grammars that the search does not take.

use super::{Cost, Ranking, Scored, cost_of, signed_cost};
use crate::base::budget::{Budget, Limit};
use crate::base::ids::TokenId;
use crate::forest::{Unfolded, UnfoldedStep};
use crate::input::lattice::Lattice;
use crate::model::Model;
use crate::model::derivation::{Derivation, DerivationStep};

/// The forests of one input under a common root.
#[derive(Debug, Default)]
pub struct RankedForest {
    forest: Unfolded,
    /// For each root, the logarithm of the weight of its path, if it has a path of its own.
    path_weights: Vec<Option<f64>>,
    ranking: Ranking,
    next_rank: u32,
}

fn weight(lattice: &Lattice, token: TokenId) -> f64 {
    lattice.token(token).weight.unwrap_or(1.0)
}

impl RankedForest {
    /// Adds the forest of one path, or else that of a simple grammar on the whole lattice. Only a
    /// simple grammar is sure to use each token of a path exactly once.
    pub fn add(&mut self, forest: Unfolded, lattice: &Lattice, path: Option<&[TokenId]>) {
        let offset = self.forest.items.len() as u32;
        let path_weight = path.map(|path| path.iter().map(|&id| weight(lattice, id).ln()).sum());
        self.path_weights.extend(forest.roots.iter().map(|_| path_weight));
        self.forest.roots.extend(forest.roots.iter().map(|root| root + offset));
        self.forest.items.extend(forest.items);
        self.forest.steps.extend(forest.steps.into_iter().map(|step| UnfoldedStep {
            head: step.head + offset,
            calls: step.calls.iter().map(|call| call + offset).collect(),
            ..step
        }));
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.forest.steps[..]) + size_of_val(&self.forest.items[..])
    }

    /// The next derivation, from the best on. No forest can be added after the first.
    pub fn next(
        &mut self,
        model: &Model,
        lattice: &Lattice,
        budget: &Budget,
    ) -> Result<Option<Scored>, Limit> {
        let budget = &budget.beside(self.bytes());
        if self.next_rank == 0 {
            self.ranking = self.ranked(model, lattice, budget)?;
        }
        let top = self.forest.items.len() as u32;
        let Some((_, steps)) = self.ranking.derivation(top, self.next_rank, budget)? else {
            return Ok(None);
        };
        self.next_rank += 1;
        let (mut derivation, mut done) = (Derivation::default(), Vec::new());
        for step in steps[1..].iter().rev().map(|&step| &self.forest.steps[step as usize]) {
            let children = done.drain(done.len() - step.calls.len()..).rev().collect();
            done.push(derivation.steps.len() as u32);
            derivation.steps.push(DerivationStep {
                clause: step.clause,
                boundaries: self.forest.items[step.head as usize].boundaries.clone(),
                children,
                tokens: step.tokens.clone(),
            });
        }
        let tokens = derivation.steps.iter().flat_map(|step| &step.tokens);
        let of_tokens = self.path_weights[steps[0] as usize - self.forest.steps.len()]
            .unwrap_or_else(|| tokens.map(|&id| weight(lattice, id).ln()).sum());
        Ok(Some(Scored::new(model, derivation, of_tokens)))
    }

    /// The steps of the forest, and after them one from the common root to each of its roots.
    fn ranked(&self, model: &Model, lattice: &Lattice, budget: &Budget) -> Result<Ranking, Limit> {
        // Every path covers every position, so a surcharge on each keeps the order of the paths.
        let tokens = (0..lattice.tokens().len()).map(TokenId::new);
        let surcharge = -tokens.map(|id| signed_cost(weight(lattice, id))).fold(0, i64::min);
        let token_cost = |&id: &TokenId| {
            let length = i64::from(lattice.token(id).to - lattice.token(id).from);
            (signed_cost(weight(lattice, id)) + surcharge * length) as Cost
        };
        let has_paths = self.path_weights.iter().any(Option::is_some);
        let mut ranking = Ranking::default();
        for step in &self.forest.steps {
            let own = model.probabilities.as_ref().map_or(1.0, |all| all[step.clause.index()]);
            let tokens: Cost = step.tokens.iter().filter(|_| !has_paths).map(token_cost).sum();
            ranking.add_step(step.head, cost_of(own) + tokens, step.calls.iter().copied());
        }
        let top = self.forest.items.len();
        let heaviest = self.path_weights.iter().flatten().copied().fold(f64::MIN, f64::max);
        for (&root, path) in self.forest.roots.iter().zip(&self.path_weights) {
            let cost = path.map_or(0, |path| cost_of((path - heaviest).exp()));
            ranking.add_step(top as u32, cost, [root]);
        }
        ranking.settle(top + 1, budget)?;
        Ok(ranking)
    }
}
