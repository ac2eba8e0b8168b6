//! Inputs for a generated grammar. Few random words are members, so most are made from its clauses.

use std::collections::{BTreeMap, BTreeSet};

use super::Dice;
use crate::definition::{Argument, Grammar, Symbol};

const MOST_DERIVED: usize = 5;
const ATTEMPTS: usize = 100;
const DEEPEST: usize = 5;

pub fn sentences(dice: &mut Dice, grammar: &Grammar, longest: usize) -> BTreeSet<String> {
    let mut words = BTreeSet::new();
    for _ in 0..ATTEMPTS {
        let derived = derive(dice, grammar, grammar.clauses[0].head.predicate, DEEPEST);
        words.extend(derived.into_iter().flatten().filter(|word| word.len() <= longest));
        if words.len() == MOST_DERIVED {
            break;
        }
    }
    words.extend([dice.word(0..=2), dice.word(3..=4), dice.word(longest..=longest)]);
    words
}

/// The texts of the arguments in a random derivation. Only for a simple grammar is it a true one.
fn derive(
    dice: &mut Dice,
    grammar: &Grammar,
    predicate: char,
    depth: usize,
) -> Option<Vec<String>> {
    let clauses: Vec<_> =
        grammar.clauses.iter().filter(|clause| clause.head.predicate == predicate).collect();
    let clause = dice.pick(&clauses);
    let mut texts = BTreeMap::new();
    for call in clause.calls() {
        let derived = derive(dice, grammar, call.predicate, depth.checked_sub(1)?)?;
        for (argument, text) in call.arguments.iter().zip(derived) {
            if let [Symbol::Variable(number)] = argument[..] {
                texts.insert(number, text);
            }
        }
    }
    let mut spell = |symbol: &Symbol| match *symbol {
        Symbol::Terminal(letter) => letter.to_string(),
        Symbol::Variable(number) => texts.entry(number).or_insert_with(|| dice.word(0..=1)).clone(),
    };
    let text = |argument: &Argument| argument.iter().map(&mut spell).collect();
    Some(clause.head.arguments.iter().map(text).collect())
}
