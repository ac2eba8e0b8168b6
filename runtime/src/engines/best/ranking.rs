//! The derivations of a forest, cheapest first and each only when it is asked for (Jiménez and
//! Marzal 2000; Huang and Chiang 2005, algorithm 3). The forest may have cycles.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::Cost;
use crate::base::budget::{Budget, Limit};
use crate::base::jagged::Jagged;

/// Items and steps are numbers here. What they stand for is the caller's to know.
#[derive(Debug, Default)]
pub struct Ranking {
    heads: Vec<u32>,
    costs: Vec<Cost>,
    calls: Jagged<u32>,
    steps_of: Jagged<u32>,
    /// For each item, the cost and the step of its best derivation.
    best: Vec<Option<(Cost, u32)>>,
    /// For the items of which more than the best is needed.
    queues: FxHashMap<u32, Queue>,
    queued: usize,
}

/// A step, with the rank of the derivation of each call.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Choice {
    cost: Cost,
    step: u32,
    ranks: SmallVec<[u32; 4]>,
}

#[derive(Debug)]
struct Queue {
    ranked: Vec<Choice>,
    candidates: BinaryHeap<Reverse<Choice>>,
    is_exhausted: bool,
}

impl Ranking {
    /// Steps are numbered in the order in which they are added.
    pub fn add_step(&mut self, head: u32, cost: Cost, calls: impl IntoIterator<Item = u32>) {
        self.heads.push(head);
        self.costs.push(cost);
        self.calls.push(calls);
    }

    /// Finds the best derivation of each item, once all steps are there (Knuth 1977).
    pub fn settle(&mut self, items: usize, budget: &Budget) -> Result<(), Limit> {
        budget.check(2 * self.bytes() + 32 * items)?;
        let by_head: Vec<(u32, u32)> = self.heads.iter().copied().zip(0..).collect();
        self.steps_of = Jagged::grouped(items, &by_head);
        let steps = self.calls.iter().zip(0..);
        let uses: Vec<(u32, u32)> =
            steps.flat_map(|(calls, step)| calls.iter().map(move |&call| (call, step))).collect();
        let uses = Jagged::grouped(items, &uses);
        let mut missing: Vec<u32> = self.calls.iter().map(|calls| calls.len() as u32).collect();
        let leaves = (0..missing.len()).filter(|&step| missing[step] == 0);
        let mut ready: BinaryHeap<_> =
            leaves.map(|step| Reverse((self.costs[step], step as u32))).collect();
        self.best = vec![None; items];
        let mut settled = 0usize;
        while let Some(Reverse((cost, step))) = ready.pop() {
            let head = self.heads[step as usize] as usize;
            if self.best[head].is_some() {
                continue;
            }
            self.best[head] = Some((cost, step));
            for &user in &uses[head] {
                missing[user as usize] -= 1;
                if missing[user as usize] == 0 && self.best[self.head(user) as usize].is_none() {
                    ready.extend(self.first_choice(user).map(|first| Reverse((first.cost, user))));
                }
            }
            settled += 1;
            if settled.is_multiple_of(1024) {
                budget.check(2 * self.bytes())?;
            }
        }
        Ok(())
    }

    /// The cost and the steps of a derivation, parents before children and from left to right.
    /// Ranks count from 0, and have to be asked for in order.
    pub fn derivation(
        &mut self,
        root: u32,
        rank: u32,
        budget: &Budget,
    ) -> Result<Option<(Cost, Vec<u32>)>, Limit> {
        if self.best[root as usize].is_some() && self.lacks(root, rank) {
            self.rank_next(root, budget)?;
        }
        let Some(top) = self.choice(root, rank) else { return Ok(None) };
        let (mut steps, mut open) = (Vec::new(), vec![(root, rank)]);
        while let Some(choice) = open.pop().and_then(|(item, rank)| self.choice(item, rank)) {
            steps.push(choice.step);
            open.extend(self.calls[choice.step as usize].iter().copied().zip(choice.ranks).rev());
            // A tree that shares its subtrees can be far larger than the forest.
            if steps.len().is_multiple_of(4096) {
                budget.check(self.bytes() + 128 * steps.len())?;
            }
        }
        Ok(Some((top.cost, steps)))
    }

    pub fn bytes(&self) -> usize {
        let items = 24 * self.best.len() + 128 * self.queues.len();
        24 * self.heads.len() + 4 * self.calls.items().len() + items + 64 * self.queued
    }

    fn head(&self, step: u32) -> u32 {
        self.heads[step as usize]
    }

    fn choice(&self, item: u32, rank: u32) -> Option<Choice> {
        if rank > 0 {
            return self.queues.get(&item)?.ranked.get(rank as usize).cloned();
        }
        let (cost, step) = self.best[item as usize]?;
        Some(Choice { cost, step, ranks: smallvec![0; self.calls[step as usize].len()] })
    }

    fn first_choice(&self, step: u32) -> Option<Choice> {
        self.choice_with(step, smallvec![0; self.calls[step as usize].len()])
    }

    fn choice_with(&self, step: u32, ranks: SmallVec<[u32; 4]>) -> Option<Choice> {
        let mut cost = self.costs[step as usize];
        for (&call, &rank) in self.calls[step as usize].iter().zip(&ranks) {
            cost = cost.saturating_add(self.choice(call, rank)?.cost);
        }
        Some(Choice { cost, step, ranks })
    }

    /// Whether it is still open if the item has a derivation of this rank.
    fn lacks(&self, item: u32, rank: u32) -> bool {
        let is_open = |queue: &Queue| !queue.is_exhausted && queue.ranked.len() <= rank as usize;
        rank > 0 && self.queues.get(&item).is_none_or(is_open)
    }

    /// An item waits only for the successor of a proper part of its last derivation, so that no
    /// cycle of the forest becomes one of waiting.
    fn rank_next(&mut self, root: u32, budget: &Budget) -> Result<(), Limit> {
        let mut open = vec![root];
        while let Some(&item) = open.last() {
            let last = self.queues.get(&item).and_then(|queue| queue.ranked.last().cloned());
            let Some(last) = last.or_else(|| self.choice(item, 0)) else { break };
            let calls = &self.calls[last.step as usize];
            // Raising no rank before the last raised one reaches each choice in one way only.
            let raised = last.ranks.iter().rposition(|&rank| rank > 0).unwrap_or(0)..calls.len();
            if let Some(call) = raised.clone().find(|&at| self.lacks(calls[at], last.ranks[at] + 1))
            {
                open.push(calls[call]);
                continue;
            }
            let successor = |at: usize| {
                let mut ranks = last.ranks.clone();
                ranks[at] += 1;
                self.choice_with(last.step, ranks)
            };
            let mut fresh: Vec<Choice> = raised.filter_map(successor).collect();
            if !self.queues.contains_key(&item) {
                let others = self.steps_of[item as usize].iter().filter(|&&step| step != last.step);
                fresh.extend(others.filter_map(|&step| self.first_choice(step)));
            }
            self.queued += fresh.len();
            let queue = self.queues.entry(item).or_insert_with(|| Queue {
                ranked: vec![last],
                candidates: BinaryHeap::new(),
                is_exhausted: false,
            });
            queue.candidates.extend(fresh.into_iter().map(Reverse));
            match queue.candidates.pop() {
                Some(Reverse(next)) => queue.ranked.push(next),
                None => queue.is_exhausted = true,
            }
            open.pop();
            budget.check(self.bytes())?;
        }
        Ok(())
    }
}
