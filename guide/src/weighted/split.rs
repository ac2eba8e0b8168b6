//! Splits the cost of each rule over its guiding clauses, so that the parts add up to no more.

use rangeguide_runtime::best::{BinaryGrammar, Cost};

use super::project::Projection;

pub fn split(grammar: &BinaryGrammar, projection: &mut Projection) {
    let Projection { clauses, parts, .. } = projection;
    parts.items().iter().for_each(|&part| clauses[part as usize].cost = Cost::MAX);
    for (rule, parts) in grammar.rules.iter().zip(parts.iter()) {
        for &part in parts {
            let cost = &mut clauses[part as usize].cost;
            *cost = (rule.cost / parts.len() as Cost).min(*cost);
        }
    }
}
