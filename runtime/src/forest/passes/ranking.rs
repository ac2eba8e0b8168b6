//! The derivations of a forest, best first and each only when it is asked for (Jiménez and Marzal
//! 2000; Huang and Chiang 2005, algorithm 3). The forest may have cycles.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::best::{Best, Rank};
use super::graph::{Graph, StepPlace};
use super::semiring::Semiring;
use crate::base::budget::{Budget, Limit};

/// How far the derivations of one graph have been listed.
#[derive(Debug, Default)]
pub struct Ranking {
    /// For the nodes that some derivation so far has needed.
    lists: FxHashMap<u32, List>,
    /// How many derivations of the top have been given.
    given: u32,
    candidate_count: usize,
}

/// A derivation of a node: a step, and for each child a place in that child's list.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Choice {
    rank: Rank,
    step: StepPlace,
    places: SmallVec<[u32; 4]>,
}

#[derive(Debug)]
struct List {
    /// The best derivations of the node, in order.
    found: Vec<Choice>,
    candidates: BinaryHeap<Reverse<Choice>>,
    is_complete: bool,
}

impl Ranking {
    /// The next derivation with its steps, parents before children and from left to right. Every
    /// call has to be given the same graph.
    pub fn next(
        &mut self,
        graph: &Graph,
        best: &Best,
        budget: &Budget,
    ) -> Result<Option<(Rank, Vec<StepPlace>)>, Limit> {
        let (top, place) = (graph.top(), self.given);
        if best.ranks[top as usize] == Rank::ZERO {
            return Ok(None);
        }
        if self.is_undecided(top, place) {
            self.extend(graph, best, top, budget)?;
        }
        let Some(rank) = self.rank_at(best, top, place) else { return Ok(None) };
        self.given += 1;
        let budget = budget.beside(self.bytes());
        let choose = |node, place: u32| {
            // The best derivation of a node needs no list, and most of any tree is made of those.
            if place == 0
                && let Some(step) = best.step_of(graph, node)
            {
                return (step, smallvec![0; graph.step_at(step).children.len()]);
            }
            let choice = &self.list(graph, best, node).found[place as usize];
            (choice.step, choice.places.clone())
        };
        Ok(Some((rank, graph.descend(place, choose, &budget)?)))
    }

    pub fn bytes(&self) -> usize {
        (size_of::<List>() + 4 * size_of::<Choice>()) * self.lists.len()
            + 2 * size_of::<Choice>() * self.candidate_count
    }

    /// The node has a derivation.
    fn list(&mut self, graph: &Graph, best: &Best, node: u32) -> &mut List {
        self.lists.entry(node).or_insert_with(|| {
            let first = best.step_of(graph, node).and_then(|step| first_choice(graph, best, step));
            List { found: Vec::from_iter(first), candidates: BinaryHeap::new(), is_complete: false }
        })
    }

    fn rank_at(&self, best: &Best, node: u32, place: u32) -> Option<Rank> {
        match place {
            0 => Some(best.ranks[node as usize]),
            _ => Some(self.lists.get(&node)?.found.get(place as usize)?.rank),
        }
    }

    /// Whether it is still unknown if the node's list has this place.
    fn is_undecided(&self, node: u32, place: u32) -> bool {
        let is_too_short = |list: &List| !list.is_complete && list.found.len() <= place as usize;
        place > 0 && self.lists.get(&node).is_none_or(is_too_short)
    }

    /// Adds one derivation to a node's list. A node waits only for the successor of a proper part of
    /// its last derivation, so that no cycle of the forest becomes one of waiting.
    fn extend(
        &mut self,
        graph: &Graph,
        best: &Best,
        root: u32,
        budget: &Budget,
    ) -> Result<(), Limit> {
        let mut waiting = vec![root];
        while let Some(&node) = waiting.last() {
            let found = &self.list(graph, best, node).found;
            let (last, is_second) = (found[found.len() - 1].clone(), found.len() == 1);
            let step = graph.step_at(last.step);
            // To advance no child before the last advanced one reaches each choice in one way only.
            let movable =
                last.places.iter().rposition(|&place| place > 0).unwrap_or(0)..last.places.len();
            let is_behind = |&at: &usize| self.is_undecided(step.children[at], last.places[at] + 1);
            if let Some(at) = movable.clone().find(is_behind) {
                waiting.push(step.children[at]);
                continue;
            }
            let successor = |at: usize| {
                let (mut places, mut rank) =
                    (last.places.clone(), best.weights[step.source as usize]);
                places[at] += 1;
                for (&child, &place) in step.children.iter().zip(&places) {
                    rank = rank.times(self.rank_at(best, child, place)?);
                }
                Some(Choice { rank, step: last.step, places })
            };
            let mut fresh: Vec<Choice> = movable.filter_map(successor).collect();
            if is_second {
                let others = graph.placed_steps(node).filter(|&(place, _)| place != last.step);
                fresh.extend(others.filter_map(|(place, _)| first_choice(graph, best, place)));
            }
            self.candidate_count += fresh.len();
            let list = self.list(graph, best, node);
            list.candidates.extend(fresh.into_iter().map(Reverse));
            match list.candidates.pop() {
                Some(Reverse(next)) => list.found.push(next),
                None => list.is_complete = true,
            }
            waiting.pop();
            budget.check(self.bytes())?;
        }
        Ok(())
    }
}

/// The step with the best derivation of each child.
fn first_choice(graph: &Graph, best: &Best, place: StepPlace) -> Option<Choice> {
    let step = graph.step_at(place);
    Some(Choice {
        rank: best.through(step)?,
        step: place,
        places: smallvec![0; step.children.len()],
    })
}
