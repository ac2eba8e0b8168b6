//! Unifies one derivation tree by tree, to show its final values or to name its clash.

use rustc_hash::FxHashSet;

use super::anchoring::{Anchored, Choice, Misfit, choices};
use super::atoms::AtomSets;
use super::frozen::Freezer;
use super::graph::{Cell, Clash, Graph, Value};
use crate::base::budget::{Budget, Limit};
use crate::input::lattice::Lattice;
use crate::model::Model;
use crate::model::derived::{Site, TagDerivation};
use crate::model::features::Features;
use crate::model::tag::NodeKind;

/// How many ways are followed between two looks at the budget.
const WAYS_PER_CHECK: usize = 64;

pub enum Unsolved {
    /// Those of the first attachment at which every way fails. There are none if the equations of
    /// a tree or an entry contradict themselves.
    Conflicts(Vec<Conflict>),
    Limit(Limit),
}

/// Two values that clash at a node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub site: Site,
    pub opponent: Opponent,
    /// The path of the feature.
    pub feature: String,
    /// That of the tree at the site, and that of its opponent.
    pub values: [String; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opponent {
    /// The tree of this step, which attaches at the site.
    Tree(usize),
    /// The site's own bottom, since nothing adjoins there.
    Bottom,
    Lexicon,
    Start,
}

/// The structures of a derivation that unifies.
pub struct Solution<'a> {
    pub(super) features: &'a Features,
    pub(super) graph: Graph,
    pub(super) sets: AtomSets,
    trees: Vec<Option<Anchored<'a>>>,
    /// That of the entry which each step has taken.
    constraints: Vec<u32>,
}

/// One way to unify all from a step down.
#[derive(Clone)]
struct Way {
    choice: usize,
    /// For each call that has been made, the way of its step.
    children: Vec<(usize, usize)>,
    /// The head, then all calls.
    frozen: Vec<u32>,
}

pub fn solve<'a>(
    model: &'a Model,
    view: TagDerivation<'a>,
    lattice: &Lattice,
    budget: &Budget,
) -> Result<Solution<'a>, Unsolved> {
    solve_where(model, view, lattice, budget, |_| true)
}

/// The first solution that passes a test. If the very first does not, all choices of entries are tried.
pub(super) fn solve_where<'a>(
    model: &'a Model,
    view: TagDerivation<'a>,
    lattice: &Lattice,
    budget: &Budget,
    mut passes: impl FnMut(&Solution<'a>) -> bool,
) -> Result<Solution<'a>, Unsolved> {
    let anchors = view.anchors();
    let choices_of = |step: usize| match (view.tree(step), model.lexicon()) {
        (Some(tree), Some(lexicon)) => choices(lexicon, lattice, tree, &anchors[step]),
        _ => Vec::new(),
    };
    let features = &view.tag.features;
    let mut replay = Replay {
        view,
        start: features.start_condition(model.grammar.start),
        choices: (0..anchors.len()).map(choices_of).collect(),
        ways: Vec::new(),
        conflicts: Vec::new(),
        budget: *budget,
        graph: Graph::default(),
        sets: AtomSets::from_sets(&features.atom_sets),
    };
    for step in 0..anchors.len() {
        let ways = replay.ways_of(step).map_err(Unsolved::Limit)?;
        if ways.is_empty() && view.tree(step).is_some() {
            return Err(Unsolved::Conflicts(replay.conflicts));
        }
        replay.budget = replay.budget.beside(ways.iter().map(Way::bytes).sum());
        replay.ways.push(ways);
    }
    let first = replay.first_choices();
    if let Some(solution) = replay.solution(&first).ok().filter(&mut passes) {
        return Ok(solution);
    }
    let mut taken = vec![0; first.len()];
    loop {
        budget.check(0).map_err(Unsolved::Limit)?;
        // No choice after a step that clashes can help.
        let last = match (taken != first).then(|| replay.solution(&taken)) {
            Some(Ok(solution)) if passes(&solution) => return Ok(solution),
            Some(Err(step)) => step,
            _ => taken.len() - 1,
        };
        let next = (0..=last).rfind(|&step| taken[step] + 1 < replay.choices[step].len());
        let next = next.ok_or(Unsolved::Conflicts(Vec::new()))?;
        taken[next] += 1;
        taken[next + 1..].fill(0);
    }
}

impl Way {
    /// With the copy of its structures by which equal ways are found.
    fn bytes(&self) -> usize {
        2 * (size_of::<Self>() + size_of_val(&self.frozen[..])) + size_of_val(&self.children[..])
    }
}

