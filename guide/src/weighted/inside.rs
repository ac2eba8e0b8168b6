//! The inside pass: the cheapest way for each node to derive each range, from short ranges to long.

use std::ops::RangeInclusive;

use rangeguide_runtime::best::Cost;
use rangeguide_runtime::budget::Limit;

use super::grammar::{Link, Product, WeightedGrammar};
use super::planes::{FAR, LANES, Lanes, Planes};
use super::{Task, WeightedGuide};
use crate::kernel::{Kernel, Work};

impl WeightedGuide {
    pub(super) fn run_inside(&mut self, task: &Task<'_>, unit: u32) -> Result<(), Limit> {
        let (grammar, end) = (task.grammar, task.axioms.end as usize);
        self.unit = None;
        self.planes.lay_out(grammar.node_count(), end, &task.budget)?;
        self.weights.clear();
        self.weights.extend(grammar.clauses.items().iter().map(|own| rounded(own.cost, unit)));
        self.vectors.run(Pass { task, unit, weights: &self.weights, planes: &mut self.planes })?;
        self.best = self.planes.inside[self.planes.layout.row(end, grammar.start)];
        self.unit = Some(unit);
        Ok(())
    }
}

fn rounded(cost: Cost, unit: u32) -> u16 {
    (cost >> unit).min(FAR.into()) as u16
}

struct Pass<'a> {
    task: &'a Task<'a>,
    unit: u32,
    weights: &'a [u16],
    planes: &'a mut Planes,
}

/// A link with all that it costs.
struct Weighted {
    head: u32,
    call: u32,
    weight: u16,
}

impl Work for Pass<'_> {
    type Output = Result<(), Limit>;

    #[inline(always)]
    fn with(mut self, _: impl Kernel) -> Self::Output {
        let Task { grammar, axioms, .. } = self.task;
        let empty_costs = empty_costs(grammar, self.weights);
        let weighted = |&Link { head, call, clause, empty }: &Link| {
            let of_empty = empty.map_or(0, |node| empty_costs[node as usize]);
            Weighted { head, call, weight: self.weights[clause as usize].saturating_add(of_empty) }
        };
        let links: Vec<Weighted> = grammar.links.iter().map(weighted).collect();
        let lengths = axioms.all.iter().map(|axiom| (axiom.range[1] - axiom.range[0]) as usize);
        self.planes.longest = lengths.max().unwrap_or(0);
        if grammar.empty.is_some() {
            let width = self.planes.layout.planes[0].1;
            for (row, &cost) in self.planes.inside.chunks_mut(width).zip(&empty_costs) {
                row.fill(FAR);
                row[..=axioms.end as usize].fill(cost);
            }
        } else if axioms.end == 0 {
            self.planes.inside[self.planes.layout.row(0, grammar.start)] = FAR;
        }
        for length in 1..=axioms.end as usize {
            // With a constant in its place, the loops over a row go away.
            match self.planes.layout.planes[length].1 / LANES {
                1 => self.fill_plane(length, 1, &links)?,
                2 => self.fill_plane(length, 2, &links)?,
                vectors => self.fill_plane(length, vectors, &links)?,
            }
        }
        Ok(())
    }
}

