//! Reads one tree of a forest as a derivation in the user's own clauses.

use super::passes::StepPlace;
use super::{Forest, NODES_PER_CHECK, Step};
use crate::base::budget::{Budget, Limit};
use crate::base::ids::{NodeId, Position, TokenId};
use crate::model::derivation::{Derivation, DerivationStep};
use crate::model::pmcfg::term::Meaning;
use crate::tables::plan::{Completion, Kind, Part, Plan, Role};

/// Showing a step takes far more memory than finding it.
pub(super) const BYTES_PER_STEP_SHOWN: usize = 512;

enum Action<'a> {
    Visit(NodeId),
    Complete(&'a Completion),
    Apply(Step<'a>),
    /// Gives the newest derivation the ranges of this node.
    Place(NodeId),
    /// Gives it the two ranges between these limits and that node.
    PlaceAround((Position, Position), NodeId),
}

impl Forest {
    /// The steps come parents before children, and from left to right. Without a plan, each is a
    /// node of an abstract tree.
    pub fn derivation(
        &self,
        plan: Option<&Plan>,
        root: NodeId,
        steps: &[StepPlace],
        budget: &Budget,
    ) -> Result<Derivation, Limit> {
        if steps.len() >= NODES_PER_CHECK {
            budget.check(steps.len() * BYTES_PER_STEP_SHOWN)?;
        }
        let (mut reader, mut steps) = (Reader::default(), steps.iter());
        let mut actions = vec![Action::Visit(root)];
        while let Some(action) = actions.pop() {
            match action {
                Action::Visit(node) => {
                    let step = self.step_at(*steps.next().expect("each node of a tree has a step"));
                    if steps.len() % NODES_PER_CHECK == NODES_PER_CHECK - 1 {
                        budget.check(0)?;
                    }
                    self.schedule(plan, node, step, &mut reader, &mut actions);
                }
                Action::Complete(completion) => reader.complete(completion),
                Action::Apply(step) => reader.apply(step, self.meaning(step)),
                Action::Place(node) => reader.newest().boundaries = self.boundaries(node).into(),
                Action::PlaceAround((from, to), inner) => {
                    let (inner_from, inner_to) = self.extent(inner);
                    reader.newest().boundaries = [from, inner_from, inner_to, to].into();
                }
            }
        }
        debug_assert!(reader.finished.len() == 1 && reader.tokens.is_empty());
        Ok(reader.derivation)
    }

    /// Pushes what a step asks for, last action first.
    fn schedule<'a>(
        &self,
        plan: Option<&'a Plan>,
        node: NodeId,
        step: Step<'a>,
        reader: &mut Reader,
        actions: &mut Vec<Action<'a>>,
    ) {
        let mut children = step.children.iter().rev().map(|&child| NodeId(child));
        let Some(plan) = plan else {
            actions.push(Action::Apply(step));
            return actions.extend(children.map(Action::Visit));
        };
        let Part::Call(predicate) = self.part(node) else {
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
                Some(self.extent(node))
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
