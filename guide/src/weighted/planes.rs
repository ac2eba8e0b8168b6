//! The costs of all nodes on all ranges. A **plane** has the ranges of one length, and a row of it
//! the starts of one node, so that one vector instruction handles sixteen ranges.

use rangeguide_runtime::budget::{Budget, Limit};

use super::project::Node;

/// Impossible, or too costly to tell.
pub const FAR: u16 = u16::MAX;
pub const LANES: usize = 16;

/// The compiler turns the loops over these into the instructions of the function that they are
/// inlined in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Lanes([u16; LANES]);

impl Lanes {
    pub const FAR: Self = Self([FAR; LANES]);

    #[inline(always)]
    pub fn splat(cost: u16) -> Self {
        Self([cost; LANES])
    }

    /// Free in the first so many lanes, and far in the others.
    #[inline(always)]
    pub fn first(count: usize) -> Self {
        Self(std::array::from_fn(|lane| if lane < count { 0 } else { FAR }))
    }

    #[inline(always)]
    pub fn load(costs: &[u16], at: usize) -> Self {
        let mut lanes = Self::FAR;
        lanes.0.copy_from_slice(&costs[at..at + LANES]);
        lanes
    }

    /// Lowers the costs from `at` on to these. Returns what was there.
    #[inline(always)]
    pub fn lower(self, costs: &mut [u16], at: usize) -> Self {
        let before = Self::load(costs, at);
        costs[at..at + LANES].copy_from_slice(&before.min(self).0);
        before
    }

    #[inline(always)]
    fn zip(mut self, other: Self, with: impl Fn(u16, u16) -> u16) -> Self {
        for lane in 0..LANES {
            self.0[lane] = with(self.0[lane], other.0[lane]);
        }
        self
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        self.zip(other, u16::saturating_add)
    }

    /// Never below 0.
    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        self.zip(other, u16::saturating_sub)
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        self.zip(other, u16::min)
    }

    /// What is above the limit becomes far, and the rest free.
    #[inline(always)]
    pub fn beyond(self, limit: Self) -> Self {
        self.zip(limit, |cost, limit| if cost > limit { FAR } else { 0 })
    }

    /// Whether some lane is lower than the other's.
    #[inline(always)]
    pub fn undercuts(self, other: Self) -> bool {
        other.minus(self).0.iter().fold(0, |any, lane| any | lane) != 0
    }
}

#[derive(Default)]
pub struct Layout {
    /// For each length, where its plane begins and how long its rows are.
    pub planes: Vec<(usize, usize)>,
}

impl Layout {
    #[inline(always)]
    pub fn row(&self, length: usize, node: Node) -> usize {
        let (start, width) = self.planes[length];
        start + node as usize * width
    }
}

/// A row is read from any of its starts on, and so may be followed by lanes that mean nothing.
#[derive(Default)]
pub struct Planes {
    pub layout: Layout,
    pub inside: Vec<u16>,
    /// The cost of the best guiding parse that has the node on the range.
    pub through: Vec<u16>,
    /// Where `through` has been written. That is little of it, and the rest is far.
    pub written: Vec<usize>,
    /// The length of the longest token.
    pub longest: usize,
    /// For each length, the nodes whose row has got cheaper since it was last passed down.
    pub pending: Vec<u64>,
    size: usize,
}

impl Planes {
    pub fn lay_out(&mut self, nodes: usize, end: usize, budget: &Budget) -> Result<(), Limit> {
        self.clear_through();
        self.layout.planes.clear();
        self.size = 0;
        for starts in (1..=end + 1).rev() {
            let width = starts.next_multiple_of(LANES);
            self.layout.planes.push((self.size, width));
            self.size = self.size.saturating_add(nodes * width);
        }
        budget.check(self.size.saturating_mul(4))?;
        for costs in [&mut self.inside, &mut self.through] {
            // In pieces, since filling gigabytes takes longer than a short time limit.
            costs.reserve_exact((self.size + LANES).saturating_sub(costs.len()));
            while costs.len() < self.size + LANES {
                costs.resize((costs.len() + (1 << 24)).min(self.size + LANES), FAR);
                budget.check(0)?;
            }
        }
        Ok(())
    }

    pub fn clear_through(&mut self) {
        self.written.drain(..).for_each(|at| self.through[at..at + LANES].fill(FAR));
    }

    pub fn bytes(&self) -> usize {
        4 * self.size + 8 * self.written.len()
    }
}
