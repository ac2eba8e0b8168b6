//! One derivation, in the user's own clauses.

use smallvec::SmallVec;

use super::pmcfg::term::{Meaning, Term};
use crate::base::ids::{ClauseId, Position, TokenId};

/// Children come before their parents, so that the root is last.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Derivation {
    pub steps: Vec<DerivationStep>,
    /// The steps of a PMCFG have no clauses. This says what each of them stands for.
    pub meanings: Vec<Meaning>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct DerivationStep {
    pub clause: ClauseId,
    /// Two for each argument of the head.
    pub boundaries: SmallVec<[Position; 4]>,
    /// For each positive call, its place in [`Derivation::steps`].
    pub children: SmallVec<[u32; 4]>,
    /// The tokens under the clause's terminals, from left to right.
    pub tokens: SmallVec<[TokenId; 4]>,
}

impl Derivation {
    pub fn root(&self) -> usize {
        self.steps.len() - 1
    }

    pub fn bytes(&self) -> usize {
        self.steps.capacity() * size_of::<DerivationStep>()
            + self.meanings.capacity() * size_of::<Meaning>()
    }

    /// The abstract tree, if this is a derivation of a PMCFG.
    pub fn term(&self) -> Option<Term> {
        let step = |step: u32| {
            (self.meanings[step as usize].clone(), &self.steps[step as usize].children[..])
        };
        (!self.meanings.is_empty()).then(|| Term::of_steps(self.root() as u32, step))
    }
}
