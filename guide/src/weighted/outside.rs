//! The outside pass: the cheapest guiding parse through each node and range, from long ranges to
//! short. It follows only what is within the limit, which is little of all that derives something.

use rangeguide_runtime::budget::Limit;
use rangeguide_runtime::rows::ones;

use super::planes::{LANES, Lanes, Planes};
use super::project::Node;
use super::{Task, WeightedGuide};
use crate::kernel::{Kernel, Work};

impl WeightedGuide {
    pub(super) fn run_outside(&mut self, task: &Task<'_>) -> Result<(), Limit> {
        let (end, words) = (task.axioms.end as usize, task.grammar.node_count().div_ceil(64));
        self.planes.clear_through();
        self.planes.pending.clear();
        self.planes.pending.resize((end + 1) * words, 0);
        let (weights, planes) = (&self.weights, &mut self.planes);
        let mut pass = Pass { task, weights, planes, words, limit: self.limit, tries: 0 };
        pass.lower(end, task.grammar.start, 0, Lanes::first(1).plus(Lanes::splat(self.best)));
        self.vectors.run(pass)
    }
}

struct Pass<'a> {
    task: &'a Task<'a>,
    weights: &'a [u16],
    planes: &'a mut Planes,
    /// The length of a set of nodes.
    words: usize,
    limit: u16,
    tries: usize,
}

impl Work for Pass<'_> {
    type Output = Result<(), Limit>;

    #[inline(always)]
    fn with(mut self, _: impl Kernel) -> Self::Output {
        for length in (0..=self.task.axioms.end as usize).rev() {
            let set = length * self.words..(length + 1) * self.words;
            // Only a cycle leads back to a higher node.
            while self.planes.pending[set.clone()].iter().any(|&word| word != 0) {
                for word in (0..self.words).rev() {
                    let nodes = std::mem::take(&mut self.planes.pending[set.start + word]);
                    for bit in ones(nodes.reverse_bits()) {
                        self.pass_down(length, (word * 64 + 63 - bit) as Node)?;
                    }
                }
            }
        }
        Ok(())
    }
}

impl Pass<'_> {
    #[inline(always)]
    fn pass_down(&mut self, length: usize, node: Node) -> Result<(), Limit> {
        let grammar = self.task.grammar;
        let (row, width) =
            (self.planes.layout.row(length, node), self.planes.layout.planes[length].1);
        let (limit, too_costly) = (Lanes::splat(self.limit), Lanes::splat(self.limit + 1));
        let shortest = usize::from(grammar.empty.is_none());
        for lane in (0..width).step_by(LANES) {
            let through = Lanes::load(&self.planes.through, row + lane);
            if !through.undercuts(too_costly) {
                continue;
            }
            let inside = Lanes::load(&self.planes.inside, row + lane);
            let outside = through.minus(inside).plus(through.beyond(limit));
            for id in grammar.clauses.range(node as usize) {
                let clause = &grammar.clauses.items()[id];
                let above = outside.plus(Lanes::splat(self.weights[id]));
                let Some(right) = clause.right else {
                    let total = above.plus(self.inside(length, clause.left, lane));
                    if total.undercuts(too_costly) {
                        self.lower(length, clause.left, lane, total);
                    }
                    continue;
                };
                let longest = |node: Node| match grammar.is_token[node as usize] {
                    true => self.planes.longest.min(length - shortest),
                    false => length - shortest,
                };
                let splits = length - longest(right)..longest(clause.left) + 1;
                self.tries += splits.len();
                for split in splits {
                    let left_cost = self.inside(split, clause.left, lane);
                    let right_cost = self.inside(length - split, right, lane + split);
                    let total = above.plus(left_cost).plus(right_cost);
                    if total.undercuts(too_costly) {
                        self.lower(split, clause.left, lane, total);
                        self.lower(length - split, right, lane + split, total);
                    }
                }
            }
        }
        self.tries += 16;
        if self.tries > 1 << 18 {
            self.tries = 0;
            self.task.budget.check(self.planes.bytes())?;
        }
        Ok(())
    }

    #[inline(always)]
    fn inside(&self, length: usize, node: Node, start: usize) -> Lanes {
        Lanes::load(&self.planes.inside, self.planes.layout.row(length, node) + start)
    }

    #[inline(always)]
    fn lower(&mut self, length: usize, node: Node, start: usize, total: Lanes) {
        let at = self.planes.layout.row(length, node) + start;
        let total = total.plus(total.beyond(Lanes::splat(self.limit)));
        let before = total.lower(&mut self.planes.through, at);
        if total.undercuts(before) {
            self.planes.pending[length * self.words + node as usize / 64] |= 1 << (node % 64);
            // Each such time adds a range, so that the list stays within their number.
            let limit = Lanes::splat(self.limit);
            if total.beyond(limit).undercuts(before.beyond(limit)) {
                self.planes.written.push(at);
            }
        }
    }
}
