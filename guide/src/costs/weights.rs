//! The costs of the guiding grammar as 16-bit numbers, in one unit.

use rangeguide_runtime::engines::best::{Cost, NAT};

use super::grammar::{Link, WeightedGrammar};
use super::triangles::FAR;

/// Units are powers of two. This is 1/256 nat.
pub const FINEST_UNIT: u32 = NAT.ilog2() - 8;
/// In this unit everything is free, so that only what is impossible is far.
pub const FREE: u32 = FINEST_UNIT + 16;

pub fn rounded(cost: Cost, unit: u32) -> u16 {
    if unit == FREE { 0 } else { (cost >> unit).min(FAR.into()) as u16 }
}

pub struct Weights {
    pub of_clauses: Vec<u16>,
    pub of_links: Vec<u16>,
    /// What it costs each node to derive an empty range, if any can.
    pub of_empty: Vec<u16>,
}

impl Weights {
    pub fn new(grammar: &WeightedGrammar, unit: u32) -> Self {
        let clauses = grammar.clauses.items().iter();
        let of_clauses: Vec<u16> = clauses.map(|clause| rounded(clause.cost, unit)).collect();
        let of_empty = empty_costs(grammar, &of_clauses);
        let of_link = |link: &Link| {
            let beside = link.empty.map_or(0, |node| of_empty[node as usize]);
            of_clauses[link.clause as usize].saturating_add(beside)
        };
        Self { of_links: grammar.links.items().iter().map(of_link).collect(), of_clauses, of_empty }
    }
}

fn empty_costs(grammar: &WeightedGrammar, weights: &[u16]) -> Vec<u16> {
    let Some(empty) = grammar.empty else { return Vec::new() };
    let mut costs = vec![FAR; grammar.node_count()];
    costs[empty as usize] = 0;
    let mut is_changed = true;
    while std::mem::take(&mut is_changed) {
        for (clause, &weight) in grammar.clauses.items().iter().zip(weights) {
            let cost =
                clause.calls().map(|call| costs[call as usize]).fold(weight, u16::saturating_add);
            if cost < costs[clause.head as usize] {
                (costs[clause.head as usize], is_changed) = (cost, true);
            }
        }
    }
    costs
}
