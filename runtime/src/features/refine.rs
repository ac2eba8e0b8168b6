//! Unification over the packed forest: each node is split into one variant for each of its states.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Failure;
use super::anchoring::choices;
use super::states::{Meeting, Sort, State, States};
use crate::budget::Budget;
use crate::forest::{Forest, Source, Step, steps_in};
use crate::ids::{NodeId, Position, RuleId, TokenId};
use crate::jagged::Jagged;
use crate::lexer::Input;
use crate::tables::Tables;
use crate::tables::plan::{Completion, Kind, Part, Role};
use crate::tables::tag::Tag;

/// What is remembered between sentences is dropped when it has grown past this.
const MOST_REMEMBERED_BYTES: usize = 128 << 20;
/// A cyclic forest is gone through until nothing new is found, but not past these limits.
const MOST_ROUNDS: usize = 100;
const MOST_VARIANTS_IN_A_CYCLE: usize = 500;

pub enum Refined {
    /// The derivations that unify.
    Unifies(Forest),
    /// None does. This forest has the one that comes nearest.
    Clashes(Forest),
}

/// The memory of unification, which one thread reuses for the sentences of one grammar.
#[derive(Default)]
pub struct Unifier {
    states: Option<States>,
}

impl Unifier {
    pub fn refine(
        &mut self,
        tables: &Tables,
        tag: &Tag,
        input: &Input<'_>,
        forest: &Forest,
        budget: &Budget,
    ) -> Result<Refined, Failure> {
        let is_small = |states: &States| {
            states.bytes() < MOST_REMEMBERED_BYTES && budget.has_room_for(4 * states.bytes())
        };
        let states = match self.states.take().filter(is_small) {
            Some(states) => self.states.insert(states),
            None => self.states.insert(States::new(tag)?),
        };
        let mut refiner = Refiner {
            tables,
            tag,
            input,
            forest,
            budget: budget.beside(forest.bytes()),
            states,
            variants: vec![Vec::new(); forest.node_count()],
            origins: Vec::new(),
            heads: Vec::new(),
            steps: Vec::new(),
            leaves: FxHashMap::default(),
            by_state: FxHashMap::default(),
            emitted: FxHashSet::default(),
        };
        refiner.split_all()?;
        refiner.finish()
    }
}

#[derive(Clone, Copy)]
struct Variant {
    state: State,
    id: u32,
}

struct Refiner<'a> {
    tables: &'a Tables,
    tag: &'a Tag,
    input: &'a Input<'a>,
    forest: &'a Forest,
    budget: Budget,
    states: &'a mut States,
    /// Those of each node. A terminal has one for each token, with the token for its state.
    variants: Vec<Vec<Variant>>,
    /// The node of each variant.
    origins: Vec<NodeId>,
    /// The variant of each step, and the steps themselves, encoded as in a forest.
    heads: Vec<u32>,
    steps: Vec<u32>,
    leaves: FxHashMap<(RuleId, NodeId, State), Option<State>>,
    /// The variants of the node at hand, by the state that a step gives.
    by_state: FxHashMap<State, u32>,
    /// Only for a cyclic forest, whose steps are met again.
    emitted: FxHashSet<Vec<u32>>,
}

/// A step that is being combined from right to left.
struct Combination<'a> {
    node: NodeId,
    step: Step<'a>,
    role: &'a Role,
    /// The variant that each child has been given.
    chosen: SmallVec<[u32; 4]>,
    /// The child that is the clause's first anchor.
    anchor: Option<usize>,
}

impl<'a> Refiner<'a> {
    fn split_all(&mut self) -> Result<(), Failure> {
        for _ in 0..MOST_ROUNDS {
            let before = self.heads.len();
            for node in (0..self.forest.node_count()).map(NodeId::new) {
                self.split(node)?;
            }
            if !self.forest.is_cyclic || self.heads.len() == before {
                return Ok(());
            }
        }
        Err(Failure::Endless)
    }

    fn check_budget(&self) -> Result<(), Failure> {
        // The steps are copied twice more before they are a forest.
        let bytes = 12 * self.steps.len() + 64 * (self.origins.len() + self.emitted.len());
        Ok(self.budget.check(bytes + self.states.bytes())?)
    }

    fn split(&mut self, node: NodeId) -> Result<(), Failure> {
        let (forest, plan) = (self.forest, &self.tables.derived.plan);
        self.by_state.clear();
        for step in forest.steps(node) {
            if forest.part(node).call().is_none() {
                self.emit(node, step.source, step.source, &[])?;
                continue;
            }
            if step.children.iter().any(|&child| self.variants[child as usize].is_empty()) {
                continue;
            }
            let role = &plan.rule(step.rule()).role;
            let mut combination =
                Combination { node, step, role, chosen: step.children.into(), anchor: None };
            match role {
                Role::Completes(completion) => self.begin_clause(&mut combination, completion)?,
                _ => self.combine(&mut combination, step.children.len(), None)?,
            }
        }
        if node.0 % 256 == 0 { self.check_budget() } else { Ok(()) }
    }

