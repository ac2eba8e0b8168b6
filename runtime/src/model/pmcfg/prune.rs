//! Leaves only productions that take part in some sentence, which makes prediction exact.
//!
//! Whether a production does can depend on its context: a verb without a passive is fine until a
//! clause asks for that form. So a category is split by which of its doubtful constituents are
//! asked for.

use rustc_hash::FxHashMap;

use super::cheapest::{self, NEVER};
use crate::base::budget::{Budget, Limit};
use crate::base::jagged::Jagged;
use crate::model::pmcfg::syntax::{Concrete, Production, Symbol};

/// A concrete syntax as it is used from one start category.
#[derive(Default)]
pub struct Syntax {
    pub concrete: Concrete,
    pub root: u32,
}

/// For each category, the constituents that may turn out missing, in order.
type Doubtful = Vec<Vec<u32>>;

impl Syntax {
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
        concrete.origins = splits.iter().map(|(own, _)| concrete.origins[*own as usize]).collect();
        concrete.roots.clear();
        Ok(Self { concrete, root: 0 })
    }

    /// For each category, the fewest productions that a tree of it has.
    pub(super) fn least_sizes(&self) -> Vec<u32> {
        least_sizes(&self.concrete.productions)
    }
}

fn least_sizes(productions: &Jagged<Production>) -> Vec<u32> {
    let rules = productions.iter().zip(0..).flat_map(|(own, category)| {
        own.iter().map(move |production| (category, 1, production.arguments.iter().copied()))
    });
    cheapest::costs(productions.len(), rules)
}

fn productive(productions: &Jagged<Production>) -> Jagged<Production> {
    let sizes = least_sizes(productions);
    let derives = |production: &&Production| {
        production.arguments.iter().all(|&argument| sizes[argument as usize] != NEVER)
    };
    productions.iter().map(|own| own.iter().filter(derives).cloned()).collect()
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
    for symbol in asked.iter().flat_map(|&own| concrete.sequence(production, own)) {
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
    let mut reached = vec![(root, 0)];
    let mut numbers = FxHashMap::from_iter([((root, 0), 0)]);
    // A constituent is doubtful outright, or if one that it uses is.
    let mut causes: Vec<(u32, u32, Option<u32>)> = Vec::new();
    let mut next = 0;
    while let Some(&(category, own)) = reached.get(next as usize) {
        for production in &concrete.productions[category as usize] {
            for symbol in concrete.sequence(production, own) {
                if let Symbol::Argument { argument, constituent } = symbol {
                    let key = (production.arguments[usize::from(argument)], constituent);
                    let used = *numbers.entry(key).or_insert_with(|| {
                        reached.push(key);
                        reached.len() as u32 - 1
                    });
                    causes.push((next, 0, Some(used)));
                } else if is_missing(concrete, symbol) {
                    causes.push((next, 0, None));
                }
            }
        }
        budget.check(64 * causes.len())?;
        next += 1;
    }
    let mut doubtful = vec![Vec::new(); concrete.productions.len()];
    for (&(category, own), cost) in reached.iter().zip(cheapest::costs(reached.len(), causes)) {
        doubtful[category as usize].extend((cost != NEVER).then_some(own));
    }
    doubtful.iter_mut().for_each(|own| own.sort_unstable());
    Ok(doubtful)
}
