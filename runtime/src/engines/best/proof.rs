//! From the steps of the search back to derivations in the user's clauses.

use smallvec::SmallVec;

use super::chart::{ItemId, Source, Step};
use super::{Axioms, BinaryGrammar, Chart, Search};
use crate::base::budget::{Budget, Limit};
use crate::base::ids::TokenId;
use crate::base::jagged::Jagged;
use crate::forest::passes::{Graph, Rank};
use crate::forest::push_step;
use crate::model::derivation::{Derivation, DerivationStep};

/// A derivation with the natural logarithm of its probability.
#[derive(Clone, Debug, PartialEq)]
pub struct Scored {
    pub derivation: Derivation,
    pub logprob: f64,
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
        // The logarithm is summed anew, and so is not rounded as costs are.
        let of_clauses = derivation.steps.iter().map(|step| grammar.scores[step.clause.index()]);
        Scored { logprob: of_clauses.sum::<f64>() + of_tokens, derivation }
    }
}

impl Search {
    /// What an exhaustive search has found under its goal, with the rank of each label. A label is a
    /// place in [`Self::steps`], except that of the top, which is one past them.
    pub fn graph(
        &self,
        (grammar, axioms): (&BinaryGrammar, &Axioms),
        goal: ItemId,
        budget: &Budget,
    ) -> Result<(Graph, Vec<Rank>), Limit> {
        let steps = self.steps();
        budget.check(64 * steps.len())?;
        let heads: Vec<(u32, u32)> = steps.iter().map(|step| step.head).zip(0..).collect();
        let (mut nodes, mut encoded) = (Jagged::default(), Vec::new());
        for labels in Jagged::grouped(self.chart().item_count(), &heads).iter() {
            for &label in labels {
                push_step(&mut encoded, label, steps[label as usize].source.calls());
            }
            nodes.push(encoded.drain(..));
        }
        push_step(&mut encoded, steps.len() as u32, &[goal]);
        nodes.push(encoded);
        let cost = |step: &Step| match step.source {
            Source::Axiom(axiom) => axioms.all[axiom as usize].cost,
            Source::Unary(rule, _) | Source::Binary(rule, _) => grammar.rules[rule as usize].cost,
        };
        let ranks = steps.iter().map(cost).chain([0]);
        let ranks = ranks.map(|cost| Rank { cost: cost as i64, complexity: 1 }).collect();
        Ok((Graph::unordered(nodes, budget)?, ranks))
    }
}
