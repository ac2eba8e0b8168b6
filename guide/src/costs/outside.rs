//! The outside pass: the cheapest guiding parse through each node and range, from long ranges to
//! short. It follows only what is within the limit, which is little of all that derives something.

use rangeguide_runtime::base::budget::{Budget, Limit};
use rangeguide_runtime::base::rows::ones;

use super::grammar::{Splits, WeightedGrammar};
use super::project::Node;
use super::triangles::{FAR, Rows, Triangles, first_lanes, load, store};
use super::{Task, WeightedGuide};
use crate::kernel::{Kernel, LANES, Lanes, MinPlus, Work};

const TRIES_PER_CHECK: usize = 1 << 18;

/// A live clause, with the offsets of its nodes' inside costs.
#[derive(Clone, Copy)]
pub struct Expansion {
    calls: [Node; 2],
    operands: [usize; 2],
    weight: u16,
    /// `None` if it has one node.
    splits: Option<Splits>,
}

impl WeightedGuide {
    pub(super) fn run_outside(&mut self, task: &Task<'_>, unit: u32) -> Result<(), Limit> {
        let task = &Task {
            budget: task.budget.beside(self.inside.bytes() + self.settled.bytes()),
            ..*task
        };
        self.through.reset(task.grammar.node_count(), self.rows.size_with_least, &task.budget)?;
        self.vectors.run(Start { task, guide: self, unit })
    }
}

struct Start<'a> {
    task: &'a Task<'a>,
    guide: &'a mut WeightedGuide,
    unit: u32,
}

struct Pass<'a, K: MinPlus> {
    grammar: &'a WeightedGrammar,
    end: usize,
    longest: usize,
    weights: &'a [u16],
    inside: &'a Triangles,
    settled: Option<&'a Triangles>,
    reached: Reached<'a, K>,
    /// For each node that has been passed down, where its live clauses are in `expansions`.
    expanded: Vec<[u32; 2]>,
    expansions: Vec<Expansion>,
    /// Room for the clauses or the splits that stay within the limit.
    hits: Vec<u32>,
    tries: usize,
}

struct Reached<'a, K: MinPlus> {
    kernel: K,
    limit: K::Lanes,
    rows: &'a Rows,
    through: &'a mut Triangles,
    /// For each length, the set of nodes whose row has got cheaper since it was last passed down.
    pending: Vec<u64>,
    /// The length of such a set.
    words: usize,
    budget: &'a Budget,
}

impl Work for Start<'_> {
    type Output = Result<(), Limit>;

    #[inline(always)]
    fn with(self, kernel: impl Kernel) -> Self::Output {
        let Self { task: Task { grammar, axioms, budget }, guide, unit } = self;
        let (end, words) = (axioms.end as usize, grammar.node_count().div_ceil(64));
        let mut reached = Reached {
            kernel,
            limit: kernel.splat(guide.limit),
            rows: &guide.rows,
            through: &mut guide.through,
            pending: vec![0; (end + 1) * words],
            words,
            budget,
        };
        reached.lower(
            end,
            grammar.start,
            0,
            first_lanes(kernel, 1).plus(kernel.splat(guide.best)),
        )?;
        let mut pass = Pass {
            grammar,
            end,
            longest: guide.longest,
            weights: &grammar.weights(unit).of_clauses,
            inside: &guide.inside,
            settled: Some(&guide.settled).filter(|settled| !settled.is_cleared()),
            reached,
            expanded: vec![[0; 2]; grammar.node_count()],
            expansions: Vec::new(),
            hits: Vec::new(),
            tries: 0,
        };
        for length in (0..=end).rev() {
            let set = length * words..(length + 1) * words;
            // Only a cycle leads back to a higher node.
            while pass.reached.pending[set.clone()].iter().any(|&word| word != 0) {
                for word in (0..words).rev() {
                    let nodes = std::mem::take(&mut pass.reached.pending[set.start + word]);
                    for bit in ones(nodes.reverse_bits()) {
                        for first in (0..=(end - length) as u32).step_by(LANES) {
                            pass.pass_down(length, (word * 64 + 63 - bit) as Node, first)?;
                        }
                    }
                }
            }
        }
        Ok(())
    }
}

