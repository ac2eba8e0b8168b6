//! The inside pass: the cheapest way for each node to derive each range, from short ranges to long.
//! It works on a **block** of sixteen neighbouring ranges of one length at a time.

use rangeguide_runtime::base::budget::Limit;

use super::floors::Floor;
use super::grammar::{Phase, Splits};
use super::live::{Link, Live, Product};
use super::project::Node;
use super::triangles::{FAR, Rows, Triangles, first_lanes, load, store};
use super::weights::{Weights, rounded};
use super::{Task, WeightedGuide};
use crate::kernel::{Kernel, LANES, Lanes, MinPlus, Work};

/// The budget is checked after about so many vector operations.
const WORK_PER_CHECK: usize = 1 << 19;
/// So many products share one loop over the split points.
const TILE: usize = 4;

/// The costs of one node on a block.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub struct Cell([u16; LANES]);

impl WeightedGuide {
    pub(super) fn run_inside(&mut self, task: &Task<'_>, unit: u32) -> Result<(), Limit> {
        let Task { grammar, axioms, budget } = task;
        let lengths = axioms.all.iter().map(|axiom| (axiom.range[1] - axiom.range[0]) as usize);
        (self.unit, self.longest) = (None, lengths.max().unwrap_or(0));
        self.rows = Rows::new(axioms.end as usize, budget)?;
        self.inside.reset(grammar.node_count(), self.rows.size, budget)?;
        self.live.reset(grammar);
        self.cells.clear();
        self.cells.resize(grammar.node_count(), Cell([FAR; LANES]));
        self.work = self.vectors.run(Pass {
            task,
            unit,
            weights: grammar.weights(unit),
            floors: &self.floors,
            given: &self.given,
            longest: self.longest,
            rows: &self.rows.starts,
            inside: &mut self.inside,
            live: &mut self.live,
            cells: &mut self.cells,
            offsets: Vec::new(),
            work: 0,
        })?;
        self.best = self.inside.of(grammar.start)[self.rows.starts[axioms.end as usize] as usize];
        self.unit = Some(unit);
        Ok(())
    }
}

struct Pass<'a> {
    task: &'a Task<'a>,
    unit: u32,
    weights: &'a Weights,
    /// Those of the blocks that are still to come.
    floors: &'a [Floor],
    given: &'a [Floor],
    longest: usize,
    rows: &'a [u32],
    inside: &'a mut Triangles,
    live: &'a mut Live,
    /// For each node. Links jump about in these, which lie closer together than the triangles.
    cells: &'a mut [Cell],
    /// For each split point, where the block's left and right parts are in a triangle.
    offsets: Vec<[u32; 2]>,
    work: usize,
}

#[derive(Clone, Copy)]
struct Block {
    length: usize,
    first: u32,
}

impl Block {
    /// Takes the costs of this block off the front of a sorted list.
    fn take_from<'a>(self, costs: &mut &'a [Floor]) -> &'a [Floor] {
        let next = (self.length as u32, self.first + LANES as u32);
        let count = costs.partition_point(|floor| (floor.length, floor.start) < next);
        costs.split_off(..count).unwrap_or_default()
    }
}

impl Work for Pass<'_> {
    /// The work done.
    type Output = Result<usize, Limit>;

    #[inline(always)]
    fn with(mut self, kernel: impl Kernel) -> Self::Output {
        let end = self.task.axioms.end as usize;
        for (node, &cost) in (0..).zip(&self.weights.of_empty).filter(|&(_, &cost)| cost < FAR) {
            self.wake(node)?;
            self.inside.of_mut(node)[..=end].fill(cost);
        }
        for length in 1..=end {
            for first in (0..=(end - length) as u32).step_by(LANES) {
                self.fill(kernel, Block { length, first })?;
            }
        }
        Ok(self.work)
    }
}

