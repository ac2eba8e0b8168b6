//! Estimates of what it costs to complete an item of a weighted simple RCG.

mod by_boundaries;
mod by_lengths;
mod factor;
mod grammar;
mod inside;
mod order;
mod outside;
mod planes;
mod project;
mod split;

pub use by_boundaries::ByBoundaries;
pub use by_lengths::{ByLengths, Context};
pub use grammar::WeightedGrammar;

use rangeguide_runtime::best::{Axioms, Cost, Estimate, NAT, Outside};
use rangeguide_runtime::budget::{Budget, Limit};
use rangeguide_runtime::ids::{Position, PredicateId};

use crate::Vectors;
use planes::{FAR, Planes};

/// The finest unit of the guide's costs, as a power of two: 1/256 nat.
const FINEST_UNIT: u32 = NAT.ilog2() - 8;
/// In this unit everything is free, so that only what is impossible is far.
const FREE: u32 = Cost::BITS - 1;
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
/// They are 16-bit numbers, rounded down, whose sums stop at [`FAR`]. So no rounding can make an
/// estimate too high, and the unit is made coarser whenever a cost that matters would not fit.
#[derive(Default)]
pub struct WeightedGuide {
    vectors: Vectors,
    /// Costs are counted in 2 to this power. `None` until the inside pass has run.
    unit: Option<u32>,
    /// For each clause of the grammar, in that unit.
    weights: Vec<u16>,
    planes: Planes,
    /// The cost of the best guiding parse.
    best: u16,
    /// The outside pass has found everything that a guiding parse up to this cost goes through.
    limit: u16,
}

/// The estimates for one input.
pub struct Estimates<'a> {
    grammar: &'a WeightedGrammar,
    guide: &'a WeightedGuide,
    unit: u32,
}

impl WeightedGuide {
    pub fn with_vectors(vectors: Vectors) -> Self {
        Self { vectors, ..Self::default() }
    }

    /// Has to be called before each new input.
    pub fn forget(&mut self) {
        self.unit = None;
    }

    pub fn bytes(&self) -> usize {
        self.planes.bytes()
    }

    /// Estimates for all that lies on a guiding parse within `margin` of the best one. `None` if
    /// there is no guiding parse.
    pub fn estimates<'a>(
        &'a mut self,
        task: &Task<'a>,
        margin: Cost,
    ) -> Result<Option<Estimates<'a>>, Limit> {
        let unit = loop {
            let needed = match self.unit {
                None if task.grammar.is_free && task.axioms.all.iter().all(|own| own.cost == 0) => {
                    Cost::MAX
                }
                None => COST_OF_TOKEN * Cost::from(task.axioms.end),
                Some(FREE) if self.best == FAR => return Ok(None),
                Some(FREE) => break FREE,
                Some(unit) if self.best == FAR => {
                    self.run_inside(task, FREE)?;
                    if self.best == FAR {
                        return Ok(None);
                    }
                    Cost::from(FAR) << (unit + 3)
                }
                Some(unit) => match (Cost::from(self.best) << unit).saturating_add(margin) {
                    needed if needed >> unit < Cost::from(FAR) => break unit,
                    needed => needed.saturating_mul(2),
                },
            };
            let unit = (FINEST_UNIT..FINEST_UNIT + 16).find(|unit| needed >> unit < FAR.into());
            self.run_inside(task, unit.unwrap_or(FREE))?;
        };
        self.limit = if unit == FREE { 0 } else { self.best + (margin >> unit) as u16 };
        self.run_outside(task)?;
        Ok(Some(Estimates { grammar: task.grammar, guide: self, unit }))
    }
}

impl Estimates<'_> {
    /// No parse is cheaper.
    pub fn least(&self) -> Cost {
        Cost::from(self.guide.best) << self.unit
    }

    /// Every item of a parse up to this cost has an estimate.
    pub fn bound(&self) -> Cost {
        if self.unit == FREE { Cost::MAX } else { Cost::from(self.guide.limit) << self.unit }
    }

    pub fn bytes(&self) -> usize {
        self.guide.bytes()
    }
}

impl Outside for Estimates<'_> {
    /// A parse through the item has a guiding parse through all its arguments.
    #[inline]
    fn estimate(&self, predicate: PredicateId, boundaries: &[Position]) -> Option<Estimate> {
        let planes = &self.guide.planes;
        let (mut through, mut inside) = (self.guide.best, 0);
        let arguments = &self.grammar.arguments[predicate.index()];
        for (&node, range) in arguments.iter().zip(boundaries.chunks_exact(2)) {
            let at = planes.layout.row((range[1] - range[0]) as usize, node) + range[0] as usize;
            through = through.max(planes.through[at]);
            if through > self.guide.limit {
                return None;
            }
            inside += Cost::from(planes.inside[at]);
        }
        Some(Estimate { through: Cost::from(through) << self.unit, inside: inside << self.unit })
    }
}
