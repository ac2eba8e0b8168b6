//! Fills the triangles of the regions: the gaps from short ranges to long, and then the outsides
//! from long ranges to short. The outside of a whole is the guide's own.

use rangeguide_runtime::base::budget::{Budget, Limit};

use super::grammar::{ContextGrammar, Kind};
use crate::costs::grammar::Splits;
use crate::costs::project::Node;
use crate::costs::triangles::{FAR, Triangles, first_lanes, load, store};
use crate::costs::weights::rounded;
use crate::costs::{Task, WeightedGuide};
use crate::kernel::{Kernel, LANES, Lanes, MinPlus, Work};

/// A clause whose nodes can all be in a parse within the limit.
#[derive(Clone, Copy)]
struct Live {
    head: Node,
    left: Node,
    right: Node,
    weight: u16,
    splits: Splits,
}

#[derive(Default)]
struct Clauses {
    /// For each [`Kind`].
    products: [Vec<Live>; 3],
    /// The clauses with one node, of gaps and of outsides.
    links: [Vec<Live>; 2],
}

struct Pass<'a> {
    guide: &'a WeightedGuide,
    /// Lower nodes have their costs in the guide's own triangles.
    first_region: Node,
    end: usize,
    clauses: &'a Clauses,
    costs: &'a mut Triangles,
    budget: &'a Budget,
}

/// Where the two parts of a block are in their triangles, and which lanes have both in the input.
struct Split<K: MinPlus> {
    offsets: [u32; 2],
    is_outside: K::Lanes,
}

impl WeightedGuide {
    /// After the outside pass.
    pub(in crate::costs) fn run_contexts(
        &mut self,
        task: &Task<'_>,
        grammar: &ContextGrammar,
        unit: u32,
    ) -> Result<(), Limit> {
        let mut costs = std::mem::take(&mut self.contexts);
        let budget = &task.budget.beside(self.bytes());
        costs.reset(grammar.node_count, self.rows.size, budget)?;
        for (regions, arguments) in grammar.regions.iter().zip(task.grammar.arguments.iter()) {
            if arguments.iter().all(|&node| self.through.has(node)) {
                regions.iter().try_for_each(|&node| costs.add(node, budget))?;
                if let [whole] = *arguments {
                    self.copy_outside(whole, costs.of_mut(regions[0]));
                }
            }
        }
        let clauses = &self.live_clauses(task, grammar, unit, &mut costs, budget)?;
        let (first_region, end) = (grammar.first_region, task.axioms.end as usize);
        let pass = Pass { guide: self, first_region, end, clauses, costs: &mut costs, budget };
        self.vectors.run(pass)?;
        self.contexts = costs;
        Ok(())
    }

    /// Nothing has to be found under a whole that is settled.
    fn copy_outside(&self, whole: Node, outsides: &mut [u16]) {
        let known = self.through.of(whole).iter().zip(self.inside.of(whole));
        for (outside, (&through, &inside)) in outsides.iter_mut().zip(known) {
            *outside = if through > self.limit { FAR } else { through.saturating_sub(inside) };
        }
        if !self.settled.is_cleared() && self.settled.has(whole) {
            let settled = outsides.iter_mut().zip(self.settled.of(whole));
            settled.for_each(|(outside, &settled)| *outside |= !settled);
        }
    }

    /// Also gives their helpers a triangle.
    fn live_clauses(
        &self,
        task: &Task<'_>,
        grammar: &ContextGrammar,
        unit: u32,
        costs: &mut Triangles,
        budget: &Budget,
    ) -> Result<Clauses, Limit> {
        let (mut clauses, is_token) = (Clauses::default(), &task.grammar.is_token);
        for &(kind, clause) in &grammar.clauses {
            let is_live = |node| match (node as usize) < is_token.len() {
                true => self.through.has(node),
                false => costs.has(node),
            };
            let (head, left) = (clause.head, clause.left);
            if !clause.calls().all(is_live) || head < grammar.first_helper && !costs.has(head) {
                continue;
            }
            if !costs.has(head) {
                costs.add(head, budget)?;
            }
            let right = clause.right.unwrap_or(left);
            let splits = match [left, right].map(|node| is_token.get(node as usize) == Some(&true))
            {
                [true, _] => Splits::AfterToken,
                [_, true] => Splits::BeforeToken,
                _ => Splits::Anywhere,
            };
            let list = match clause.right {
                Some(_) => &mut clauses.products[kind as usize],
                None => &mut clauses.links[usize::from(kind != Kind::Gap)],
            };
            list.push(Live { head, left, right, weight: rounded(clause.cost, unit), splits });
        }
        Ok(clauses)
    }
}

