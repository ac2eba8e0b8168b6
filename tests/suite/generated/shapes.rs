//! Simple grammars, in shapes that each take another way through the planner.

use std::ops::RangeInclusive;

use super::Dice;
use crate::definition::{Argument, Call, Clause, Grammar, Literal, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Up to two calls, and up to three arguments.
    Small,
    /// Three to six calls in a clause, which is then cut into steps.
    ManyCalls,
    /// More than eight terminals in a clause.
    ManyTerminals,
    /// Clauses of one predicate that differ only in an inner part.
    SharedParts,
    /// The binary `P` wraps itself, as adjunction does.
    Wraps,
}

/// A name and an arity.
pub type Predicate = (char, usize);

const START: Predicate = ('S', 1);
const UNARY: Predicate = ('A', 1);
const BINARY: Predicate = ('B', 2);
const WRAPPER: Predicate = ('P', 2);

impl Shape {
    pub const ALL: [Self; 5] =
        [Self::Small, Self::ManyCalls, Self::ManyTerminals, Self::SharedParts, Self::Wraps];

    /// What the by-definition parser does quickly.
    pub fn longest_input(self) -> usize {
        match self {
            Self::ManyTerminals => 13,
            Self::SharedParts | Self::Wraps => 6,
            Self::Small | Self::ManyCalls => 5,
        }
    }

    pub fn grammar(self, dice: &mut Dice) -> Grammar {
        let mut clauses = match self {
            Self::Small => small(dice),
            Self::ManyCalls => many_calls(dice),
            Self::ManyTerminals => many_terminals(dice),
            Self::SharedParts => shared_parts(dice),
            Self::Wraps => wraps(dice),
        };
        for predicate in [UNARY, UNARY, BINARY, BINARY] {
            clauses.push(clause(dice, predicate, &[], 0..=2));
        }
        Grammar { clauses }
    }
}

/// A simple clause. Its head has the variables mostly in the order of the calls.
pub fn clause(
    dice: &mut Dice,
    (predicate, arity): Predicate,
    callees: &[Predicate],
    terminals: RangeInclusive<usize>,
) -> Clause {
    let mut clause =
        Clause { head: Call { predicate, arguments: vec![Vec::new(); arity] }, body: Vec::new() };
    let mut symbols = Vec::new();
    for &callee in callees {
        for variable in add_call(&mut clause, callee) {
            if dice.one_in(2) {
                dice.insert(&mut symbols, variable)
            } else {
                symbols.push(variable)
            }
        }
    }
    for terminal in letters(dice, terminals) {
        dice.insert(&mut symbols, terminal);
    }
    for argument in clause.head.arguments[1..].iter_mut().rev() {
        *argument = symbols.split_off(dice.below(symbols.len() + 1));
    }
    clause.head.arguments[0] = symbols;
    clause
}

pub fn letters(dice: &mut Dice, count: RangeInclusive<usize>) -> Argument {
    dice.word(count).chars().map(Symbol::Terminal).collect()
}

/// Returns the new variables of the call, which the head still lacks.
fn add_call(clause: &mut Clause, (predicate, arity): Predicate) -> Vec<Symbol> {
    let first: usize = clause.calls().map(|call| call.arguments.len()).sum();
    let variables: Vec<_> = (first..first + arity).map(Symbol::Variable).collect();
    let arguments = variables.iter().map(|&variable| vec![variable]).collect();
    clause.body.push(Literal::Positive(Call { predicate, arguments }));
    variables
}

/// Puts a binary call around the whole head.
fn surround(clause: &mut Clause, callee: Predicate) {
    let sides = add_call(clause, callee);
    clause.head.arguments[0].insert(0, sides[0]);
    clause.head.arguments.last_mut().unwrap().push(sides[1]);
}

fn some_of(dice: &mut Dice, pool: &[Predicate], count: RangeInclusive<usize>) -> Vec<Predicate> {
    (0..dice.within(count)).map(|_| dice.pick(pool)).collect()
}

fn small(dice: &mut Dice) -> Vec<Clause> {
    let third = ('C', dice.within(1..=3));
    let pool = [START, UNARY, BINARY, third];
    let mut clauses = Vec::new();
    for head in [START, START, UNARY, BINARY, third] {
        let callees = some_of(dice, &pool, 1..=2);
        clauses.push(clause(dice, head, &callees, 0..=1));
    }
    clauses.push(clause(dice, third, &[], 0..=2));
    clauses
}

fn many_calls(dice: &mut Dice) -> Vec<Clause> {
    let pool = [UNARY, UNARY, BINARY];
    let (outer, inner) = (some_of(dice, &pool, 3..=6), some_of(dice, &pool, 3..=4));
    let inner_head = dice.pick(&pool);
    vec![
        clause(dice, START, &outer, 0..=1),
        clause(dice, inner_head, &inner, 1..=1),
        clause(dice, UNARY, &[], 0..=0),
        clause(dice, BINARY, &[], 0..=1),
    ]
}

fn many_terminals(dice: &mut Dice) -> Vec<Clause> {
    let callees = some_of(dice, &[UNARY, BINARY], 0..=2);
    vec![
        clause(dice, START, &callees, 9..=11),
        clause(dice, START, &[BINARY], 0..=1),
        clause(dice, BINARY, &[UNARY], 9..=10),
    ]
}

fn shared_parts(dice: &mut Dice) -> Vec<Clause> {
    let head = dice.pick(&[('C', 1), ('C', 2)]);
    let mut clauses = vec![clause(dice, START, &[head], 0..=0), clause(dice, BINARY, &[], 0..=0)];
    let (layers, prefix) = (dice.within(1..=2), letters(dice, 0..=1));
    for _ in 0..dice.within(2..=4) {
        let callees = some_of(dice, &[UNARY], 0..=2);
        let mut variant = clause(dice, head, &callees, 0..=1);
        for _ in 0..layers {
            surround(&mut variant, BINARY);
        }
        variant.head.arguments[0].splice(0..0, prefix.clone());
        clauses.push(variant);
    }
    clauses
}

fn wraps(dice: &mut Dice) -> Vec<Clause> {
    let core = dice.pick(&[UNARY, BINARY]);
    let mut start = clause(dice, START, &[core], 0..=0);
    surround(&mut start, WRAPPER);
    let mut clauses = vec![start];
    for _ in 0..dice.within(1..=3) {
        let callees = some_of(dice, &[UNARY, UNARY, WRAPPER], 0..=1);
        let terminals = if dice.one_in(5) { 0..=0 } else { 1..=2 };
        let mut link = clause(dice, WRAPPER, &callees, terminals);
        surround(&mut link, WRAPPER);
        clauses.push(link);
    }
    let has_empty_end = !dice.one_in(3);
    if has_empty_end {
        clauses.push(clause(dice, WRAPPER, &[], 0..=0));
    }
    if !has_empty_end || dice.one_in(3) {
        let callees = some_of(dice, &[UNARY], 0..=1);
        clauses.push(clause(dice, WRAPPER, &callees, 0..=1));
    }
    // Other uses: around a part of a clause, around two arguments, or with its sides in any order.
    let head = dice.pick(&[START, UNARY, BINARY]);
    let callees = some_of(dice, &[UNARY, WRAPPER], 0..=1);
    let mut other = clause(dice, head, &callees, 0..=1);
    if dice.one_in(2) {
        surround(&mut other, WRAPPER);
        other.head.arguments[0].extend(letters(dice, 0..=1));
    }
    clauses.push(other);
    clauses
}
