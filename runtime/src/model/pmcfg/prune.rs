//! Leaves only productions that take part in some sentence, which makes prediction exact.
//!
//! GF writes a production for every combination of parameters, and most have no words to fill them:
//! of the 200,000 in a small German grammar, 200 derive something. Those are dropped first.
//!
//! Whether a production is of use can also depend on its context: a verb without a passive is fine
//! until a clause asks for that form. So a category is split by which of its doubtful constituents
//! are asked for.

use rustc_hash::FxHashMap;

use super::cheapest::{self, NEVER};
use super::numbering::Numbering;
use super::shorten;
use super::syntax::{Concrete, Production, Symbol, is_blank};
use crate::base::budget::{Budget, Limit};
use crate::base::jagged::Jagged;

/// A concrete syntax as it is used from one start category.
#[derive(Default)]
pub struct Syntax {
    pub concrete: Concrete,
    pub root: u32,
}

/// For each category, the constituents that may turn out missing, in order.
type Doubtful = Vec<Vec<u32>>;

impl Syntax {
    /// The part of a language that leads to sentences of an abstract category, in short productions.
    pub fn of_language(whole: &Concrete, start: u32, budget: &Budget) -> Result<Self, Limit> {
        let mut concrete = Concrete {
            name: whole.name.clone(),
            tokens: whole.tokens.clone(),
            sequences: whole.sequences.clone(),
            choices: whole.choices.clone(),
            linearizations: whole.linearizations.clone(),
            productions: productive(&whole.productions),
            origins: whole.origins.clone(),
            ..Concrete::default()
        };
        drop_blank_tokens(&mut concrete);
        let root = whole.roots[start as usize].unwrap_or_else(|| {
            concrete.productions.push([]);
            concrete.origins.push(None);
            concrete.origins.len() as u32 - 1
        });
        let mut syntax = Self::pruned(concrete, root, budget)?;
        shorten::long_rules(&mut syntax.concrete, budget)?;
        Ok(syntax)
    }

    pub fn pruned(mut concrete: Concrete, root: u32, budget: &Budget) -> Result<Self, Limit> {
        let doubtful = doubtful_constituents(&concrete, root, budget)?;
        let mut splits = vec![(root, doubtful[root as usize].clone())];
        let mut numbers = FxHashMap::from_iter([(splits[0].clone(), 0)]);
        let mut productions = Jagged::default();
        while let Some((category, asked)) = splits.get(productions.len()).cloned() {
            let split = |production: &Production| {
                let demands = demands(&concrete, production, &asked, &doubtful)?;
                let number = |key: (u32, Vec<u32>)| {
                    *numbers.entry(key).or_insert_with_key(|key| {
                        splits.push(key.clone());
                        splits.len() as u32 - 1
                    })
                };
                let arguments = production.arguments.iter().copied().zip(demands).map(number);
                Some(Production { arguments: arguments.collect(), ..*production })
            };
            productions.push(concrete.productions[category as usize].iter().filter_map(split));
            budget.check(256 * splits.len() + 64 * productions.items().len())?;
        }
        concrete.productions = productive(&productions);
        let origin = |(category, _): &(u32, _)| concrete.origins[*category as usize];
        concrete.origins = splits.iter().map(origin).collect();
        concrete.roots.clear();
        Ok(Self { concrete, root: 0 })
    }
}

fn drop_blank_tokens(Concrete { tokens, sequences, choices, .. }: &mut Concrete) {
    if !tokens.iter().any(|token| is_blank(token)) {
        return;
    }
    let is_read =
        |symbol: &Symbol| !matches!(*symbol, Symbol::Token(at) if is_blank(&tokens[at as usize]));
    *sequences = sequences.iter().map(|symbols| symbols.iter().copied().filter(is_read)).collect();
    for pre in choices {
        pre.default.retain(is_read);
        pre.forms.iter_mut().for_each(|(form, _)| form.retain(is_read));
    }
}

/// For each category, the fewest productions that a tree of it has.
pub(super) fn least_sizes(productions: &Jagged<Production>) -> Vec<u32> {
    let rules = productions.iter().zip(0..).flat_map(|(list, category)| {
        list.iter().map(move |production| (category, 1, production.arguments.iter().copied()))
    });
    cheapest::costs(productions.len(), rules)
}

fn productive(productions: &Jagged<Production>) -> Jagged<Production> {
    let sizes = least_sizes(productions);
    let derives = |production: &&Production| {
        production.arguments.iter().all(|&argument| sizes[argument as usize] != NEVER)
    };
    productions.iter().map(|list| list.iter().filter(derives).cloned()).collect()
}

fn is_missing(concrete: &Concrete, symbol: Symbol) -> bool {
    match symbol {
        Symbol::Pre(choice) => concrete.choices[choice as usize].distinct_forms().is_empty(),
        other => other == Symbol::Missing,
    }
}

/// What the production asks of each argument, unless it lacks one of the constituents.
fn demands(
    concrete: &Concrete,
    production: &Production,
    asked: &[u32],
    doubtful: &Doubtful,
) -> Option<Vec<Vec<u32>>> {
    let mut demands = vec![Vec::new(); production.arguments.len()];
    for symbol in asked.iter().flat_map(|&place| concrete.sequence(production, place)) {
        if let Symbol::Argument { argument, constituent } = symbol {
            let category = production.arguments[usize::from(argument)];
            if doubtful[category as usize].binary_search(&constituent).is_ok() {
                demands[usize::from(argument)].push(constituent);
            }
        } else if is_missing(concrete, symbol) {
            return None;
        }
    }
    for demand in &mut demands {
        demand.sort_unstable();
        demand.dedup();
    }
    Some(demands)
}

fn doubtful_constituents(
    concrete: &Concrete,
    root: u32,
    budget: &Budget,
) -> Result<Doubtful, Limit> {
    let mut doubtful = vec![Vec::new(); concrete.productions.len()];
    if !concrete.sequences.items().iter().any(|&symbol| is_missing(concrete, symbol)) {
        return Ok(doubtful);
    }
    let mut reached = Numbering::new(concrete.productions.len());
    reached.number(root, 0);
    // A constituent is doubtful outright, or if one that it uses is.
    let mut causes: Vec<(u32, u32, Option<u32>)> = Vec::new();
    let mut next = 0;
    while let Some(&(category, place)) = reached.met.get(next as usize) {
        for production in &concrete.productions[category as usize] {
            for symbol in concrete.sequence(production, place) {
                if let Symbol::Argument { argument, constituent } = symbol {
                    let callee = production.arguments[usize::from(argument)];
                    causes.push((next, 0, Some(reached.number(callee, constituent))));
                } else if is_missing(concrete, symbol) {
                    causes.push((next, 0, None));
                }
            }
        }
        budget.check(64 * causes.len() + reached.bytes())?;
        next += 1;
    }
    let costs = cheapest::costs(reached.met.len(), causes);
    for (&(category, place), cost) in reached.met.iter().zip(costs) {
        doubtful[category as usize].extend((cost != NEVER).then_some(place));
    }
    doubtful.iter_mut().for_each(|places| places.sort_unstable());
    Ok(doubtful)
}