impl Pass<'_> {
    #[inline(always)]
    fn fill_plane(
        &mut self,
        length: usize,
        vectors: usize,
        links: &[Weighted],
    ) -> Result<(), Limit> {
        let Task { grammar, axioms, .. } = self.task;
        let (start, width) = (self.planes.layout.planes[length].0, vectors * LANES);
        let plane = start..start + grammar.node_count() * width;
        self.planes.inside[plane.clone()].fill(FAR);
        let longest = self.planes.longest;
        if length <= longest {
            for axiom in
                axioms.all.iter().filter(|own| own.range[1] - own.range[0] == length as u32)
            {
                let node = grammar.arguments[axiom.predicate.index()][0] as usize;
                let cost = &mut self.planes.inside[start + node * width + axiom.range[0] as usize];
                *cost = rounded(axiom.cost, self.unit).min(*cost);
            }
        }
        self.multiply(length, vectors, &grammar.after_token, 1..=longest.min(length - 1))?;
        let last_splits = length.saturating_sub(longest).max(1)..=length - 1;
        self.multiply(length, vectors, &grammar.before_token, last_splits)?;
        self.multiply(length, vectors, &grammar.products, 1..=length - 1)?;

        let plane = &mut self.planes.inside[plane];
        follow::<false>(plane, vectors, &links[..grammar.cyclic.start]);
        while follow::<true>(plane, vectors, &links[grammar.cyclic.clone()]) {
            self.task.budget.check(0)?;
        }
        follow::<false>(plane, vectors, &links[grammar.cyclic.end..]);
        Ok(())
    }

    /// `splits` are the lengths that the left node may have.
    #[inline(always)]
    fn multiply(
        &mut self,
        length: usize,
        vectors: usize,
        products: &[Product],
        splits: RangeInclusive<usize>,
    ) -> Result<(), Limit> {
        let Planes { layout, inside, .. } = &mut *self.planes;
        let (start, starts) = (layout.planes[length].0, self.task.axioms.end as usize + 1 - length);
        let last_lanes = Lanes::first(starts - (vectors - 1) * LANES);
        let operands = |split: usize| {
            let (right, right_width) = layout.planes[length - split];
            (layout.planes[split], (right + split, right_width))
        };
        let operands: Vec<_> = splits.map(operands).collect();
        if operands.is_empty() {
            return Ok(());
        }
        for some in products.chunks(1 + (1 << 18) / (operands.len() * vectors)) {
            for product in some {
                let (left, right) = (product.left as usize, product.right as usize);
                let weight = Lanes::splat(self.weights[product.clause as usize]);
                for vector in 0..vectors {
                    let lane = vector * LANES;
                    let mut least = Lanes::FAR;
                    for &((lefts, left_width), (rights, right_width)) in &operands {
                        let left = Lanes::load(inside, lefts + left * left_width + lane);
                        let right = Lanes::load(inside, rights + right * right_width + lane);
                        least = least.min(left.plus(right));
                    }
                    if vector == vectors - 1 {
                        least = least.plus(last_lanes);
                    }
                    let row = start + product.head as usize * vectors * LANES;
                    least.plus(weight).lower(inside, row + lane);
                }
            }
            self.task.budget.check(0)?;
        }
        Ok(())
    }
}

/// Returns, if asked to watch for it, whether some cost got lower.
#[inline(always)]
fn follow<const WATCHES: bool>(plane: &mut [u16], vectors: usize, links: &[Weighted]) -> bool {
    let mut kept = Lanes::FAR;
    for link in links {
        let at = |node: u32, vector: usize| (node as usize * vectors + vector) * LANES;
        for vector in 0..vectors {
            let cost = Lanes::load(plane, at(link.call, vector)).plus(Lanes::splat(link.weight));
            let before = cost.lower(plane, at(link.head, vector));
            if WATCHES {
                kept = kept.minus(before.minus(cost));
            }
        }
    }
    kept != Lanes::FAR
}

/// What it costs each node to derive an empty range.
fn empty_costs(grammar: &WeightedGrammar, weights: &[u16]) -> Vec<u16> {
    let Some(empty) = grammar.empty else { return Vec::new() };
    let mut costs = vec![FAR; grammar.node_count()];
    costs[empty as usize] = 0;
    let mut is_changed = true;
    while std::mem::take(&mut is_changed) {
        for (clause, &weight) in grammar.clauses.items().iter().zip(weights) {
            let cost =
                clause.calls().map(|call| costs[call as usize]).fold(weight, u16::saturating_add);
            if cost < costs[clause.head as usize] {
                (costs[clause.head as usize], is_changed) = (cost, true);
            }
        }
    }
    costs
}