impl Work for Pass<'_> {
    type Output = Result<(), Limit>;

    #[inline(always)]
    fn with(mut self, kernel: impl Kernel) -> Self::Output {
        let (end, rows) = (self.end, &self.guide.rows.starts[..]);
        let (mut splits, none) = (Vec::new(), kernel.splat(0));
        for length in 1..=end {
            for first in (0..=end - length).step_by(LANES) {
                let at = |length: usize, start: usize| rows[length] + start as u32;
                splits.clear();
                for left in 1..length {
                    let offsets = [at(left, first), at(length - left, first + left)];
                    splits.push(Split { offsets, is_outside: none });
                }
                self.multiply(kernel, Kind::Gap, (length, first), &splits);
                self.follow(kernel, Kind::Gap, (length, first))?;
            }
        }
        for length in (1..=end).rev() {
            for first in (0..=end - length).step_by(LANES) {
                let at = |length: usize, start: usize| rows[length] + start as u32;
                splits.clear();
                for beside in 1..=(end - length).min(first + LANES - 1) {
                    let shifted = |length| at(length, first) - beside as u32;
                    let too_early = first_lanes(kernel, beside.saturating_sub(first));
                    let is_outside = kernel.splat(FAR).minus(too_early);
                    splits.push(Split {
                        offsets: [shifted(length + beside), shifted(beside)],
                        is_outside,
                    });
                }
                self.multiply(kernel, Kind::OutsideLeft, (length, first), &splits);
                splits.clear();
                for beside in 1..=end - length - first {
                    let offsets = [at(length + beside, first), at(beside, first + length)];
                    let is_outside = first_lanes(kernel, end + 1 - length - first - beside);
                    splits.push(Split { offsets, is_outside });
                }
                self.multiply(kernel, Kind::OutsideRight, (length, first), &splits);
                self.follow(kernel, Kind::OutsideLeft, (length, first))?;
            }
        }
        Ok(())
    }
}

impl Pass<'_> {
    #[inline(always)]
    fn of(&self, node: Node) -> &[u16] {
        if node < self.first_region { self.guide.inside.of(node) } else { self.costs.of(node) }
    }

    /// The splits come by the length of the left node of a gap, or of the node beside an outside.
    #[inline(always)]
    fn multiply<K: MinPlus>(
        &mut self,
        kernel: K,
        kind: Kind,
        (length, first): (usize, usize),
        splits: &[Split<K>],
    ) {
        let at = self.guide.rows.starts[length] + first as u32;
        let past_row = first_lanes(kernel, self.end + 1 - length - first);
        let of_token = self.guide.longest.min(splits.len());
        for clause in &self.clauses.products[kind as usize] {
            let splits = match (clause.splits, kind) {
                (Splits::Anywhere, _) => splits,
                (Splits::BeforeToken, Kind::Gap) => &splits[splits.len() - of_token..],
                _ => &splits[..of_token],
            };
            let (left, right) = (self.of(clause.left), self.of(clause.right));
            let mut least = kernel.splat(FAR);
            for &Split { offsets: [on_left, on_right], is_outside } in splits {
                let sum = load(kernel, left, on_left).plus(load(kernel, right, on_right));
                least = least.min(sum.plus(is_outside));
            }
            let cost = least.plus(kernel.splat(clause.weight)).plus(past_row);
            let head = self.costs.of_mut(clause.head);
            store(cost.min(load(kernel, head, at)), head, at);
        }
    }

    #[inline(always)]
    fn follow(
        &mut self,
        kernel: impl MinPlus,
        kind: Kind,
        (length, first): (usize, usize),
    ) -> Result<(), Limit> {
        let at = self.guide.rows.starts[length] + first as u32;
        let past_row = first_lanes(kernel, self.end + 1 - length - first);
        loop {
            self.budget.check(0)?;
            let mut gained = kernel.splat(0);
            for link in &self.clauses.links[usize::from(kind != Kind::Gap)] {
                let cost = load(kernel, self.of(link.left), at).plus(kernel.splat(link.weight));
                let (cost, head) = (cost.plus(past_row), self.costs.of_mut(link.head));
                let before = load(kernel, head, at);
                store(before.min(cost), head, at);
                gained = gained.plus(before.minus(cost));
            }
            if gained.is_zero() {
                return Ok(());
            }
        }
    }
}
