//! Estimates of what it costs to complete an item of a weighted simple RCG.

mod by_boundaries;
mod by_lengths;
mod contexts;
mod factor;
mod floors;
mod grammar;
mod inside;
mod live;
mod order;
mod outside;
mod project;
mod split;
mod triangles;
mod weights;

pub use by_boundaries::ByBoundaries;
pub use by_lengths::{ByLengths, Context};
pub use contexts::ContextGrammar;
pub use grammar::WeightedGrammar;

use rangeguide_runtime::base::budget::{Budget, Limit};
use rangeguide_runtime::base::ids::{Position, PredicateId};
use rangeguide_runtime::engines::best::{
    self, Axioms, Cost, Estimate, ItemId, NAT, Outside, Search,
};

use crate::Vectors;
use contexts::Contexts;
use floors::Floor;
use inside::Cell;
use live::Live;
use triangles::{FAR, Rows, Triangles};
use weights::{FINEST_UNIT, FREE, rounded};

/// What a token is first assumed to cost at most.
const COST_OF_TOKEN: Cost = 4 * NAT;

/// One input to estimate for.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub grammar: &'a WeightedGrammar,
    pub axioms: &'a Axioms,
    pub budget: Budget,
}

/// The best inside and outside costs in the guiding grammar, over which each rule's cost is split.
///
/// They are 16-bit numbers, rounded down, whose sums stop at the greatest. So no rounding can make an
/// estimate too high, and the unit is made coarser whenever a cost that matters would not fit.
#[derive(Default)]
pub struct WeightedGuide {
    vectors: Vectors,
    /// Costs are counted in 2 to this power. `None` until the inside pass has run.
    unit: Option<u32>,
    /// By length.
    floors: Vec<Floor>,
    /// The same for costs that are given, whatever the grammar derives.
    given: Vec<Floor>,
    /// The length of the longest token.
    longest: usize,
    rows: Rows,
    /// What it costs a node to derive a range.
    inside: Triangles,
    /// The cost of the best guiding parse that has a node on a range.
    through: Triangles,
    /// Free on the ranges on which the search has settled a whole, and far on all others.
    settled: Triangles,
    /// The costs of the regions around items with gaps, if the last estimates have used them.
    contexts: Triangles,
    live: Live,
    cells: Vec<Cell>,
    /// About how many vector operations the inside pass took.
    work: usize,
    /// The cost of the best guiding parse.
    best: u16,
    /// The outside pass has found everything that a guiding parse up to this cost goes through.
    limit: u16,
}

/// The estimates for one input.
pub struct Estimates<'a> {
    grammar: &'a WeightedGrammar,
    guide: &'a WeightedGuide,
    contexts: Option<Contexts<'a>>,
    excesses: &'a [Cost],
    unit: u32,
}

impl WeightedGuide {
    pub fn with_vectors(vectors: Vectors) -> Self {
        Self { vectors, ..Self::default() }
    }

    /// About how many vector operations it takes to [`learn`](Self::learn).
    pub fn work(&self) -> usize {
        self.work
    }

    /// Has to be called before each new input.
    pub fn forget(&mut self) {
        self.unit = None;
        self.floors.clear();
        self.given.clear();
        self.settled.clear();
        self.contexts.clear();
    }

    pub fn bytes(&self) -> usize {
        let triangles = [&self.inside, &self.through, &self.settled, &self.contexts];
        triangles.map(Triangles::bytes).iter().sum::<usize>()
            + size_of::<Floor>() * (self.floors.len() + self.given.len())
    }

    /// No parse costs less. `None` if there is not even a guiding parse.
    pub fn least(&mut self, task: &Task<'_>) -> Result<Option<Cost>, Limit> {
        let Task { grammar, axioms, .. } = task;
        let mut unit = match self.unit {
            Some(unit) => unit,
            None if grammar.is_free && axioms.all.iter().all(|axiom| axiom.cost == 0) => FREE,
            None => unit_for(COST_OF_TOKEN * Cost::from(axioms.end)),
        };
        if self.unit.is_none() {
            self.run_inside(task, unit)?;
        }
        if self.best == FAR && unit != FREE {
            self.run_inside(task, FREE)?;
            let is_only_costly = self.best != FAR;
            while is_only_costly && unit < FREE {
                unit = FREE.min(unit + 3);
                self.run_inside(task, unit)?;
                if self.best != FAR {
                    break;
                }
            }
        }
        Ok((self.best != FAR).then(|| Cost::from(self.best) << unit))
    }

