//! The plan: the user's clauses, cut into small rules that share their common parts.

use std::ops::Range;
use std::sync::OnceLock;

use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::lookups::Outline;
use super::shape::{Boundary, Shape};
use crate::base::ids::{ClassId, ClauseId, PredicateId, RuleId, ShapeId, TerminalId};
use crate::base::jagged::Jagged;
use crate::model::grammar::Test;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Plan {
    /// The user's predicates under their own ids, then the helpers.
    pub predicates: Vec<PlanPredicate>,
    /// The rules of each predicate. A [`RuleId`] counts through all of them.
    pub rules: Jagged<Rule>,
    pub shapes: Vec<Shape>,
    /// For each predicate, then for each terminal, the rules whose rarest part it is. Last come
    /// the rules that have no parts but sides. The rules of sides are in no list.
    pub watchers: Jagged<RuleId>,
    /// For each clause, the terminals of those head arguments that have several.
    pub terminal_order: Jagged<Vec<TerminalId>>,
    /// Whether all clauses are simple, so that any derivation keeps to one path of a lattice.
    pub is_simple: bool,
    /// Whether no predicate depends on its own negation.
    pub is_stratified: bool,
    #[serde(skip)]
    pub outlines: OnceLock<Vec<Outline>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PlanPredicate {
    pub name: String,
    pub arity: usize,
    pub kind: Kind,
    /// Whether it is a helper off the spine, which does not tell which clause it belongs to.
    pub is_side: bool,
    /// Whether it can call itself.
    pub is_recursive: bool,
    /// Whether its guiding rows depend on which tokens the input has.
    pub is_lexical: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Kind {
    User,
    /// Stands for the heads of some clauses of a predicate that wraps itself.
    Heads,
    /// A piece of one or more clauses.
    Piece,
    /// A piece that holds some anchors of an elementary tree, but not all.
    TiedPiece,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Part {
    Call(PredicateId),
    Terminal(TerminalId),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Rule {
    pub head: PredicateId,
    pub shape: ShapeId,
    /// The children of a step: terminals, then calls.
    pub parts: SmallVec<[Part; 2]>,
    pub conditions: Vec<RuleCondition>,
    pub role: Role,
    /// The anchors of this class part company here, so the rule runs once for each tuple of them.
    pub tie: Option<ClassId>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct RuleCondition {
    pub negated: bool,
    pub test: Test,
    /// The pieces of each argument. That of a negative call is one range.
    pub operands: Vec<SmallVec<[Piece; 1]>>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Piece {
    Range(Boundary, Boundary),
    Text(TerminalId),
}

/// How a rule helps to rebuild the user's derivation.
///
/// A tree of the forest is read as a postfix program. Parts are visited in order; a token or a
/// finished derivation goes on a stack, and the last rule of a clause takes its children off.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    Passes,
    Completes(Completion),
    /// Begins the derivation of a wrapping call around the last part, with its outermost step:
    /// this clause, which has empty arguments and no body, or else the first part.
    OpensWrap {
        wrapper: PredicateId,
        empty_clause: Option<ClauseId>,
    },
    /// The first part adds one step to that derivation, just around the last part.
    ExtendsWrap,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Completion {
    pub clause: ClauseId,
    /// For each derivation on the stack, oldest first, the call of the clause that it answers.
    pub calls: SmallVec<[u16; 8]>,
    pub tokens: u16,
}

impl Plan {
    pub fn rule_count(&self) -> usize {
        self.rules.items().len()
    }

    #[inline]
    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules.items()[id.index()]
    }

    pub fn rules_of(&self, predicate: PredicateId) -> impl Iterator<Item = RuleId> + use<> {
        let range: Range<usize> = self.rules.range(predicate.index());
        range.map(RuleId::new)
    }

    pub fn predicate(&self, id: PredicateId) -> &PlanPredicate {
        &self.predicates[id.index()]
    }

    pub fn shape(&self, rule: &Rule) -> &Shape {
        &self.shapes[rule.shape.index()]
    }

    /// One for each rule.
    pub fn outlines(&self) -> &[Outline] {
        let outline = |rule| Outline::of(self, rule);
        self.outlines.get_or_init(|| self.rules.items().iter().map(outline).collect())
    }

    /// The last list of [`Self::watchers`].
    pub fn no_part(&self) -> usize {
        self.watchers.len() - 1
    }

    /// A part's list in [`Self::watchers`].
    pub fn part_index(&self, part: Part) -> usize {
        match part {
            Part::Call(predicate) => predicate.index(),
            Part::Terminal(terminal) => self.predicates.len() + terminal.index(),
        }
    }
}

impl Part {
    pub fn call(self) -> Option<PredicateId> {
        match self {
            Self::Call(predicate) => Some(predicate),
            Self::Terminal(_) => None,
        }
    }
}

impl RuleCondition {
    /// The boundaries of those pieces that are ranges.
    pub fn boundaries(&self) -> impl Iterator<Item = Boundary> + '_ {
        let ranges = self.operands.iter().flatten().filter_map(|piece| match *piece {
            Piece::Range(from, to) => Some([from, to]),
            Piece::Text(_) => None,
        });
        ranges.flatten()
    }

    pub fn negated_predicate(&self) -> Option<PredicateId> {
        match self.test {
            Test::Call(predicate) => Some(predicate),
            _ => None,
        }
    }
}

impl Rule {
    /// The predicates of the positive and of the negative calls.
    pub fn callees(&self) -> impl Iterator<Item = PredicateId> + '_ {
        let negative = self.conditions.iter().filter_map(RuleCondition::negated_predicate);
        self.parts.iter().filter_map(|part| part.call()).chain(negative)
    }

    /// The clause that is known to be in use when this rule is.
    pub fn clause(&self) -> Option<ClauseId> {
        match &self.role {
            Role::Completes(completion) => Some(completion.clause),
            Role::OpensWrap { empty_clause, .. } => *empty_clause,
            Role::Passes | Role::ExtendsWrap => None,
        }
    }
}

impl Completion {
    /// Puts what came off the stack, oldest first, in the order of the clause's calls.
    pub fn in_clause_order(&self, found: impl IntoIterator<Item = u32>) -> SmallVec<[u32; 4]> {
        let mut ordered = smallvec::smallvec![0; self.calls.len()];
        for (&call, child) in self.calls.iter().zip(found) {
            ordered[usize::from(call)] = child;
        }
        ordered
    }
}
