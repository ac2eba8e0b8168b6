//! Cuts each long rule into productions of two arguments.
//!
//! An item of the chart remembers where all its arguments lie, so a rule has as many items as there
//! are ways to share the words out among them. A chain of helpers remembers only the joints between
//! the arguments taken so far and the others:
//!
//! ```text
//! f: S(A B c C D E) <-- P(A) Q(B) R(C) T(D) U(E) .
//!
//! H1(A)     <-- P(A) .          H4(X, Y D)   <-- H3(X, Y) T(D) .
//! H2(X B)   <-- H1(X) Q(B) .    H5(X, Y E)   <-- H4(X, Y) U(E) .
//! H3(X, C)  <-- H2(X) R(C) .    f: S(X c Y)  <-- H5(X, Y) .
//! ```
//!
//! All productions of a function take its arguments in one order, so that a tree has one chain.

use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::syntax::{Concrete, Label, Production, Symbol};
use crate::base::budget::{Budget, Limit};

/// A rule with no more arguments costs less than its helpers would.
const MOST_ARGUMENTS: usize = 4;

/// A symbol of the long rule, while that is being cut.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Written(Symbol),
    /// A constituent of the newest helper.
    Taken(u32),
}

pub fn long_rules(concrete: &mut Concrete, budget: &Budget) -> Result<(), Limit> {
    let is_long = |production: &Production| production.arguments.len() > MOST_ARGUMENTS;
    if !concrete.productions.items().iter().any(is_long) {
        return Ok(());
    }
    let mut lists: Vec<Vec<Production>> = concrete.productions.iter().map(Vec::from).collect();
    let (mut orders, mut chains) = (FxHashMap::default(), FxHashMap::default());
    let mut helpers = Vec::new();
    for production in lists.iter_mut().flatten().filter(|production| is_long(production)) {
        let (Some(written), arity) = (production.linearization, production.arguments.len()) else {
            continue;
        };
        let order = orders
            .entry((production.label, arity))
            .or_insert_with(|| order_of_use(concrete, written, arity));
        let chain = chains
            .entry((production.label, arity, written))
            .or_insert_with(|| linearizations(concrete, written, order));
        let mut earlier = None;
        for (&place, &linearization) in order.iter().zip(chain.iter()) {
            helpers.push(vec![Production {
                label: Label::Argument(place),
                linearization: Some(linearization),
                arguments: earlier
                    .into_iter()
                    .chain([production.arguments[place as usize]])
                    .collect(),
            }]);
            earlier = Some(concrete.origins.len() as u32);
            concrete.origins.push(None);
        }
        production.linearization = chain.last().copied();
        production.arguments = smallvec![concrete.origins.len() as u32 - 1];
        budget.check(128 * helpers.len() + 2 * size_of_val(concrete.sequences.items()))?;
    }
    concrete.productions = lists.into_iter().chain(helpers).collect();
    Ok(())
}

/// The arguments as the constituents first use them, which tends to keep neighbours together.
fn order_of_use(concrete: &Concrete, linearization: u32, arity: usize) -> Vec<u16> {
    let sequences = concrete.linearizations[linearization as usize].iter();
    let symbols = sequences.flat_map(|&sequence| &concrete.sequences[sequence as usize]);
    let used = symbols.filter_map(|symbol| match *symbol {
        Symbol::Argument { argument, .. } => Some(argument),
        _ => None,
    });
    let mut is_listed = vec![false; arity];
    let is_new = |&place: &u16| !std::mem::replace(&mut is_listed[usize::from(place)], true);
    used.chain(0..arity as u16).filter(is_new).collect()
}

/// Adds one for each helper, and a last one for the function itself.
fn linearizations(concrete: &mut Concrete, written: u32, order: &[u16]) -> Vec<u32> {
    let parts = |&sequence: &u32| -> Vec<Part> {
        concrete.sequences[sequence as usize].iter().copied().map(Part::Written).collect()
    };
    let mut rest: Vec<_> = concrete.linearizations[written as usize].iter().map(parts).collect();
    let mut chain = Vec::new();
    for &place in order {
        let runs = take_runs(&mut rest, place);
        let newest = u16::from(!chain.is_empty());
        chain.push(add(concrete, &runs, newest));
    }
    chain.push(add(concrete, &rest, 0));
    chain
}

/// The constituents of the next helper: each longest run of the last one's and of one more argument.
fn take_runs(rest: &mut [Vec<Part>], place: u16) -> Vec<Vec<Part>> {
    let is_taken = |part: &Part| match *part {
        Part::Written(Symbol::Argument { argument, .. }) => argument == place,
        Part::Written(_) => false,
        Part::Taken(_) => true,
    };
    let (mut runs, mut numbers) = (Vec::new(), FxHashMap::default());
    for parts in rest {
        let mut shortened = |run: &[Part]| match is_taken(&run[0]) {
            true => Part::Taken(*numbers.entry(run.to_vec()).or_insert_with(|| {
                runs.push(run.to_vec());
                runs.len() as u32 - 1
            })),
            false => run[0],
        };
        *parts = parts.chunk_by(|a, b| is_taken(a) && is_taken(b)).map(&mut shortened).collect();
    }
    runs
}

/// `newest` is the place that the one written argument has in the short production.
fn add(concrete: &mut Concrete, constituents: &[Vec<Part>], newest: u16) -> u32 {
    let first = concrete.sequences.len() as u32;
    for parts in constituents {
        concrete.sequences.push(parts.iter().map(|&part| match part {
            Part::Taken(constituent) => Symbol::Argument { argument: 0, constituent },
            Part::Written(Symbol::Argument { constituent, .. }) => {
                Symbol::Argument { argument: newest, constituent }
            }
            Part::Written(other) => other,
        }));
    }
    concrete.linearizations.push(first..concrete.sequences.len() as u32);
    concrete.linearizations.len() as u32 - 1
}
