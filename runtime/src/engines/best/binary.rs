//! A simple RCG whose rules have one or two calls, and no terminal or empty argument.

use smallvec::SmallVec;

use super::Cost;
use crate::base::ids::{ClauseId, PredicateId, ShapeId};
use crate::base::jagged::Jagged;

#[derive(Clone, Debug, Default)]
pub struct BinaryGrammar {
    /// The user's, and then the helpers.
    pub predicates: Vec<Predicate>,
    pub rules: Vec<Rule>,
    pub shapes: Vec<Shape>,
    pub start: PredicateId,
    /// For each terminal, the predicates that derive just it.
    pub lexical: Jagged<Lexical>,
    /// The helper that holds on every empty range, if some clause has an empty argument.
    pub empty: Option<PredicateId>,
    /// For each clause, its calls in the order in which its rules come to them.
    pub call_orders: Jagged<u32>,
    /// The score of each clause, of which the cost of its rule is a rounded copy.
    pub scores: Vec<f64>,
}

#[derive(Clone, Debug, Default)]
pub struct Predicate {
    /// For each argument, whether its range can be empty.
    pub nullable: SmallVec<[bool; 4]>,
    /// One after each argument but the last.
    pub gaps: SmallVec<[Gap; 4]>,
    /// Whether it can hold on a token without a rule.
    pub is_lexical: bool,
}

/// What every parse has between the ranges of two neighbouring arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Gap {
    /// They may come in either order.
    Unordered,
    MaybeEmpty,
    /// At least one token.
    Filled,
}

#[derive(Clone, Copy, Debug)]
pub struct Lexical {
    pub predicate: PredicateId,
    /// `None` for the helper of a terminal inside a longer clause.
    pub clause: Option<ClauseId>,
    pub cost: Cost,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub head: PredicateId,
    pub calls: SmallVec<[PredicateId; 2]>,
    pub shape: ShapeId,
    pub cost: Cost,
    /// The clause that it completes, unless its head is a helper.
    pub clause: Option<ClauseId>,
}

/// The variables of each argument of a rule's head.
pub type Shape = Vec<Vec<Variable>>;

/// An argument of a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variable {
    pub call: usize,
    pub argument: usize,
}

impl Predicate {
    pub fn arity(&self) -> usize {
        self.nullable.len()
    }

    pub fn is_ordered(&self) -> bool {
        !self.gaps.contains(&Gap::Unordered)
    }
}

impl BinaryGrammar {
    #[inline]
    pub fn predicate(&self, id: PredicateId) -> &Predicate {
        &self.predicates[id.index()]
    }

    pub fn shape(&self, rule: &Rule) -> &Shape {
        &self.shapes[rule.shape.index()]
    }

    pub fn is_nullable(&self, rule: &Rule, variable: Variable) -> bool {
        self.predicate(rule.calls[variable.call]).nullable[variable.argument]
    }

    /// For each predicate, the indexes of the rules that have it as their head.
    pub fn rules_by_head(&self) -> Jagged<u32> {
        let pairs: Vec<_> =
            self.rules.iter().zip(0..).map(|(rule, id)| (rule.head.0, id)).collect();
        Jagged::grouped(self.predicates.len(), &pairs)
    }

    /// A grammar without clauses or terminals, whose axioms the caller supplies.
    pub fn of_rules(predicates: Vec<Predicate>, rules: Vec<Rule>, shapes: Vec<Shape>) -> Self {
        Self { predicates, rules, shapes, ..Self::default() }
    }
}