    /// Estimates for all that lies on a guiding parse up to this cost.
    pub fn estimates<'a>(
        &'a mut self,
        task: &Task<'a>,
        bound: Cost,
    ) -> Result<Estimates<'a>, Limit> {
        self.estimates_with(task, bound, None)
    }

    /// Contexts make them far sharper for items with gaps, for about the work of an inside pass.
    pub fn estimates_with<'a>(
        &'a mut self,
        task: &Task<'a>,
        bound: Cost,
        contexts: Option<&'a ContextGrammar>,
    ) -> Result<Estimates<'a>, Limit> {
        self.contexts.clear();
        let fitting = self.unit.filter(|&unit| unit >= unit_for(bound));
        let unit = fitting.unwrap_or(unit_for(bound.saturating_mul(2)));
        if fitting.is_none() {
            self.run_inside(task, unit)?;
        }
        self.limit = rounded(bound, unit);
        self.run_outside(task, unit)?;
        if let Some(grammar) = contexts {
            self.run_contexts(task, grammar, unit)?;
        }
        let excesses = contexts.map_or(&task.grammar.excesses, |grammar| &grammar.excesses);
        let contexts = contexts.map(|grammar| Contexts { grammar, guide: self });
        Ok(Estimates { grammar: task.grammar, guide: self, contexts, excesses, unit })
    }
}

/// The finest in which the cost is not far.
fn unit_for(cost: Cost) -> u32 {
    (FINEST_UNIT..FREE).find(|&unit| rounded(cost, unit) < FAR).unwrap_or(FREE)
}

impl Estimates<'_> {
    /// Whether they leave nothing out, whatever it costs.
    pub fn is_complete(&self) -> bool {
        self.unit == FREE
    }

    /// Runs the search under them, with what they leave of its budget.
    pub fn run(&self, search: &mut Search, task: &best::Task<'_>) -> Result<Option<ItemId>, Limit> {
        search.run(&best::Task { budget: task.budget.beside(self.guide.bytes()), ..*task }, self)
    }
}

impl Outside for Estimates<'_> {
    const ADDS_EXCESSES: bool = true;

    /// A parse through the item has a guiding parse through all its arguments.
    #[inline]
    fn estimate(&self, predicate: PredicateId, boundaries: &[Position]) -> Option<Estimate> {
        let (guide, mut through, mut inside) = (self.guide, 0, 0);
        let arguments = &self.grammar.arguments[predicate.index()];
        for (&node, &[start, end]) in arguments.iter().zip(boundaries.as_chunks().0) {
            let at = guide.rows.starts[(end - start) as usize] + start;
            through = through.max(guide.through.cost(node, at));
            if through > guide.limit {
                return None;
            }
            inside += Cost::from(guide.inside.cost(node, at));
        }
        let mut through = Cost::from(through);
        if let Some(contexts) = self.contexts.filter(|_| arguments.len() > 1) {
            let around = contexts.cost(predicate, boundaries);
            through = through.max(inside + around);
            if through > guide.limit.into() {
                return None;
            }
        }
        Some(Estimate { through: through << self.unit, inside: inside << self.unit })
    }

    #[inline(always)]
    fn least_outside_in_rule(&self, rule: u32, call: usize, boundaries: &[Position]) -> Cost {
        match self.contexts {
            Some(contexts) => contexts.cost_in_rule(rule, call, boundaries, self.unit),
            None => 0,
        }
    }

    #[inline(always)]
    fn least_outside(&self, predicate: PredicateId, boundaries: &[Position]) -> Cost {
        match self.contexts {
            Some(contexts) if boundaries.len() > 2 => {
                contexts.cost(predicate, boundaries) << self.unit
            }
            _ => 0,
        }
    }

    #[inline(always)]
    fn least_through(&self, argument: u32, ends: [Option<Position>; 2]) -> Option<Cost> {
        let WeightedGuide { rows, through, limit, .. } = self.guide;
        let node = Some(self.grammar.arguments.items()[argument as usize]);
        let node = node.filter(|&node| through.has(node))?;
        let at = match ends {
            [Some(start), Some(end)] => rows.starts[end.checked_sub(start)? as usize] + start,
            [Some(start), None] => rows.by_start + start,
            [None, Some(end)] => rows.by_end + end,
            [None, None] => return Some(0),
        };
        let least = through.cost(node, at);
        (least <= *limit).then(|| Cost::from(least) << self.unit)
    }

    #[inline]
    fn excess_of(&self, rule: u32) -> Cost {
        self.excesses[rule as usize]
    }
}
