//! Finds the most plausible derivation of a forest in which none unifies.
//!
//! The forest is gone through as for unification, but a clash only has a cost, and so has a tree
//! that is seldom meant. Each node keeps its few cheapest derivations that differ in their states.
//! So "the boys sleeps" is read with a verb that does not agree, and not as a compound noun.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Failure;
use super::refine::{MOST_NESTING, Refiner};
use super::states::{Forced, Meeting, State};
use crate::base::ids::{NodeId, RuleId};
use crate::forest::Step;
use crate::model::tag::{ElementaryTree, NodeKind};
use crate::tables::plan::{Completion, Role};

type Cost = u32;
/// The node of a clause's first anchor, and its token.
type Anchor = (NodeId, u32);

// A derivation with fewer trees has used more co-anchors, and so has more support in the lexicon.
const TREE: Cost = 1;
const COMPOUND: Cost = 2;
const EMPTY_LEAF: Cost = 3;
const CLASH: Cost = 7;

/// How many derivations a node keeps. The work grows with the square of that, so a forest gets fewer
/// once it has more than `MOST_STEPS_AT_FULL_WIDTH`.
const WIDTHS: std::ops::RangeInclusive<usize> = 3..=8;
const MOST_STEPS_AT_FULL_WIDTH: usize = 20_000;
/// A cause is not worth more meetings of states than this.
const MOST_MEETINGS: usize = 3_000_000;

#[derive(Clone)]
struct Candidate {
    /// The token, if the node is a terminal.
    state: State,
    cost: Cost,
    node: NodeId,
    source: u32,
    /// Places among the finished candidates.
    children: SmallVec<[u32; 4]>,
}

/// Places among the finished candidates, the cheapest first.
type Beam = std::ops::Range<u32>;

/// A step whose children get their candidates from right to left.
struct Attempt<'a, 'b> {
    step: Step<'a>,
    meeting: Meeting,
    /// The child that is the clause's first anchor.
    anchor: Option<usize>,
    growing: Candidate,
    /// What the node has so far, the cheapest first.
    kept: &'b mut Vec<Candidate>,
    width: usize,
}

struct Search<'a, 'b> {
    refiner: &'b mut Refiner<'a>,
    finished: Vec<Candidate>,
    beams: Vec<Beam>,
    sides: FxHashMap<(NodeId, State), Beam>,
    /// No derivation of a node costs less.
    floors: Vec<Cost>,
    leaves: FxHashMap<(RuleId, Option<Anchor>), Option<Forced>>,
    meetings: usize,
    width: usize,
}

impl Refiner<'_> {
    /// Adds the derivation to the variants, and returns its root. `None` if the search gives up.
    pub(super) fn add_most_plausible(&mut self) -> Option<u32> {
        if self.forest.is_cyclic {
            return None;
        }
        let (finished, beams, sides, floors, leaves) = Default::default();
        let affordable =
            WIDTHS.end().pow(2) * MOST_STEPS_AT_FULL_WIDTH / self.forest.step_count().max(1);
        let width = affordable.isqrt().clamp(*WIDTHS.start(), *WIDTHS.end());
        let mut search =
            Search { refiner: self, finished, beams, sides, floors, leaves, meetings: 0, width };
        let root = search.best_root().ok()??;
        Some(search.add_to_variants(root))
    }
}

fn cost_of(tree: &ElementaryTree) -> Cost {
    let is_like_root = |node: usize| tree.nodes[node].label == tree.nodes[0].label;
    let is_compound =
        tree.foot_under(0).is_some() && tree.nodes_of_kind(NodeKind::Anchor).any(is_like_root);
    let empty_leaves = tree.nodes_of_kind(NodeKind::Empty).count() as Cost;
    TREE + COMPOUND * Cost::from(is_compound) + EMPTY_LEAF * empty_leaves
}

impl Attempt<'_, '_> {
    fn is_hopeless(&self, cost: Cost) -> bool {
        self.kept.get(self.width - 1).is_some_and(|last| last.cost <= cost)
    }

    fn keep(&mut self, state: State, cost: Cost) {
        match self.kept.iter().position(|kept| kept.state == state) {
            Some(rival) if self.kept[rival].cost <= cost => return,
            Some(rival) => drop(self.kept.remove(rival)),
            None => {}
        }
        let place = self.kept.partition_point(|kept| kept.cost <= cost);
        self.kept.insert(place, Candidate { state, cost, ..self.growing.clone() });
        self.kept.truncate(self.width);
    }
}