impl<K: MinPlus> Pass<'_, K> {
    fn expand(&mut self, node: Node) {
        let (grammar, inside, from) = (self.grammar, self.inside, self.expansions.len());
        let weights = &self.weights[grammar.clauses.range(node as usize)];
        for (clause, &weight) in grammar.clauses[node as usize].iter().zip(weights) {
            let calls = [clause.left, clause.right.unwrap_or(clause.left)];
            if inside.has(calls[0]) && inside.has(calls[1]) {
                let operands = [inside.offset(calls[0]), inside.offset(calls[1])];
                let splits = clause.right.map(|_| Splits::between(calls, &grammar.is_token));
                self.expansions.push(Expansion { calls, operands, weight, splits });
            }
        }
        self.expanded[node as usize] = [from as u32 + 1, self.expansions.len() as u32];
        self.hits.resize(self.hits.len().max(weights.len() + self.end + 1), 0);
    }

    #[inline(always)]
    fn pass_down(&mut self, length: usize, node: Node, first: u32) -> Result<(), Limit> {
        let Reached { kernel, limit, rows, .. } = self.reached;
        let (at, too_costly) = (rows.starts[length] + first, limit.plus(kernel.splat(1)));
        let in_row = first_lanes(kernel, self.end + 1 - length - first as usize);
        let triangle = self.reached.through.of_mut(node);
        let mut through = load(kernel, triangle, at).plus(in_row);
        if !through.undercuts(too_costly) {
            return Ok(());
        }
        for at in [rows.by_start + first, rows.by_end + first + length as u32] {
            store(through.min(load(kernel, triangle, at)), triangle, at);
        }
        if let Some(settled) = self.settled {
            through = through.plus(kernel.splat(FAR).minus(load(kernel, settled.of(node), at)));
            if !through.undercuts(too_costly) {
                return Ok(());
            }
        }
        let unreached = through.minus(limit).cut_at(kernel.splat(0));
        let outside = through.minus(load(kernel, self.inside.of(node), at)).plus(unreached);
        let room = too_costly.minus(outside);
        if self.expanded[node as usize][0] == 0 {
            self.expand(node);
        }
        let [from, to] = self.expanded[node as usize];
        let expansions = &self.expansions[from as usize - 1..to as usize];
        let (inside, rows, shortest) =
            (self.inside, &rows.starts[..=length], usize::from(self.grammar.empty.is_none()));

        // Without a branch on any cost, so that many loads can be under way at once.
        let mut count = 0;
        for (expansion, id) in expansions.iter().zip(0..) {
            let lefts = inside.at(expansion.operands[0]);
            let least = match expansion.splits {
                None => load(kernel, lefts, at),
                Some(splits) => {
                    let (rights, mut least) = (inside.at(expansion.operands[1]), kernel.splat(FAR));
                    for split in splits.of(length, shortest, self.longest) {
                        let right =
                            load(kernel, rights, rows[length - split] + first + split as u32);
                        least = least.min(load(kernel, lefts, rows[split] + first).plus(right));
                    }
                    least
                }
            };
            self.hits[count] = id;
            count += usize::from(least.plus(kernel.splat(expansion.weight)).undercuts(room));
        }
        for expansion in self.hits[..count].iter().map(|&id| &expansions[id as usize]) {
            let (above, lefts) =
                (outside.plus(kernel.splat(expansion.weight)), inside.at(expansion.operands[0]));
            let Some(splits) = expansion.splits else {
                self.reached.lower(
                    length,
                    expansion.calls[0],
                    first,
                    above.plus(load(kernel, lefts, at)),
                )?;
                continue;
            };
            let rights = inside.at(expansion.operands[1]);
            for split in splits.of(length, shortest, self.longest) {
                let middle = first + split as u32;
                let right = load(kernel, rights, rows[length - split] + middle);
                let total = above.plus(load(kernel, lefts, rows[split] + first)).plus(right);
                if total.undercuts(too_costly) {
                    self.reached.lower(split, expansion.calls[0], first, total)?;
                    self.reached.lower(length - split, expansion.calls[1], middle, total)?;
                }
            }
        }
        self.tries += (1 + expansions.len()) * (1 + length);
        if self.tries > TRIES_PER_CHECK {
            self.tries = 0;
            self.reached.budget.check(0)?;
        }
        Ok(())
    }
}

impl<K: MinPlus> Reached<'_, K> {
    #[inline(always)]
    fn lower(&mut self, length: usize, node: Node, start: u32, to: K::Lanes) -> Result<(), Limit> {
        if !self.through.has(node) {
            self.through.add(node, self.budget)?;
        }
        let (triangle, at) = (self.through.of_mut(node), self.rows.starts[length] + start);
        let (before, to) = (load(self.kernel, triangle, at), to.cut_at(self.limit));
        store(before.min(to), triangle, at);
        self.pending[length * self.words + node as usize / 64] |=
            u64::from(to.undercuts(before)) << (node % 64);
        Ok(())
    }
}
