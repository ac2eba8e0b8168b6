//! Unification over the packed forest: each node is split into one variant for each of its states.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Failure;
use super::anchoring::choices;
use super::states::{Meeting, Sort, State, States, finished};
use super::variants::{Variant, Variants};
use crate::budget::Budget;
use crate::forest::{Forest, Step};
use crate::ids::{NodeId, RuleId, TokenId};
use crate::lexer::Input;
use crate::tables::Tables;
use crate::tables::plan::{Completion, Kind, Part, Role};
use crate::tables::tag::Tag;

/// What is remembered between sentences is dropped when it has grown past this.
const MOST_REMEMBERED_BYTES: usize = 128 << 20;
/// A cyclic forest is gone through until nothing new is found, but no more often than this.
const MOST_ROUNDS: usize = 100;
/// How many pairs of states meet between two looks at the budget.
const MEETINGS_PER_CHECK: u32 = 1 << 14;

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
    variants: Variants,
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
        self.variants.reset(forest);
        let mut refiner = Refiner {
            tables,
            tag,
            input,
            forest,
            budget: budget.beside(forest.bytes()),
            states,
            variants: &mut self.variants,
            leaves: FxHashMap::default(),
            meetings: 0,
        };
        refiner.split_all()?;
        refiner.finish()
    }
}

struct Refiner<'a> {
    tables: &'a Tables,
    tag: &'a Tag,
    input: &'a Input<'a>,
    forest: &'a Forest,
    budget: Budget,
    states: &'a mut States,
    variants: &'a mut Variants,
    leaves: FxHashMap<(RuleId, NodeId, State), Option<State>>,
    meetings: u32,
}

/// A step that is being combined from right to left.
struct Combination<'a> {
    node: NodeId,
    step: Step<'a>,
    role: &'a Role,
    /// Whether the node is an item of the user's grammar.
    is_users: bool,
    /// The variant that each child has been given.
    chosen: SmallVec<[u32; 4]>,
    /// The child that is the clause's first anchor.
    anchor: Option<usize>,
}

impl<'a> Refiner<'a> {
    fn split_all(&mut self) -> Result<(), Failure> {
        for _ in 0..MOST_ROUNDS {
            let before = self.variants.loose_steps();
            for node in (0..self.forest.node_count()).map(NodeId::new) {
                self.split(node)?;
                if !self.forest.is_cyclic {
                    self.variants.seal();
                }
            }
            if self.variants.loose_steps() == before {
                self.variants.seal();
                return Ok(());
            }
        }
        Err(Failure::Endless)
    }

    fn split(&mut self, node: NodeId) -> Result<(), Failure> {
        let (forest, plan) = (self.forest, &self.tables.derived.plan);
        self.variants.enter(node);
        let Part::Call(predicate) = forest.part(node) else {
            return forest
                .steps(node)
                .try_for_each(|step| self.variants.add_step(node, step.source, step.source, &[]));
        };
        let is_users = plan.predicate(predicate).kind == Kind::User;
        for step in forest.steps(node) {
            if step.children.iter().any(|&child| self.variants.of(NodeId(child)).is_empty()) {
                continue;
            }
            let role = &plan.rule(step.rule()).role;
            let chosen = SmallVec::from_slice(step.children);
            let mut combination = Combination { node, step, role, is_users, chosen, anchor: None };
            match role {
                Role::Completes(completion) => self.begin_clause(&mut combination, completion)?,
                _ => self.combine(&mut combination, step.children.len(), None)?,
            }
        }
        Ok(())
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
        for index in 0..self.variants.of(terminal).len() {
            let Variant { state: token, id } = self.variants.of(terminal)[index];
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
        for place in 0..self.variants.of(child).len() {
            let Variant { state, id } = self.variants.of(child)[place];
            combination.chosen[index] = id;
            let state = match right {
                _ if is_token => right,
                None => Some(state),
                Some(right) => match self.meet(state, right, meeting)? {
                    None => continue,
                    met => met,
                },
            };
            if index == 0 {
                self.conclude(combination, state)?
            } else {
                self.combine(combination, index, state)?
            }
        }
        Ok(())
    }

    #[inline]
    fn meet(
        &mut self,
        left: State,
        right: State,
        meeting: Meeting,
    ) -> Result<Option<State>, Failure> {
        self.meetings = (self.meetings + 1) % MEETINGS_PER_CHECK;
        if self.meetings == 0 {
            self.budget.check(self.variants.bytes() + self.states.bytes())?;
        }
        Ok(self.states.meet(left, right, meeting)?)
    }

    #[inline]
    fn conclude(
        &mut self,
        combination: &Combination<'a>,
        state: Option<State>,
    ) -> Result<(), Failure> {
        let mut state = state.unwrap_or(self.states.nothing);
        if let Role::OpensWrap { empty_clause, .. } = combination.role {
            if empty_clause.is_some() {
                let Some(closed) = self.meet(self.states.no_adjunction, state, Meeting::Around)?
                else {
                    return Ok(());
                };
                state = closed;
            }
            state = finished(state, Sort::Wrapping);
        }
        let state = if combination.is_users { finished(state, Sort::Demand) } else { state };
        self.variants.add_step(
            combination.node,
            state,
            combination.step.source,
            &combination.chosen,
        )
    }

    fn finish(self) -> Result<Refined, Failure> {
        let Self { forest, variants, .. } = self;
        let condition = self.tag.features.start_condition(self.tables.model.grammar.start);
        let mut roots = Vec::new();
        for variant in forest.roots.iter().flat_map(|&root| variants.of(root)) {
            if condition
                .map_or(Ok(true), |structure| self.states.satisfies(variant.state, structure))?
            {
                roots.push(variant.id);
            }
        }
        let budget = self.budget.beside(variants.bytes() + self.states.bytes());
        if roots.is_empty() {
            let nearest = variants.add_nearest_miss(forest);
            return Ok(Refined::Clashes(Forest::extract(
                &(&*variants, forest),
                &[nearest],
                &budget,
            )?));
        }
        Ok(Refined::Unifies(Forest {
            is_refined: true,
            ..Forest::extract(&(&*variants, forest), &roots, &budget)?
        }))
    }
}
