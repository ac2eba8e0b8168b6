//! The tokens that the anchors of one tree can take together.

use std::collections::BTreeMap;

use super::Tuple;
use crate::base::budget::{Budget, Limit};
use crate::base::ids::{ClassId, TokenId};
use crate::input::lattice::Lattice;

/// How many candidates are tried for the anchors of trees between two looks at the budget.
const CANDIDATES_PER_CHECK: usize = 1 << 14;

/// A token that can fill one anchor of a tree.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub anchor: u8,
    pub token: TokenId,
    pub leads: bool,
}

pub struct Tuples<'a> {
    lattice: &'a Lattice,
    budget: Budget,
    /// The candidates that have been tried since the last look at the budget.
    tried: usize,
    pub by_class: BTreeMap<ClassId, Vec<Tuple>>,
}

impl<'a> Tuples<'a> {
    pub fn new(lattice: &'a Lattice, budget: Budget) -> Self {
        Self { lattice, budget, tried: 0, by_class: BTreeMap::new() }
    }

    /// Adds all ways to fill the anchors from left to right, with at least one candidate that leads.
    pub fn add<T>(
        &mut self,
        class: ClassId,
        anchors: &[u8],
        candidates: &[(T, Candidate)],
    ) -> Result<(), Limit> {
        self.tried += candidates.len();
        if !anchors.iter().all(|&anchor| candidates.iter().any(|(_, one)| one.anchor == anchor)) {
            return Ok(());
        }
        // Each anchor of a tuple also becomes a scan.
        let tuple_bytes = 2 * size_of::<Tuple>() + 40 * anchors.len();
        let mut partial = vec![(Tuple::new(), false)];
        for &anchor in anchors {
            let mut longer = Vec::new();
            for (tuple, is_led) in &partial {
                let earliest = tuple.last().map_or(0, |&token| self.lattice.token(token).to);
                for (_, next) in candidates {
                    if next.anchor == anchor && self.lattice.token(next.token).from >= earliest {
                        let tuple = tuple.iter().copied().chain([next.token]).collect();
                        longer.push((tuple, *is_led || next.leads));
                    }
                }
                self.tried += candidates.len();
                if self.tried > CANDIDATES_PER_CHECK {
                    self.tried = 0;
                    self.budget.check((partial.len() + longer.len()) * tuple_bytes)?;
                }
            }
            partial = longer;
        }
        partial.retain(|&(_, is_led)| is_led);
        if !partial.is_empty() {
            self.budget = self.budget.beside(partial.len() * tuple_bytes);
            self.by_class.entry(class).or_default().extend(partial.into_iter().map(|(all, _)| all));
        }
        Ok(())
    }
}