struct Replay<'a> {
    view: TagDerivation<'a>,
    start: Option<&'a [u32]>,
    choices: Vec<Vec<Choice>>,
    /// For each finished step. Only the head is left in their structures.
    ways: Vec<Vec<Way>>,
    conflicts: Vec<Conflict>,
    budget: Budget,
    graph: Graph,
    sets: AtomSets,
}

impl<'a> Replay<'a> {
    fn report(&mut self, site: Site, opponent: Opponent, clash: &Clash) {
        let features = &self.view.tag.features;
        let path: Vec<&str> = clash
            .path
            .iter()
            .rev()
            .map(|feature| features.names[feature.index()].as_str())
            .collect();
        let values = clash.values.map(|value| value.spelled(&features.atoms, &self.sets));
        let conflict = Conflict { site, opponent, feature: path.join(" "), values };
        if !self.conflicts.contains(&conflict) {
            self.conflicts.push(conflict);
        }
    }

    fn anchor(&mut self, step: usize, choice: usize) -> Option<Anchored<'a>> {
        let tag = self.view.tag;
        let clause = tag.clause(self.view.derivation.steps[step].clause)?;
        match Anchored::new(
            tag,
            clause,
            &self.choices[step][choice],
            &mut self.graph,
            &mut self.sets,
        ) {
            Ok(tree) => return Some(tree),
            Err(Misfit::Contradictory) => {}
            Err(Misfit::Lexicon(node, clash)) => {
                self.report(Site { step, node }, Opponent::Lexicon, &clash)
            }
            Err(Misfit::Closed(node, clash)) => {
                self.report(Site { step, node }, Opponent::Bottom, &clash)
            }
        }
        None
    }

    /// Anchors the tree afresh and makes the calls of a way.
    fn follow(&mut self, step: usize, way: &Way) -> Option<Anchored<'a>> {
        self.graph.clear();
        let tree = self.anchor(step, way.choice)?;
        for &(call, child_way) in &way.children {
            let child = self.view.derivation.steps[step].children[call] as usize;
            let mut supplied = Vec::new();
            if let Some(child_way) = self.ways[child].get(child_way) {
                self.graph.thaw(&child_way.frozen, &mut supplied);
            }
            self.call(step, &tree, call, &supplied)?;
        }
        Some(tree)
    }

    /// With nothing supplied, nothing adjoins.
    fn call(
        &mut self,
        step: usize,
        tree: &Anchored<'a>,
        call: usize,
        supplied: &[Cell],
    ) -> Option<()> {
        let child = self.view.derivation.steps[step].children[call] as usize;
        for (argument, (node, cell)) in tree.call(call).enumerate() {
            let (other, opponent) =
                supplied.get(argument).map_or((tree.bottom(node), Opponent::Bottom), |&other| {
                    (other, Opponent::Tree(child))
                });
            let unified = self.graph.unify(cell, other, &mut self.sets);
            unified.map_err(|clash| self.report(Site { step, node }, opponent, &clash)).ok()?;
        }
        Some(())
    }

    fn meet_start(&mut self, step: usize, tree: &Anchored<'a>) -> Option<()> {
        let mut required = Vec::new();
        if let Some(start) = self.start.filter(|_| step == self.view.derivation.root()) {
            self.graph.thaw(start, &mut required);
        }
        let unified = required
            .into_iter()
            .try_for_each(|cell| self.graph.unify(tree.top(0), cell, &mut self.sets));
        unified.map_err(|clash| self.report(Site { step, node: 0 }, Opponent::Start, &clash)).ok()
    }

    fn ways_of(&mut self, step: usize) -> Result<Vec<Way>, Limit> {
        let Some(elementary) = self.view.tree(step) else { return Ok(Vec::new()) };
        // A clash is blamed on what comes last, which should be a tree and at best an argument.
        let mut calls: Vec<(usize, (usize, &[u16]))> =
            self.view.attachments(step).enumerate().collect();
        calls.sort_by_key(|&(_, (child, nodes))| {
            (
                self.view.tree(child).is_some(),
                elementary.nodes[usize::from(nodes[0])].kind == NodeKind::Substitution,
            )
        });
        let mut ways: Vec<Way> = (0..self.choices[step].len())
            .map(|choice| Way { choice, children: Vec::new(), frozen: Vec::new() })
            .collect();
        for (made, &(call, (child, _))) in calls.iter().enumerate() {
            let extend = |way: &Way, child_way| Way {
                choice: way.choice,
                children: [&way.children[..], &[(call, child_way)]].concat(),
                frozen: Vec::new(),
            };
            let longer = (0..self.ways[child].len().max(1))
                .flat_map(|child_way| ways.iter().map(move |way| extend(way, child_way)));
            let later: Vec<usize> = calls[made + 1..].iter().map(|&(call, _)| call).collect();
            ways = self.distinct(step, longer, Some(&later))?;
            if ways.is_empty() {
                return Ok(ways);
            }
        }
        self.distinct(step, ways.into_iter(), None)
    }

    /// The ways that unify, and differ in the head or in a later call. `None` says that this is the end.
    fn distinct(
        &mut self,
        step: usize,
        ways: impl Iterator<Item = Way>,
        later_calls: Option<&[usize]>,
    ) -> Result<Vec<Way>, Limit> {
        // The ways that have got this far say more than those that failed before.
        self.conflicts.clear();
        let (mut kept, mut seen, mut bytes) = (Vec::new(), FxHashSet::default(), 0);
        for (count, way) in (1usize..).zip(ways) {
            if count.is_multiple_of(WAYS_PER_CHECK) {
                // The ways from which these are made are still held.
                self.budget.check(2 * bytes)?;
            }
            let Some(tree) = self.follow(step, &way) else { continue };
            if later_calls.is_none() && self.meet_start(step, &tree).is_none() {
                continue;
            }
            let later = later_calls
                .into_iter()
                .flatten()
                .flat_map(|&call| tree.call(call).map(|(_, cell)| cell));
            let open: Vec<Cell> = tree.head().chain(later).collect();
            if let Ok(frozen) = Freezer::default().freeze(&self.graph, &open, &[], &self.sets)
                && seen.insert(frozen.to_vec())
            {
                let way = Way { frozen: frozen.to_vec(), ..way };
                bytes += way.bytes();
                kept.push(way);
            }
        }
        Ok(kept)
    }

    /// The choice of each step, when the first way of the root is followed down.
    fn first_choices(&self) -> Vec<usize> {
        let steps = &self.view.derivation.steps;
        let mut taken = vec![0; steps.len()];
        for step in (0..steps.len()).rev() {
            for &(call, way) in
                self.ways[step].get(taken[step]).map_or(&[][..], |way| &way.children)
            {
                taken[steps[step].children[call] as usize] = way;
            }
        }
        let choice = |(ways, way): (&Vec<Way>, usize)| ways.get(way).map_or(0, |way| way.choice);
        self.ways.iter().zip(taken).map(choice).collect()
    }

    /// Unifies all in one graph. The error is the first step that clashes.
    fn solution(&mut self, taken: &[usize]) -> Result<Solution<'a>, usize> {
        let steps = &self.view.derivation.steps;
        self.graph.clear();
        let (mut trees, mut constraints) = (Vec::<Option<Anchored<'a>>>::new(), Vec::new());
        for (step, &choice) in taken.iter().enumerate() {
            constraints.push(self.choices[step].get(choice).map_or(0, |choice| choice.constraint));
            if self.choices[step].is_empty() {
                trees.push(None);
                continue;
            }
            let tree = self.anchor(step, choice).ok_or(step)?;
            for (call, &child) in steps[step].children.iter().enumerate() {
                let supplied: Vec<Cell> =
                    trees[child as usize].iter().flat_map(Anchored::head).collect();
                self.call(step, &tree, call, &supplied).ok_or(step)?;
            }
            self.meet_start(step, &tree).ok_or(step)?;
            trees.push(Some(tree));
        }
        let (graph, sets) = (std::mem::take(&mut self.graph), self.sets.clone());
        Ok(Solution { features: &self.view.tag.features, graph, sets, trees, constraints })
    }
}