impl Pass<'_> {
    #[inline(always)]
    fn fill(&mut self, kernel: impl MinPlus, block: Block) -> Result<(), Limit> {
        self.add_given(block)?;
        if block.length <= self.longest {
            self.add_axioms(block)?;
            self.follow(kernel, Phase::OfTokens)?;
        }
        for splits in [Splits::AfterToken, Splits::BeforeToken, Splits::Anywhere] {
            self.multiply(kernel, block, splits)?;
        }
        self.wake_the_hopeful(kernel, block)?;
        self.follow(kernel, Phase::ToWholes)?;
        self.raise_to_floors(block);
        self.follow(kernel, Phase::ToParts)?;

        let (at, cells) = (self.rows[block.length] + block.first, &mut *self.cells);
        for (&node, triangle) in self.live.nodes.iter().zip(self.inside.iter_mut()) {
            let cell = &mut cells[node as usize].0;
            store(kernel.load(cell), triangle, at);
            kernel.splat(FAR).store(cell);
        }
        self.count(self.live.nodes.len() + self.live.hopeful.len() + block.length)
    }

    fn wake(&mut self, node: Node) -> Result<(), Limit> {
        self.live.wake(node, (self.task.grammar, self.weights), self.inside, &self.task.budget)
    }

    fn add_axioms(&mut self, block: Block) -> Result<(), Limit> {
        let Task { grammar, axioms, .. } = self.task;
        for axiom in axioms.of_tokens_from(block.first..block.first + LANES as u32) {
            if (axiom.range[1] - axiom.range[0]) as usize == block.length {
                let node = grammar.arguments[axiom.predicate.index()][0];
                let cost = &mut self.cells[node as usize].0[axiom.range[0] as usize % LANES];
                *cost = rounded(axiom.cost, self.unit).min(*cost);
                self.wake(node)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn wake_the_hopeful(&mut self, kernel: impl MinPlus, block: Block) -> Result<(), Limit> {
        let starts = self.task.axioms.end as usize + 1 - block.length - block.first as usize;
        let (in_row, far) = (first_lanes(kernel, starts), kernel.splat(FAR));
        // Those that waking adds have no product in this block, and stay at the end.
        for at in (0..self.live.hopeful.len()).rev() {
            let node = self.live.hopeful[at];
            let cell = &mut self.cells[node as usize].0;
            if self.inside.has(node) || kernel.load(cell).plus(in_row).undercuts(far) {
                self.live.hopeful.swap_remove(at);
                self.wake(node)?;
            } else {
                far.store(cell);
            }
        }
        Ok(())
    }

    fn add_given(&mut self, block: Block) -> Result<(), Limit> {
        for given in block.take_from(&mut self.given) {
            let cost = &mut self.cells[given.node as usize].0[given.start as usize % LANES];
            *cost = rounded(given.cost, self.unit).min(*cost);
            self.wake(given.node)?;
        }
        Ok(())
    }

    fn raise_to_floors(&mut self, block: Block) {
        for floor in block.take_from(&mut self.floors) {
            let cost = &mut self.cells[floor.node as usize].0[floor.start as usize % LANES];
            *cost = rounded(floor.cost, self.unit).max(*cost);
        }
    }

    #[inline(always)]
    fn multiply(
        &mut self,
        kernel: impl MinPlus,
        block: Block,
        splits: Splits,
    ) -> Result<(), Limit> {
        let (Block { length, first }, rows) = (block, self.rows);
        let offsets = |split| [rows[split] + first, rows[length - split] + first + split as u32];
        self.offsets.clear();
        self.offsets.extend(splits.of(length, 1, self.longest).map(offsets));
        if self.offsets.is_empty() {
            return Ok(());
        }
        let per_check = TILE * (1 + WORK_PER_CHECK / (TILE * self.offsets.len()));
        for from in (0..self.live.products[splits as usize].len()).step_by(per_check) {
            let rest = &self.live.products[splits as usize][from..];
            let some = &rest[..rest.len().min(per_check)];
            let (tiles, left_over) = some.as_chunks::<TILE>();
            for tile in tiles {
                multiply(kernel, tile, &self.offsets, self.inside, self.cells);
            }
            for &product in left_over {
                multiply(kernel, &[product], &self.offsets, self.inside, self.cells);
            }
            self.count(some.len() * self.offsets.len())?;
        }
        Ok(())
    }

    #[inline(always)]
    fn follow(&mut self, kernel: impl MinPlus, phase: Phase) -> Result<(), Limit> {
        let stages = self.task.grammar.stages.iter().enumerate();
        for (id, stage) in stages.filter(|(_, stage)| stage.phase == phase) {
            if stage.is_cyclic {
                while follow::<true>(kernel, &self.live.links[id], self.cells) {
                    self.count(self.live.links[id].len())?;
                }
            } else {
                follow::<false>(kernel, &self.live.links[id], self.cells);
            }
            self.count(1 + self.live.links[id].len())?;
        }
        Ok(())
    }

    #[inline(always)]
    fn count(&mut self, work: usize) -> Result<(), Limit> {
        self.work += work;
        if self.work % WORK_PER_CHECK < work {
            self.task.budget.check(0)?;
        }
        Ok(())
    }
}

#[inline(always)]
fn multiply<const COUNT: usize>(
    kernel: impl MinPlus,
    products: &[Product; COUNT],
    offsets: &[[u32; 2]],
    inside: &Triangles,
    cells: &mut [Cell],
) {
    let mut operands = [[&[][..]; 2]; COUNT];
    for at in 0..COUNT {
        operands[at] = [inside.at(products[at].operands[0]), inside.at(products[at].operands[1])];
    }
    let mut least = [kernel.splat(FAR); COUNT];
    for &[on_left, on_right] in offsets {
        for at in 0..COUNT {
            let [left, right] = operands[at];
            least[at] =
                least[at].min(load(kernel, left, on_left).plus(load(kernel, right, on_right)));
        }
    }
    for at in 0..COUNT {
        let cell = &mut cells[products[at].head as usize].0;
        least[at].plus(kernel.splat(products[at].weight)).min(kernel.load(cell)).store(cell);
    }
}

/// Returns, if asked to watch for it, whether some cost got lower.
#[inline(always)]
fn follow<const WATCHES: bool>(kernel: impl MinPlus, links: &[Link], cells: &mut [Cell]) -> bool {
    let mut gained = kernel.splat(0);
    for link in links {
        let cost = kernel.load(&cells[link.call as usize].0).plus(kernel.splat(link.weight));
        let cell = &mut cells[link.head as usize].0;
        let before = kernel.load(cell);
        before.min(cost).store(cell);
        if WATCHES {
            gained = gained.plus(before.minus(cost));
        }
    }
    !gained.is_zero()
}