    fn begin_clause(
        &mut self,
        combination: &mut Combination<'a>,
        completion: &Completion,
    ) -> Result<(), Failure> {
        let Step { children, .. } = combination.step;
        let anchors =
            self.tables.model.lexicon.as_ref().map_or(&[][..], |lexicon| &lexicon.anchors);
        let is_first_anchor = |&child: &u32| match self.forest.part(NodeId(child)) {
            Part::Terminal(terminal) => {
                anchors[terminal.index()].is_some_and(|anchor| anchor.place == 0)
            }
            Part::Call(_) => false,
        };
        combination.anchor = children.iter().position(is_first_anchor);
        let Some(anchor) = combination.anchor else {
            let leaf = self.leaf(combination.step.rule(), completion, None)?;
            return leaf
                .map_or(Ok(()), |leaf| self.combine(combination, children.len(), Some(leaf)));
        };
        let terminal = NodeId(children[anchor]);
        for index in 0..self.variants[terminal.index()].len() {
            let Variant { state: token, id } = self.variants[terminal.index()][index];
            combination.chosen[anchor] = id;
            if let Some(leaf) =
                self.leaf(combination.step.rule(), completion, Some((terminal, token)))?
            {
                self.combine(combination, children.len(), Some(leaf))?;
            }
        }
        Ok(())
    }

    fn leaf(
        &mut self,
        rule: RuleId,
        completion: &Completion,
        anchor: Option<(NodeId, u32)>,
    ) -> Result<Option<State>, Failure> {
        let (Some(clause), Some(lexicon)) =
            (self.tag.clause(completion.clause), &self.tables.model.lexicon)
        else {
            return Ok(Some(self.states.no_adjunction));
        };
        let (terminal, token) = anchor.unwrap_or_default();
        if let Some(&known) = self.leaves.get(&(rule, terminal, token)) {
            return Ok(known);
        }
        let tree = self.tag.tree(clause.tree);
        let single = [TokenId(token)];
        let tokens = match tree.class.map(|class| self.input.tuples.get(&class)) {
            Some(Some(tuples)) => &tuples[self.forest.tuple(terminal)][..],
            Some(None) => &single,
            None => &[],
        };
        let state = self.states.leaf(
            self.tag,
            rule,
            clause,
            completion,
            choices(lexicon, self.input.lattice, tree, tokens),
        )?;
        self.leaves.insert((rule, terminal, token), state);
        Ok(state)
    }

    /// Gives variants to the first `left` children. `right` is the state of all that follows them.
    fn combine(
        &mut self,
        combination: &mut Combination<'a>,
        left: usize,
        right: Option<State>,
    ) -> Result<(), Failure> {
        let Some(index) = left.checked_sub(1) else { return self.conclude(combination, right) };
        if combination.anchor == Some(index) {
            return self.combine(combination, index, right);
        }
        let child = NodeId(combination.step.children[index]);
        let is_token = self.forest.part(child).call().is_none();
        let meeting = if matches!(combination.role, Role::OpensWrap { .. } | Role::ExtendsWrap) {
            Meeting::Around
        } else {
            Meeting::Beside
        };
        for place in 0..self.variants[child.index()].len() {
            let Variant { state, id } = self.variants[child.index()][place];
            combination.chosen[index] = id;
            match right {
                _ if is_token => self.combine(combination, index, right)?,
                None => self.combine(combination, index, Some(state))?,
                Some(right) => {
                    if let Some(met) = self.states.meet(state, right, meeting)? {
                        self.combine(combination, index, Some(met))?;
                    }
                }
            }
        }
        Ok(())
    }

    fn conclude(
        &mut self,
        combination: &Combination<'a>,
        state: Option<State>,
    ) -> Result<(), Failure> {
        let mut state = state.unwrap_or(self.states.nothing);
        if let Role::OpensWrap { empty_clause, .. } = combination.role {
            if empty_clause.is_some() {
                let Some(closed) =
                    self.states.meet(self.states.no_adjunction, state, Meeting::Around)?
                else {
                    return Ok(());
                };
                state = closed;
            }
            state = self.states.finished(state, Sort::Wrapping);
        }
        self.emit(combination.node, state, combination.step.source, &combination.chosen)
    }

    fn emit(
        &mut self,
        node: NodeId,
        state: State,
        source: u32,
        children: &[u32],
    ) -> Result<(), Failure> {
        let head = match self.by_state.get(&state) {
            Some(&known) => known,
            None => self.variant(node, state)?,
        };
        if !self.forest.is_cyclic || self.emitted.insert([&[head, source], children].concat()) {
            self.heads.push(head);
            self.steps.extend([source, children.len() as u32]);
            self.steps.extend_from_slice(children);
        }
        if self.heads.len() % (1 << 14) == 0 { self.check_budget() } else { Ok(()) }
    }

