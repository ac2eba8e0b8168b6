//! Takes derivations out of a forest, one at a time.

use super::{Forest, Step, steps_in};
use crate::base::budget::{Budget, Limit};
use crate::base::ids::{NodeId, Position, TokenId};
use crate::model::derivation::{Derivation, DerivationStep};
use crate::model::pmcfg::term::Meaning;
use crate::tables::plan::{Completion, Kind, Part, Plan, Role};

/// Counts through the choices of steps like an odometer, so that no counts are needed and a cyclic
/// forest goes on for ever.
pub struct Trees<'a> {
    forest: &'a Forest,
    /// Without one, each step is a node of an abstract tree.
    plan: Option<&'a Plan>,
    root: usize,
    /// For each node of the next tree in preorder, its steps from the chosen one on. Nodes past
    /// the end take their first step.
    choices: Vec<&'a [u32]>,
}

impl Forest {
    pub fn trees<'a>(&'a self, plan: &'a Plan) -> Trees<'a> {
        Trees { plan: Some(plan), ..self.abstract_trees() }
    }

    /// For the forest of a PMCFG.
    pub fn abstract_trees(&self) -> Trees<'_> {
        Trees { forest: self, plan: None, root: 0, choices: Vec::new() }
    }
}

enum Action<'a> {
    Visit(NodeId),
    Complete(&'a Completion),
    Apply(Step<'a>),
    /// Gives the newest derivation the ranges of this node.
    Place(NodeId),
    /// Gives it the two ranges between these limits and that node.
    PlaceAround((Position, Position), NodeId),
}

impl<'a> Trees<'a> {
    /// A tree can be far larger than its forest, when a clause calls one item twice.
    pub fn next(&mut self, budget: &Budget) -> Option<Result<Derivation, Limit>> {
        let root = *self.forest.roots.get(self.root)?;
        let derivation = self.read(root, budget);
        if derivation.is_ok() {
            self.advance();
        } else {
            self.root = self.forest.roots.len();
        }
        Some(derivation)
    }

    fn advance(&mut self) {
        while let Some(steps) = self.choices.pop() {
            let later =
                steps_in(steps).next().map_or(&[][..], |step| &steps[step.encoded_length()..]);
            if !later.is_empty() {
                return self.choices.push(later);
            }
        }
        self.root += 1;
    }

    fn read(&mut self, root: NodeId, budget: &Budget) -> Result<Derivation, Limit> {
        let mut reader = Reader::default();
        let mut actions = vec![Action::Visit(root)];
        let mut visited = 0;
        while let Some(action) = actions.pop() {
            match action {
                Action::Visit(node) => {
                    if visited == self.choices.len() {
                        self.choices.push(&self.forest.steps[node.index()]);
                    }
                    if let Some(step) = steps_in(self.choices[visited]).next() {
                        self.schedule(node, step, &mut reader, &mut actions);
                    }
                    visited += 1;
                    if visited % 4096 == 0 {
                        // Showing a step takes far more memory than finding it.
                        budget.check(visited * 512)?;
                    }
                }
                Action::Complete(completion) => reader.complete(completion),
                Action::Apply(step) => reader.apply(step, self.forest.meaning(step)),
                Action::Place(node) => {
                    reader.newest().boundaries = self.forest.boundaries(node).into()
                }
                Action::PlaceAround((from, to), inner) => {
                    let (inner_from, inner_to) = self.forest.extent(inner);
                    reader.newest().boundaries = [from, inner_from, inner_to, to].into();
                }
            }
        }
        Ok(reader.derivation)
    }

    /// Pushes what a step asks for, last action first.
    fn schedule(
        &self,
        node: NodeId,
        step: Step<'a>,
        reader: &mut Reader,
        actions: &mut Vec<Action<'a>>,
    ) {
        let mut children = step.children.iter().rev().map(|&child| NodeId(child));
        let Some(plan) = self.plan else {
            actions.push(Action::Apply(step));
            return actions.extend(children.map(Action::Visit));
        };
        let Part::Call(predicate) = self.forest.part(node) else {
            return reader.tokens.push(step.token());
        };
        if plan.predicate(predicate).kind == Kind::User {
            actions.push(Action::Place(node));
        }
        let wrap_limits = match &plan.rule(step.rule()).role {
            Role::Passes => None,
            Role::Completes(completion) => {
                actions.push(Action::Complete(completion));
                None
            }
            Role::OpensWrap { empty_clause, .. } => {
                if let Some(clause) = *empty_clause {
                    reader.push(DerivationStep { clause, ..DerivationStep::default() });
                }
                Some(self.forest.extent(node))
            }
            Role::ExtendsWrap => {
                let outer = &reader.newest().boundaries;
                Some((outer[0], outer[3]))
            }
        };
        if let Some(limits) = wrap_limits
            && let Some(inner) = children.next()
        {
            actions.extend([Action::Visit(inner), Action::PlaceAround(limits, inner)]);
        }
        actions.extend(children.map(Action::Visit));
    }
}

/// The stacks of the postfix program that [`Role`] describes.
#[derive(Default)]
struct Reader {
    derivation: Derivation,
    finished: Vec<u32>,
    tokens: Vec<TokenId>,
}

impl Reader {
    fn push(&mut self, step: DerivationStep) {
        self.finished.push(self.derivation.steps.len() as u32);
        self.derivation.steps.push(step);
    }

    fn newest(&mut self) -> &mut DerivationStep {
        let newest = self.finished[self.finished.len() - 1];
        &mut self.derivation.steps[newest as usize]
    }

    fn apply(&mut self, step: Step<'_>, meaning: &Meaning) {
        let children = self.finished.drain(self.finished.len() - step.children.len()..).collect();
        self.push(DerivationStep { children, ..Default::default() });
        self.derivation.meanings.push(meaning.clone());
    }

    fn complete(&mut self, completion: &Completion) {
        let first_call = self.finished.len() - completion.calls.len();
        let children = completion.in_clause_order(self.finished.drain(first_call..));
        let mut tokens: smallvec::SmallVec<_> =
            self.tokens.drain(self.tokens.len() - usize::from(completion.tokens)..).collect();
        tokens.sort_unstable();
        self.push(DerivationStep {
            clause: completion.clause,
            children,
            tokens,
            ..DerivationStep::default()
        });
    }
}
