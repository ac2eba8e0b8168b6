//! From the steps of the search back to derivations in the user's clauses.

use smallvec::SmallVec;

use super::chart::{ItemId, Source, Step};
use super::{Axioms, BinaryGrammar, Chart, Ranking, Search};
use crate::base::budget::{Budget, Limit};
use crate::base::ids::TokenId;
use crate::model::Model;
use crate::model::derivation::{Derivation, DerivationStep};

/// A derivation with the natural logarithm of its probability.
#[derive(Clone, Debug, PartialEq)]
pub struct Scored {
    pub derivation: Derivation,
    pub logprob: f64,
}

impl Scored {
    /// The logarithm is summed anew, and so is not rounded as costs are.
    pub(super) fn new(model: &Model, derivation: Derivation, of_tokens: f64) -> Self {
        let of_step = |step: &DerivationStep| {
            model.probabilities.as_ref().map_or(0.0, |all| all[step.clause.index()].ln())
        };
        let logprob = derivation.steps.iter().map(of_step).sum::<f64>() + of_tokens;
        Self { derivation, logprob }
    }
}

/// What lies under an item, down to the next items of the user's predicates.
#[derive(Default)]
struct Leaves {
    calls: SmallVec<[u32; 4]>,
    tokens: SmallVec<[TokenId; 4]>,
}

impl Chart {
    /// The cheapest steps under an item, parents before children and from left to right.
    pub fn best_steps(&self, root: ItemId, budget: &Budget) -> Result<Vec<Step>, Limit> {
        let (mut steps, mut open) = (Vec::new(), vec![root]);
        while let Some(head) = open.pop() {
            let source = self.items[head as usize].source;
            steps.push(Step { head, source });
            open.extend(source.calls().iter().rev());
            // A tree that shares its subtrees can be far larger than the chart.
            if steps.len().is_multiple_of(4096) {
                budget.check(128 * steps.len())?;
            }
        }
        Ok(steps)
    }

    /// The steps come as [`Self::best_steps`] gives them.
    pub fn derivation(
        &self,
        model: &Model,
        grammar: &BinaryGrammar,
        axioms: &Axioms,
        steps: impl DoubleEndedIterator<Item = Step>,
    ) -> Scored {
        let (mut derivation, mut of_tokens) = (Derivation::default(), 0.0);
        let mut done: Vec<Leaves> = Vec::new();
        for Step { head, source } in steps.rev() {
            let mut leaves = Leaves::default();
            for below in done.drain(done.len() - source.calls().len()..).rev() {
                leaves.calls.extend(below.calls);
                leaves.tokens.extend(below.tokens);
            }
            let clause = match source {
                Source::Unary(rule, _) | Source::Binary(rule, _) => {
                    grammar.rules[rule as usize].clause
                }
                Source::Axiom(axiom) => {
                    let axiom = &axioms.all[axiom as usize];
                    leaves.tokens.extend(axiom.token);
                    of_tokens += axiom.logprob;
                    axiom.clause
                }
            };
            if let Some(clause) = clause {
                let Leaves { calls, mut tokens } = std::mem::take(&mut leaves);
                let mut children = calls.clone();
                for (&place, call) in grammar.call_orders[clause.index()].iter().zip(calls) {
                    children[place as usize] = call;
                }
                tokens.sort_unstable();
                leaves.calls.push(derivation.steps.len() as u32);
                let boundaries = self.boundaries(head).into();
                derivation.steps.push(DerivationStep { clause, boundaries, children, tokens });
            }
            done.push(leaves);
        }
        Scored::new(model, derivation, of_tokens)
    }
}

impl Search {
    /// The ranking of what an exhaustive search has found, whose steps are [`Self::steps`].
    pub fn ranking(
        &self,
        grammar: &BinaryGrammar,
        axioms: &Axioms,
        budget: &Budget,
    ) -> Result<Ranking, Limit> {
        budget.check(40 * self.steps().len())?;
        let mut ranking = Ranking::default();
        for Step { head, source } in self.steps() {
            let cost = match *source {
                Source::Axiom(axiom) => axioms.all[axiom as usize].cost,
                Source::Unary(rule, _) | Source::Binary(rule, _) => {
                    grammar.rules[rule as usize].cost
                }
            };
            ranking.add_step(*head, cost, source.calls().iter().copied());
        }
        ranking.settle(self.chart().item_count(), budget)?;
        Ok(ranking)
    }
}
