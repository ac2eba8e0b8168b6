//! A trial without the guide, for inputs whose scores are all on their tokens.
//!
//! A token's best score is taken off all its scores, so an item's own cost is then just what it
//! loses against the best tags. That is the estimate of Lewis and Steedman, "A* CCG Parsing with a
//! Supertag-factored Model" (2014). With a sure tagger it finds the parse before the guide would
//! have its table.

use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::engines::best::{Cost, NoEstimate, Task};

use super::Found;
use super::rounds::{Job, Scratch, Window};
use crate::grammar::searchable::Searchable;
use crate::{Estimate, Statistics};

/// The search fills about so many bytes in the time that the guide takes for one range.
const BYTES_PER_RANGE: usize = 4096;
const BYTES_PER_AXIOM: usize = 256;
const MOST_BYTES: usize = 64 << 20;

pub(super) enum Trial {
    Accepted(Found),
    Rejected,
    GivenUp,
}

impl Scratch {
    /// It gives up once it has taken about as long as the guide will.
    pub(super) fn try_unguided(
        &mut self,
        job: &Job<'_>,
        budget: Budget,
        statistics: &mut Statistics,
    ) -> Trial {
        let (Searchable { binary, joins, has_free_clauses, .. }, axioms) =
            (job.tables, &job.axioms);
        let has_choice = axioms.all.iter().any(|axiom| axiom.cost > 0);
        if !(job.estimate == Estimate::Guide
            && job.beam.is_none()
            && *has_free_clauses
            && has_choice)
        {
            return Trial::GivenUp;
        }
        let ranges = (axioms.end as usize).saturating_pow(2) / 2;
        let bytes = ranges.saturating_mul(BYTES_PER_RANGE).min(MOST_BYTES);
        let budget = budget.at_most(bytes + BYTES_PER_AXIOM * axioms.all.len());
        let task =
            Task { grammar: binary, joins, axioms, bound: Cost::MAX, is_exhaustive: false, budget };
        self.search.forget();
        let goal = self.search.run(&task, &NoEstimate);
        statistics.items_visited += self.search.items_taken();
        let (chart, goal) = match goal {
            Ok(Some(goal)) => (self.search.chart(), goal),
            Ok(None) => return Trial::Rejected,
            // If the limit was the caller's own, the guided search meets it again.
            Err(_) => return Trial::GivenUp,
        };
        let Ok(steps) = chart.best_steps(goal, &budget) else { return Trial::GivenUp };
        (statistics.items_kept, statistics.steps) = (steps.len(), steps.len());
        let window = Window::OPEN.past(chart.cost(goal));
        let first = job.scored(&self.search, steps.into_iter());
        Trial::Accepted(Found { first, is_proven: true, limit: None, window })
    }
}
