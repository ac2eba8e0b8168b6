//! Random features. They are typed, so that no structure can come to contain itself: `f` and `g`
//! hold atoms, as do `?p` and `?q`; `m` and `n` hold a structure of `f` and `g`, as does `?s`.

use crate::generated::Dice;
use crate::tag_definition::{Grammar, Kind, Structure, Value};

const ATOMS: [char; 3] = ['x', 'y', 'z'];

pub fn decorate(dice: &mut Dice, grammar: &mut Grammar) {
    // Sparse features leave much unknown until late, and dense ones clash early. Sets bring many
    // nodes together at once, and would hardly ever unify if they were as dense as single trees.
    let has_sets = grammar.trees.iter().any(|tree| tree.roots().len() > 1);
    let odds = dice.within(if has_sets { 3..=5 } else { 2..=4 });
    for node in grammar.trees.iter_mut().flat_map(|tree| &mut tree.nodes) {
        if matches!(node.kind, Kind::Word | Kind::Empty) {
            continue;
        }
        (node.top, node.bottom) = (structure(dice, odds), structure(dice, odds));
        if node.kind == Kind::Inner && dice.one_in(12) {
            // Only an adjunction can part these.
            node.top = vec![('f', Value::OneOf(vec!['x']))];
            node.bottom = vec![('f', Value::OneOf(vec!['y']))];
        }
    }
    grammar.entries.iter_mut().for_each(|entry| entry.features = structure(dice, 2));
    grammar.start = structure(dice, 4);
}

fn structure(dice: &mut Dice, odds: usize) -> Structure {
    let mut features = flat(dice, odds);
    for name in ['m', 'n'] {
        if dice.one_in(odds + 1) {
            let is_shared = dice.one_in(2);
            let value = if is_shared { Value::Variable('s') } else { Value::Nested(flat(dice, 2)) };
            features.push((name, value));
        }
    }
    features
}

fn flat(dice: &mut Dice, odds: usize) -> Structure {
    let mut features = Structure::new();
    for name in ['f', 'g'] {
        features.extend(dice.one_in(odds).then(|| (name, atomic(dice))));
    }
    features
}

fn atomic(dice: &mut Dice) -> Value {
    let first = dice.below(ATOMS.len());
    match dice.below(4) {
        0 => Value::OneOf(vec![ATOMS[first]]),
        1 => Value::OneOf(vec![ATOMS[first], ATOMS[(first + 1) % ATOMS.len()]]),
        _ => Value::Variable(dice.pick(&['p', 'q'])),
    }
}
