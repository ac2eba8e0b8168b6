//! Changes that take a simple grammar out of its class.

use super::Dice;
use super::shapes::{self, Predicate, letters};
use crate::definition::{Argument, BuiltIn, Call, Clause, Grammar, Literal, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Simple,
    NonLinear,
    Erasing,
    Combinatorial,
    /// Stratified negation, and built-ins.
    Negative,
}

/// Only these are negated. Each negates only those after it, and calls nothing but itself.
const NEGATED: [Predicate; 2] = [('N', 1), ('M', 2)];
/// No shape has a variable with so high a number.
const UNUSED_VARIABLE: Symbol = Symbol::Variable(99);

impl Kind {
    pub const ALL: [Self; 5] =
        [Self::Simple, Self::NonLinear, Self::Erasing, Self::Combinatorial, Self::Negative];

    pub fn apply(self, dice: &mut Dice, grammar: &mut Grammar) {
        let change = match self {
            Self::Simple => return,
            Self::NonLinear => repeat_variable,
            Self::Erasing => add_lone_variable,
            Self::Combinatorial => lengthen_call,
            Self::Negative => add_condition,
        };
        let mut chosen: Vec<_> =
            grammar.clauses.iter_mut().filter(|clause| !variables(clause).is_empty()).collect();
        for _ in 0..dice.within(1..=2).min(chosen.len()) {
            let clause = chosen.swap_remove(dice.below(chosen.len()));
            change(dice, clause);
        }
        if self == Self::Negative {
            grammar.clauses.extend(negated_clauses(dice));
        }
    }
}

fn variables(clause: &Clause) -> Vec<Symbol> {
    let symbols = clause.head.arguments.iter().flatten().copied();
    symbols.filter(|symbol| matches!(symbol, Symbol::Variable(_))).collect()
}

fn any_call<'a>(dice: &mut Dice, clause: &'a mut Clause) -> &'a mut Call {
    let index = dice.below(clause.body.len());
    let Literal::Positive(call) = &mut clause.body[index] else { unreachable!("it is simple") };
    call
}

fn any_argument<'a>(dice: &mut Dice, call: &'a mut Call) -> &'a mut Argument {
    let index = dice.below(call.arguments.len());
    &mut call.arguments[index]
}

fn repeat_variable(dice: &mut Dice, clause: &mut Clause) {
    let variables = variables(clause);
    if dice.one_in(4) {
        let (variable, argument) = (dice.pick(&variables), any_argument(dice, &mut clause.head));
        dice.insert(argument, variable);
    } else {
        let mut call = any_call(dice, clause).clone();
        call.arguments.fill_with(|| vec![dice.pick(&variables)]);
        dice.insert(&mut clause.body, Literal::Positive(call));
    }
}

fn add_lone_variable(dice: &mut Dice, clause: &mut Clause) {
    match dice.below(3) {
        0 => drop(clause.body.remove(dice.below(clause.body.len()))),
        1 => {
            let argument = any_argument(dice, &mut clause.head);
            dice.insert(argument, UNUSED_VARIABLE);
        }
        _ => {
            let call = any_call(dice, clause);
            *any_argument(dice, call) = vec![UNUSED_VARIABLE];
        }
    }
}

fn lengthen_call(dice: &mut Dice, clause: &mut Clause) {
    let (variable, terminal) = (dice.pick(&variables(clause)), Symbol::Terminal(dice.letter()));
    let call = any_call(dice, clause);
    let argument = any_argument(dice, call);
    match dice.below(6) {
        0 => *argument = letters(dice, 0..=1),
        1 => dice.insert(argument, UNUSED_VARIABLE),
        2 | 3 => dice.insert(argument, terminal),
        _ => dice.insert(argument, variable),
    }
}

/// Mostly one variable of the head.
fn operands(dice: &mut Dice, clause: &Clause, count: usize) -> Vec<Argument> {
    let variables = variables(clause);
    let operand = |_| match dice.below(10) {
        0 => letters(dice, 0..=2),
        1 => vec![dice.pick(&variables), Symbol::Terminal(dice.letter())],
        2 => vec![dice.pick(&variables), dice.pick(&variables)],
        3 => vec![UNUSED_VARIABLE],
        _ => vec![dice.pick(&variables)],
    };
    (0..count).map(operand).collect()
}

fn call_of(dice: &mut Dice, clause: &Clause, (predicate, arity): Predicate) -> Call {
    Call { predicate, arguments: operands(dice, clause, arity) }
}

fn built_in(dice: &mut Dice, clause: &Clause) -> Literal {
    let set = vec![Some(dice.letter()), dice.pick(&[None, Some('a')])];
    let tests = [
        (BuiltIn::StrEq, 2),
        (BuiltIn::StrEqLen, 2),
        (BuiltIn::StrLen(dice.below(3)), 1),
        (BuiltIn::First(set.clone()), 1),
        (BuiltIn::Last(set), 1),
        (BuiltIn::Lex(dice.word(1..=2).chars().collect()), 0),
        (dice.pick(&[BuiltIn::True, BuiltIn::False]), 0),
    ];
    let (test, arity) = dice.pick(&tests);
    Literal::BuiltIn { negated: dice.one_in(2), test, arguments: operands(dice, clause, arity) }
}

fn add_condition(dice: &mut Dice, clause: &mut Clause) {
    let predicate = dice.pick(&NEGATED);
    let (call, built_in) = (call_of(dice, clause, predicate), built_in(dice, clause));
    match dice.below(5) {
        0 | 1 => dice.insert(&mut clause.body, Literal::Negative(call)),
        2 | 3 => dice.insert(&mut clause.body, built_in),
        _ => {
            let Symbol::Variable(variable) = dice.pick(&variables(clause)) else { unreachable!() };
            let before = dice.pick(&[Literal::Positive(call), built_in]);
            clause.body.splice(0..0, [before, Literal::Cut(variable)]);
        }
    }
}

fn negated_clauses(dice: &mut Dice) -> [Clause; 4] {
    let [upper, lower] = NEGATED;
    let mut recursive = shapes::clause(dice, upper, &[upper], 1..=1);
    let call = call_of(dice, &recursive, lower);
    recursive.body.push(Literal::Negative(call));
    [
        recursive,
        shapes::clause(dice, upper, &[], 0..=1),
        shapes::clause(dice, lower, &[lower], 1..=1),
        shapes::clause(dice, lower, &[], 0..=1),
    ]
}
