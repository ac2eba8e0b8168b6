//! Splits the cost of each rule over its guiding clauses, so that the parts add up to no more.
//!
//! The guide may put together the arguments of any two rules of a predicate, and so gives
//! probability to pairs that the grammar lacks. The split is fitted to make the sum of the clauses'
//! probabilities least, which is a convex problem. It is solved by iterative scaling of one
//! multiplier for each rule. Any split keeps the estimate exact; a good one makes it sharp.

use rangeguide_runtime::base::jagged::Jagged;
use rangeguide_runtime::engines::best::{Cost, NAT};

use super::project::Clause;

const SCALINGS: usize = 20;
const FILLINGS: usize = 4;
/// A clause with two nodes counts for more in the sum, since it has a choice of split points.
const CHOICES: f64 = 3.0;
/// In nats. A rule that costs more is fitted as if it did not, so that no probability underflows.
const MOST_FITTED: f64 = 100.0;

/// A cost, and the clauses that share it.
type Share<'a> = (Cost, &'a [u32]);

/// `parts` has the clauses that share each cost. Returns what they leave of it.
pub fn split(
    costs: impl Iterator<Item = Cost>,
    parts: &Jagged<u32>,
    clauses: &mut [Clause],
) -> Vec<Cost> {
    let shares: Vec<Share> = costs.zip(parts.iter()).collect();
    let wishes = fitted(&shares, clauses);
    let mut costs = least_offered(&shares, clauses.len(), |(cost, parts), part| {
        let wished = u128::from(sum(&wishes, parts).max(cost).max(1));
        (u128::from(wishes[part]) * u128::from(cost) / wished) as Cost
    });
    // A clause that one rule holds down leaves room for the other clauses of its other rules.
    for _ in 0..FILLINGS {
        costs = least_offered(&shares, clauses.len(), |(cost, parts), part| {
            costs[part] + (cost - sum(&costs, parts)) / parts.len() as Cost
        });
    }
    clauses.iter_mut().zip(&costs).for_each(|(clause, &cost)| clause.cost = cost);
    shares.iter().map(|&(cost, parts)| cost - sum(&costs, parts)).collect()
}

fn sum(costs: &[Cost], parts: &[u32]) -> Cost {
    parts.iter().map(|&part| costs[part as usize]).sum()
}

/// For each clause, the least that any of its rules offers it, or nothing if it has no rule.
fn least_offered(
    shares: &[Share<'_>],
    clauses: usize,
    offer: impl Fn(Share<'_>, usize) -> Cost,
) -> Vec<Cost> {
    let mut least = vec![Cost::MAX; clauses];
    for &share in shares {
        for part in share.1.iter().map(|&part| part as usize) {
            least[part] = least[part].min(offer(share, part));
        }
    }
    least.into_iter().map(|cost| if cost == Cost::MAX { 0 } else { cost }).collect()
}

/// Costs that keep within those of the rules only roughly.
fn fitted(shares: &[Share<'_>], clauses: &[Clause]) -> Vec<Cost> {
    let nats = |cost: Cost| (cost as f64 / NAT as f64).min(MOST_FITTED);
    let ceilings = least_offered(shares, clauses.len(), |(cost, _), _| cost);
    let divided: Vec<_> = shares.iter().filter(|(_, parts)| parts.len() > 1).collect();
    let mut multipliers: Vec<f64> = divided.iter().map(|&&(cost, _)| (-nats(cost)).exp()).collect();
    let mut costs = vec![0.0; clauses.len()];
    for _ in 0..SCALINGS {
        costs.fill(0.0);
        for ((_, parts), multiplier) in divided.iter().zip(&multipliers) {
            parts.iter().for_each(|&part| costs[part as usize] += multiplier);
        }
        // At the optimum a clause's term of the sum equals the multipliers of its rules.
        for ((cost, clause), &ceiling) in costs.iter_mut().zip(clauses).zip(&ceilings) {
            let choices = if clause.right.is_some() { CHOICES } else { 1.0 };
            let wished = if *cost > 0.0 { (choices / *cost).ln() } else { MOST_FITTED };
            *cost = wished.clamp(0.0, nats(ceiling));
        }
        for (&&(cost, parts), multiplier) in divided.iter().zip(&mut multipliers) {
            let total: f64 = parts.iter().map(|&part| costs[part as usize]).sum();
            *multiplier *= ((total - nats(cost)) / parts.len() as f64).exp();
        }
    }
    costs.into_iter().map(|cost| (cost * NAT as f64) as Cost).collect()
}