    fn variant(&mut self, node: NodeId, given: State) -> Result<u32, Failure> {
        let plan = &self.tables.derived.plan;
        let is_users = self
            .forest
            .part(node)
            .call()
            .is_some_and(|predicate| plan.predicate(predicate).kind == Kind::User);
        let state = if is_users { self.states.finished(given, Sort::Demand) } else { given };
        let variants = &mut self.variants[node.index()];
        let is_new = !is_users && !self.forest.is_cyclic;
        let known = variants
            .iter()
            .take(if is_new { 0 } else { usize::MAX })
            .find(|variant| variant.state == state);
        let id = known.map(|variant| variant.id).unwrap_or_else(|| {
            variants.push(Variant { state, id: self.origins.len() as u32 });
            self.origins.push(node);
            self.origins.len() as u32 - 1
        });
        if self.forest.is_cyclic && variants.len() > MOST_VARIANTS_IN_A_CYCLE {
            return Err(Failure::Endless);
        }
        self.by_state.insert(given, id);
        Ok(id)
    }

    fn finish(self) -> Result<Refined, Failure> {
        let start = self.tables.model.grammar.start;
        let condition =
            self.tag.features.start.as_ref().filter(|(predicate, _)| *predicate == start);
        let mut roots = Vec::new();
        for variant in self.forest.roots.iter().flat_map(|root| &self.variants[root.index()]) {
            if condition.map_or(Ok(true), |(_, structure)| {
                self.states.satisfies(variant.state, structure)
            })? {
                roots.push(variant.id);
            }
        }
        let mut split = Split {
            forest: self.forest,
            steps: by_head(&self.heads, &self.steps, self.origins.len()),
            origins: self.origins,
        };
        if roots.is_empty() {
            let nearest = split.add_nearest_miss(&self.variants);
            return Ok(Refined::Clashes(Forest::extract(&split, &[nearest], &self.budget)?));
        }
        Ok(Refined::Unifies(Forest {
            is_refined: true,
            ..Forest::extract(&split, &roots, &self.budget)?
        }))
    }
}

/// Sorts steps by their heads, keeping their order otherwise.
fn by_head(heads: &[u32], steps: &[u32], variants: usize) -> Jagged<u32> {
    let mut ends = vec![0; variants + 1];
    for (&head, step) in heads.iter().zip(steps_in(steps)) {
        ends[head as usize + 1] += step.encoded_length() as u32;
    }
    for variant in 0..variants {
        ends[variant + 1] += ends[variant];
    }
    let (mut sorted, mut rest) = (vec![0; steps.len()], steps);
    for (&head, step) in heads.iter().zip(steps_in(steps)) {
        let (own, end);
        ((own, rest), end) = (rest.split_at(step.encoded_length()), &mut ends[head as usize]);
        sorted[*end as usize..][..own.len()].copy_from_slice(own);
        *end += own.len() as u32;
    }
    Jagged::from_ends(ends.into_iter().take(variants), sorted)
}

/// The variants, before those that no root reaches are left out.
struct Split<'a> {
    forest: &'a Forest,
    origins: Vec<NodeId>,
    steps: Jagged<u32>,
}

impl Split<'_> {
    /// Adds the derivation with the fewest nodes at which nothing unifies, and returns its root.
    fn add_nearest_miss(&mut self, variants: &[Vec<Variant>]) -> u32 {
        let mut best: Vec<Option<(u64, u32)>> =
            variants.iter().map(|own| own.first().map(|first| (0, first.id))).collect();
        loop {
            if let Some((_, root)) = best[self.forest.roots[0].index()] {
                return root;
            }
            for node in (0..best.len()).map(NodeId::new) {
                let cost = |step: &Step<'_>| {
                    step.children.iter().try_fold(1u64, |sum, &child| {
                        Some(sum.saturating_add(best[child as usize]?.0))
                    })
                };
                let steps = self.forest.steps(node).filter(|_| best[node.index()].is_none());
                if let Some((cost, step)) = steps
                    .filter_map(|step| Some((cost(&step)?, step)))
                    .min_by_key(|(cost, _)| *cost)
                {
                    let children =
                        step.children.iter().filter_map(|&child| Some(best[child as usize]?.1));
                    self.steps.push(
                        [step.source, step.children.len() as u32].into_iter().chain(children),
                    );
                    best[node.index()] = Some((cost, self.origins.len() as u32));
                    self.origins.push(node);
                }
            }
        }
    }
}

impl Source for Split<'_> {
    fn node_count(&self) -> usize {
        self.origins.len()
    }

    fn steps(&self, node: u32) -> &[u32] {
        &self.steps[node as usize]
    }

    fn describe(&self, node: u32) -> (Part, &[Position], usize) {
        let origin = self.origins[node as usize];
        (self.forest.part(origin), self.forest.boundaries(origin), 0)
    }
}