impl Solution<'_> {
    /// The interface of a step's tree, and the constraint of its entry.
    pub(super) fn interface(&self, step: usize) -> Option<(Cell, u32)> {
        Some((self.trees[step].as_ref()?.interface(), self.constraints[step]))
    }

    /// The final structure of a node of the derived tree, such as `[agr=[num=pl], case=nom]`.
    /// `None` if no feature has a value there.
    pub fn structure(&self, site: Site) -> Option<String> {
        let mut room = 1000;
        self.spell(self.trees[site.step].as_ref()?.bottom(site.node), &mut room)
    }

    /// Shared values are spelled out each time, so `room` bounds how many are.
    fn spell(&self, cell: Cell, room: &mut usize) -> Option<String> {
        let Some(less) = room.checked_sub(1) else { return Some("…".into()) };
        *room = less;
        if let atoms @ Value::Atoms(_) = self.graph.value(cell) {
            return Some(atoms.spelled(&self.features.atoms, &self.sets));
        }
        let pair = |&(feature, value): &(crate::base::ids::FeatureId, Cell)| {
            Some(format!("{}={}", self.features.names[feature.index()], self.spell(value, room)?))
        };
        let mut pairs: Vec<String> = self.graph.features(cell).iter().filter_map(pair).collect();
        pairs.sort();
        (!pairs.is_empty()).then(|| format!("[{}]", pairs.join(", ")))
    }
}
