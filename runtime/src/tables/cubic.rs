//! The cubic form of the guiding grammar (Barthélemy, Boullier, Deschamp and de la Clergerie 2001).

use serde::{Deserialize, Serialize};

use crate::base::ids::{CubicId, PredicateId, TerminalId};
use crate::base::jagged::Jagged;

/// Its predicates are numbered: the empty range, any range, the terminals, the arguments of the
/// plan's predicates, and last those that binarization made.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Cubic {
    /// For each predicate of the plan, the one that stands for its first argument.
    pub first_argument: Vec<CubicId>,
    /// For each predicate, whether it can hold on an empty range.
    pub nullable: Vec<bool>,
    /// The clauses that come from each rule of the plan.
    pub clauses: Jagged<CubicClause>,
    /// For each rule, the arguments that it calls but its guiding clauses had to leave out.
    pub dropped: Jagged<CubicId>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct CubicClause {
    pub head: CubicId,
    pub body: Body,
    /// The argument of the rule's head that this clause derives, unless it is an inner one.
    pub argument: Option<u16>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Body {
    One(CubicId),
    /// Two ranges that touch.
    Concatenation(CubicId, CubicId),
    /// Two predicates on one range.
    Conjunction(CubicId, CubicId),
}

impl Body {
    pub fn map(self, mut rename: impl FnMut(CubicId) -> CubicId) -> Self {
        match self {
            Self::One(only) => Self::One(rename(only)),
            Self::Concatenation(a, b) => Self::Concatenation(rename(a), rename(b)),
            Self::Conjunction(a, b) => Self::Conjunction(rename(a), rename(b)),
        }
    }
}

impl Cubic {
    pub const EMPTY: CubicId = CubicId(0);
    pub const ANY: CubicId = CubicId(1);

    pub fn terminal(terminal: TerminalId) -> CubicId {
        CubicId(2 + terminal.0)
    }

    pub fn argument(&self, predicate: PredicateId, argument: usize) -> CubicId {
        CubicId::new(self.first_argument[predicate.index()].index() + argument)
    }

    pub fn predicate_count(&self) -> usize {
        self.nullable.len()
    }
}