impl<'a> Search<'a, '_> {
    fn best_root(&mut self) -> Result<Option<u32>, Failure> {
        let forest = self.refiner.forest;
        for node in (0..forest.node_count()).map(NodeId::new) {
            let (beam, floor) = if self.refiner.is_side(node) {
                (0..0, forest.steps(node).map(|step| self.floor_of(step.children)).min())
            } else {
                let beam = self.beam(node, None)?;
                (beam.clone(), beam.map(|place| self.finished[place as usize].cost).next())
            };
            self.beams.push(beam);
            self.floors.push(floor.unwrap_or(0));
        }
        let start = self.refiner.tables.model.grammar.start;
        let condition = self.refiner.tag.features.start_condition(start);
        let condition = condition.map(|structure| self.refiner.states.of_structure(structure));
        let mut roots = Vec::new();
        for place in forest.roots.iter().flat_map(|root| self.beams[root.index()].clone()) {
            let Candidate { state, cost, .. } = self.finished[place as usize];
            let met = match condition {
                Some(condition) => self.refiner.states.force(state, condition, Meeting::Answers)?,
                None => Some(Forced { state, clashes: 0 }),
            };
            roots.extend(met.map(|met| (cost.saturating_add(CLASH * met.clashes), place)));
        }
        Ok(roots.into_iter().min().map(|(_, place)| place))
    }

    fn floor_of(&self, children: &[u32]) -> Cost {
        children.iter().fold(0, |sum, &child| self.floors[child as usize].saturating_add(sum))
    }

    /// `clause` is the state under which a side is taken.
    fn beam(&mut self, node: NodeId, clause: Option<State>) -> Result<Beam, Failure> {
        let (forest, plan) = (self.refiner.forest, &self.refiner.tables.derived.plan);
        let mut kept = Vec::new();
        for step in forest.steps(node) {
            let (source, children) = (step.source, SmallVec::from_slice(step.children));
            let growing = Candidate { state: source, cost: 0, node, source, children };
            if forest.part(node).call().is_none() {
                kept.push(growing);
                continue;
            }
            let role = &plan.rule(step.rule()).role;
            let meeting = Meeting::of(role);
            let mut attempt = Attempt {
                step,
                meeting,
                anchor: None,
                growing,
                kept: &mut kept,
                width: self.width,
            };
            match role {
                Role::Completes(completion) => self.begin_clause(&mut attempt, completion)?,
                _ => self.combine(&mut attempt, step.children.len(), clause, 0)?,
            }
        }
        let first = self.finished.len() as u32;
        self.finished.append(&mut kept);
        Ok(first..self.finished.len() as u32)
    }

    fn side_under(&mut self, side: NodeId, clause: State) -> Result<Beam, Failure> {
        if let Some(known) = self.sides.get(&(side, clause)) {
            return Ok(known.clone());
        }
        if self.refiner.nesting == MOST_NESTING {
            return Err(Failure::Nested);
        }
        self.refiner.nesting += 1;
        let beam = self.beam(side, Some(clause))?;
        self.refiner.nesting -= 1;
        self.sides.insert((side, clause), beam.clone());
        Ok(beam)
    }

    fn begin_clause(
        &mut self,
        attempt: &mut Attempt<'a, '_>,
        completion: &Completion,
    ) -> Result<(), Failure> {
        let (step, tag) = (attempt.step, self.refiner.tag);
        let cost = tag.clause(completion.clause).map_or(0, |clause| cost_of(tag.tree(clause.tree)));
        attempt.anchor = self.refiner.first_anchor(step);
        let terminal = attempt.anchor.map(|anchor| NodeId(step.children[anchor]));
        for place in terminal.map_or(0..1, |terminal| self.beams[terminal.index()].clone()) {
            if let Some(anchor) = attempt.anchor {
                attempt.growing.children[anchor] = place;
            }
            let anchor = terminal.map(|terminal| (terminal, self.finished[place as usize].state));
            let key = (step.rule(), anchor);
            if !self.leaves.contains_key(&key) {
                let leaf = self.refiner.forced_leaf(step.rule(), completion, anchor)?;
                self.leaves.insert(key, leaf);
            }
            if let Some(Forced { state, clashes }) = self.leaves[&key] {
                self.combine(attempt, step.children.len(), Some(state), cost + CLASH * clashes)?;
            }
        }
        Ok(())
    }

    /// Gives candidates to the first `left` children. `right` and `cost` are of all that follows them.
    fn combine(
        &mut self,
        attempt: &mut Attempt<'a, '_>,
        left: usize,
        right: Option<State>,
        cost: Cost,
    ) -> Result<(), Failure> {
        let children = attempt.step.children;
        if attempt.is_hopeless(cost.saturating_add(self.floor_of(&children[..left]))) {
            return Ok(());
        }
        let Some(index) = left.checked_sub(1) else { return self.conclude(attempt, right, cost) };
        if attempt.anchor == Some(index) {
            return self.combine(attempt, index, right, cost);
        }
        let (child, floor) = (NodeId(children[index]), self.floor_of(&children[..index]));
        let is_token = self.refiner.forest.part(child).call().is_none();
        let under = right.filter(|_| self.refiner.is_side(child));
        let beam = match under {
            Some(clause) => self.side_under(child, clause)?,
            None => self.beams[child.index()].clone(),
        };
        for place in beam {
            let Candidate { state, cost: of_child, .. } = self.finished[place as usize];
            let cost = cost.saturating_add(of_child);
            if attempt.is_hopeless(cost.saturating_add(floor)) {
                break;
            }
            attempt.growing.children[index] = place;
            let (state, clashes) = match right {
                _ if is_token => (right, 0),
                Some(right) if under.is_none() => {
                    let may_clash = !attempt.is_hopeless(cost.saturating_add(floor + CLASH));
                    match self.meet(state, right, attempt.meeting, may_clash)? {
                        Some(Forced { state, clashes }) => (Some(state), clashes),
                        None => continue,
                    }
                }
                _ => (Some(state), 0),
            };
            self.combine(attempt, index, state, cost.saturating_add(CLASH * clashes))?;
        }
        Ok(())
    }

    fn meet(
        &mut self,
        left: State,
        right: State,
        meeting: Meeting,
        may_clash: bool,
    ) -> Result<Option<Forced>, Failure> {
        self.meetings += 1;
        if self.meetings > MOST_MEETINGS {
            return Err(Failure::Endless);
        }
        if self.meetings.is_multiple_of(1 << 12) {
            self.refiner.check(size_of_val(&self.finished[..]) + 32 * self.sides.len())?;
        }
        let states = &mut *self.refiner.states;
        if may_clash {
            return states.force(left, right, meeting);
        }
        Ok(states.meet(left, right, meeting)?.map(|state| Forced { state, clashes: 0 }))
    }

    fn conclude(
        &mut self,
        attempt: &mut Attempt<'a, '_>,
        state: Option<State>,
        cost: Cost,
    ) -> Result<(), Failure> {
        let Some(state) = state else { return Ok(()) };
        let closed = match self.refiner.tables.derived.plan.rule(attempt.step.rule()).role {
            Role::OpensWrap { empty_clause: Some(_), .. } => {
                self.meet(self.refiner.states.no_adjunction, state, Meeting::Wraps, true)?
            }
            _ => Some(Forced { state, clashes: 0 }),
        };
        if let Some(Forced { state, clashes }) = closed {
            attempt.keep(state, cost.saturating_add(CLASH * clashes));
        }
        Ok(())
    }

    /// A candidate's children were finished before it, so two passes do without recursion.
    fn add_to_variants(self, root: u32) -> u32 {
        let candidates = &self.finished[..=root as usize];
        let mut is_used = vec![false; candidates.len()];
        is_used[root as usize] = true;
        for (place, candidate) in candidates.iter().enumerate().rev() {
            if is_used[place] {
                candidate.children.iter().for_each(|&child| is_used[child as usize] = true);
            }
        }
        let mut ids = vec![0; candidates.len()];
        for (place, candidate) in candidates.iter().enumerate().filter(|(at, _)| is_used[*at]) {
            let children: Vec<u32> =
                candidate.children.iter().map(|&it| ids[it as usize]).collect();
            ids[place] =
                self.refiner.variants.add_sealed(candidate.node, candidate.source, &children);
        }
        ids[root as usize]
    }
}
