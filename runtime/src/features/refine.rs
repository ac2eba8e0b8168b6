//! Unification over the packed forest: each node is split into one variant for each of its states.
//!
//! The nodes of the spines are taken bottom-up. A side is taken only under each state of a clause
//! that has it: on its own it would have the product of the states of all its calls.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Failure;
use super::anchoring::{Choice, choices};

use super::frames;
use super::states::{Forced, Meeting, State, States};
use super::variants::{Slot, Variant, Variants};
use crate::base::budget::Budget;
use crate::base::ids::{NodeId, RuleId, TokenId};
use crate::forest::{Forest, Step};
use crate::input::lattice::Lattice;
use crate::input::lexer::Input;
use crate::model::lexicon::Lexicon;
use crate::model::tag::{Tag, TreeClause};
use crate::tables::Tables;
use crate::tables::plan::{Completion, Part, Role};

/// What is remembered between sentences is dropped when it has grown past this.
const MOST_REMEMBERED_BYTES: usize = 128 << 20;
/// A cyclic forest is gone through until nothing new is found, but no more often than this.
const MOST_ROUNDS: usize = 100;
/// How many variants a node gets in the search for a first tree. On XTAG, one fails for many
/// sentences, and more only cost time.
const FIRST_WIDTH: usize = 2;
/// Sides within sides, which are taken by recursion.
pub const MOST_NESTING: usize = 500;
/// How many pairs of states meet, or nodes are split, between two looks at the budget.
const MEETINGS_PER_CHECK: u32 = 1 << 14;

pub enum Refined {
    /// The derivations that unify.
    Unifies(Forest),
    /// None does. This forest has the most plausible one.
    Clashes(Forest),
}

/// The memory of unification, which one thread reuses for the sentences of one grammar.
#[derive(Default)]
pub struct Unifier {
    /// Whether any derivation will do for one that clashes, since nobody asks for the cause.
    pub skips_plausibility: bool,
    states: Option<States>,
    variants: Variants,
}

impl Unifier {
    /// With `stops_at_first`, the forest that unifies may have only one of the derivations.
    pub fn refine(
        &mut self,
        tables: &Tables,
        tag: &Tag,
        input: &Input<'_>,
        forest: &Forest,
        stops_at_first: bool,
        budget: &Budget,
    ) -> Result<Refined, Failure> {
        if !tag.frames.can_clash() {
            return self.by_features(tables, tag, input, forest, stops_at_first, budget);
        }
        match self.by_features(tables, tag, input, forest, false, budget)? {
            Refined::Unifies(refined) => {
                let budget = budget.beside(forest.bytes());
                frames::keep_unifying(
                    (tables, tag),
                    input.lattice,
                    refined,
                    stops_at_first,
                    &budget,
                )
            }
            clashes => Ok(clashes),
        }
    }

    fn by_features(
        &mut self,
        tables: &Tables,
        tag: &Tag,
        input: &Input<'_>,
        forest: &Forest,
        stops_at_first: bool,
        budget: &Budget,
    ) -> Result<Refined, Failure> {
        let is_small = |states: &States| {
            states.bytes() < MOST_REMEMBERED_BYTES && budget.has_room_for(4 * states.bytes())
        };
        let states = match self.states.take().filter(is_small) {
            Some(states) => self.states.insert(states),
            None => self.states.insert(States::new(tag)?),
        };
        let memory = (states, &mut self.variants);
        let mut refiner = Refiner::new(tables, tag, Words::Of(input), forest, memory, budget);
        if stops_at_first && !forest.is_cyclic {
            match refiner.first() {
                Ok(Some(first)) => return Ok(Refined::Unifies(first)),
                // The recursion for the spines has counted towards that limit.
                Ok(None) | Err(Failure::Nested) => {}
                Err(other) => return Err(other),
            }
        }
        refiner.begin(None);
        refiner.split_all()?;
        refiner.finish(self.skips_plausibility)
    }
}

/// The same for a forest of all sentences, in which the source of an anchor's step is a place among
/// the choices. It is empty if no derivation unifies. Frames are left out.
pub(crate) fn refine_grammar(
    tables: &Tables,
    tag: &Tag,
    forest: &Forest,
    choices: &[Choice],
    budget: &Budget,
) -> Result<Forest, Failure> {
    let memory = (&mut States::new(tag)?, &mut Variants::default());
    let mut refiner = Refiner::new(tables, tag, Words::Any(choices), forest, memory, budget);
    refiner.begin(None);
    refiner.split_all()?;
    let roots = refiner.unifying_roots()?;
    refiner.forest_of(&roots)
}

/// What the sources of the steps of terminals stand for.
#[derive(Clone, Copy)]
enum Words<'a> {
    Of(&'a Input<'a>),
    Any(&'a [Choice]),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum NodeKind {
    Token,
    Side,
    Spine,
}

pub(super) struct Refiner<'a> {
    pub tables: &'a Tables,
    pub tag: &'a Tag,
    words: Words<'a>,
    pub forest: &'a Forest,
    budget: Budget,
    pub states: &'a mut States,
    pub variants: &'a mut Variants,
    /// For each node, whether it has been asked for. `None` if all are split, from the bottom up.
    pub demanded: Option<Vec<bool>>,
    /// What each node is. The plan tells that too, but only after three reads from far apart.
    kinds: Vec<NodeKind>,
    /// For each first anchor and its token.
    choices: FxHashMap<(NodeId, u32), Vec<Choice>>,
    leaves: FxHashMap<(RuleId, NodeId, State), Option<State>>,
    /// The slot of a side under a state, and the last round in which it was split.
    sides: FxHashMap<(NodeId, State), (Slot, usize)>,
    round: usize,
    pub nesting: usize,
    meetings: u32,
}

/// A step that is being combined from right to left.
struct Combination<'a> {
    slot: Slot,
    step: Step<'a>,
    role: &'a Role,
    /// The variant that each child has been given.
    chosen: SmallVec<[u32; 4]>,
    /// The child that is the clause's first anchor.
    anchor: Option<usize>,
}

impl<'a> Refiner<'a> {
    fn new(
        tables: &'a Tables,
        tag: &'a Tag,
        words: Words<'a>,
        forest: &'a Forest,
        (states, variants): (&'a mut States, &'a mut Variants),
        budget: &Budget,
    ) -> Self {
        states.budget = budget.beside(forest.bytes());
        let kind = |part: &Part| match part.call() {
            None => NodeKind::Token,
            Some(predicate) if tables.derived.plan.predicate(predicate).is_side => NodeKind::Side,
            Some(_) => NodeKind::Spine,
        };
        Self {
            kinds: forest.parts.iter().map(kind).collect(),
            tables,
            tag,
            words,
            forest,
            budget: states.budget,
            states,
            variants,
            demanded: None,
            choices: FxHashMap::default(),
            leaves: FxHashMap::default(),
            sides: FxHashMap::default(),
            round: 0,
            nesting: 0,
            meetings: 0,
        }
    }

    /// Forgets all variants.
    pub(super) fn begin(&mut self, demanded: Option<Vec<bool>>) {
        self.variants.reset(self.forest, demanded.is_some());
        self.sides.clear();
        (self.demanded, self.round, self.nesting) = (demanded, 1, 0);
    }

    fn split_all(&mut self) -> Result<(), Failure> {
        for round in 1..=MOST_ROUNDS {
            self.round = round;
            let before = self.variants.loose_steps();
            for node in (0..self.forest.node_count()).map(NodeId::new) {
                if !self.is_side(node) {
                    self.split(node, node.index(), None)?;
                }
                self.pace()?;
                if !self.forest.is_cyclic && self.variants.loose_steps() > 0 {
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

    #[inline]
    pub(super) fn is_side(&self, node: NodeId) -> bool {
        self.kinds[node.index()] == NodeKind::Side
    }

    /// `clause` is the state under which a side is taken.
    pub(super) fn split(
        &mut self,
        node: NodeId,
        slot: Slot,
        clause: Option<State>,
    ) -> Result<(), Failure> {
        let (forest, plan) = (self.forest, &self.tables.derived.plan);
        if self.kinds[node.index()] == NodeKind::Token {
            return forest
                .steps(node)
                .try_for_each(|step| self.variants.add_step(slot, step.source, step.source, &[]));
        }
        for step in forest.steps(node) {
            if self.demanded.is_some() {
                if self.variants.of(slot).len() >= FIRST_WIDTH {
                    break;
                }
                self.demand_children(step)?;
            }
            if step.children.iter().any(|&child| {
                self.variants.of(child as Slot).is_empty() && !self.is_side(NodeId(child))
            }) {
                continue;
            }
            let role = &plan.rule(step.rule()).role;
            if let (&[left, right], None, Role::Passes | Role::ExtendsWrap) =
                (step.children, clause, role)
                && [left, right].map(|child| self.kinds[child as usize]) == [NodeKind::Spine; 2]
            {
                self.join(slot, step.source, [left, right], Meeting::of(role))?;
                continue;
            }
            let mut combination = Combination {
                slot,
                step,
                role,
                chosen: SmallVec::from_slice(step.children),
                anchor: None,
            };
            match role {
                Role::Completes(completion) => self.begin_clause(&mut combination, completion)?,
                _ => self.combine(&mut combination, step.children.len(), clause)?,
            }
        }
        Ok(())
    }

    /// What [`Self::combine`] does for the most frequent kind of step, without its recursion.
    #[inline]
    fn join(
        &mut self,
        slot: Slot,
        rule: u32,
        [left, right]: [u32; 2],
        meeting: Meeting,
    ) -> Result<(), Failure> {
        for outer in 0..self.variants.of(right as Slot).len() {
            let open = self.variants.of(right as Slot)[outer];
            for inner in 0..self.variants.of(left as Slot).len() {
                let finished = self.variants.of(left as Slot)[inner];
                if let Some(state) = self.meet(finished.state, open.state, meeting)? {
                    self.variants.add_step(slot, state, rule, &[finished.id, open.id])?;
                }
            }
        }
        Ok(())
    }

    /// The slot whose variants have the states that a clause is left in, once a side is part of it.
    fn side_under(&mut self, side: NodeId, clause: State) -> Result<Slot, Failure> {
        let (slot, round) =
            self.sides.entry((side, clause)).or_insert_with(|| (self.variants.add_slot(side), 0));
        let slot = *slot;
        if std::mem::replace(round, self.round) != self.round {
            if self.nesting == MOST_NESTING {
                return Err(Failure::Nested);
            }
            self.nesting += 1;
            self.split(side, slot, Some(clause))?;
            self.nesting -= 1;
        }
        Ok(slot)
    }

    /// The child of a step that is the first anchor of its clause.
    pub(super) fn first_anchor(&self, step: Step<'_>) -> Option<usize> {
        let anchors = self.tables.model.lexicon().map_or(&[][..], |lexicon| &lexicon.anchors);
        step.children.iter().position(|&child| match self.forest.part(NodeId(child)) {
            Part::Terminal(terminal) => {
                anchors[terminal.index()].is_some_and(|anchor| anchor.place == 0)
            }
            Part::Call(_) => false,
        })
    }

    fn begin_clause(
        &mut self,
        combination: &mut Combination<'a>,
        completion: &Completion,
    ) -> Result<(), Failure> {
        let Step { children, .. } = combination.step;
        combination.anchor = self.first_anchor(combination.step);
        let Some(anchor) = combination.anchor else {
            let leaf = self.leaf(combination.step.rule(), completion, None)?;
            return leaf
                .map_or(Ok(()), |leaf| self.combine(combination, children.len(), Some(leaf)));
        };
        let terminal = NodeId(children[anchor]);
        for index in 0..self.variants.of(terminal.index()).len() {
            let Variant { state: token, id } = self.variants.of(terminal.index())[index];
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
            (self.tag.clause(completion.clause), self.tables.model.lexicon())
        else {
            return Ok(Some(self.states.no_adjunction));
        };
        let (terminal, token) = anchor.unwrap_or_default();
        if let Some(&known) = self.leaves.get(&(rule, terminal, token)) {
            return Ok(known);
        }
        let choices = self.choices_for(lexicon, clause, anchor);
        let state = self.states.leaf(self.tag, rule, clause, completion, choices)?;
        self.leaves.insert((rule, terminal, token), state);
        Ok(state)
    }

    /// The same as a leaf, but it also has a state if its words clash with its tree.
    pub(super) fn forced_leaf(
        &mut self,
        rule: RuleId,
        completion: &Completion,
        anchor: Option<(NodeId, u32)>,
    ) -> Result<Option<Forced>, Failure> {
        let tree = self.tag.clause(completion.clause).zip(self.tables.model.lexicon());
        match (self.leaf(rule, completion, anchor)?, tree) {
            (None, Some((clause, lexicon))) => {
                let choices = self.choices_for(lexicon, clause, anchor);
                self.states.forced_leaf(self.tag, clause, completion, &choices)
            }
            (state, _) => Ok(state.map(|state| Forced { state, clashes: 0 })),
        }
    }

    /// `anchor` is the node of the first anchor, and its token.
    fn choices_for(
        &mut self,
        lexicon: &Lexicon,
        clause: &TreeClause,
        anchor: Option<(NodeId, u32)>,
    ) -> Vec<Choice> {
        let (terminal, token) = anchor.unwrap_or_default();
        let tree = self.tag.tree(clause.tree);
        let input = match (self.words, anchor) {
            (Words::Of(input), _) => input,
            (Words::Any(all), Some(_)) => return Vec::from_iter(all.get(token as usize).cloned()),
            (Words::Any(_), None) => return choices(lexicon, &Lattice::default(), tree, &[]),
        };
        let single = [TokenId(token)];
        let tokens = match tree.class.map(|class| input.tuples.get(&class)) {
            Some(Some(tuples)) => {
                tuples.get(self.forest.tuple(terminal)).map_or(&[][..], |all| all)
            }
            Some(None) if anchor.is_some() => &single,
            _ => &[],
        };
        let find = || choices(lexicon, input.lattice, tree, tokens);
        match anchor {
            Some(anchor) => self.choices.entry(anchor).or_insert_with(find).clone(),
            None => find(),
        }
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
        let is_token = self.kinds[child.index()] == NodeKind::Token;
        let meeting = Meeting::of(combination.role);
        let under = right.filter(|_| self.is_side(child));
        let slot = under.map_or(Ok(child.index()), |clause| self.side_under(child, clause))?;
        for place in 0..self.variants.of(slot).len() {
            let Variant { state, id } = self.variants.of(slot)[place];
            combination.chosen[index] = id;
            let state = match right {
                _ if is_token => right,
                Some(right) if under.is_none() => match self.meet(state, right, meeting)? {
                    None => continue,
                    met => met,
                },
                _ => Some(state),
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
    pub(super) fn pace(&mut self) -> Result<(), Failure> {
        self.meetings = (self.meetings + 1) % MEETINGS_PER_CHECK;
        if self.meetings == 0 {
            self.check(0)?;
        }
        Ok(())
    }

    /// `more_bytes` are in use besides the variants and the states.
    pub(super) fn check(&self, more_bytes: usize) -> Result<(), Failure> {
        Ok(self.budget.check(self.variants.bytes() + self.states.bytes() + more_bytes)?)
    }

    #[inline]
    fn meet(
        &mut self,
        left: State,
        right: State,
        meeting: Meeting,
    ) -> Result<Option<State>, Failure> {
        self.pace()?;
        self.states.meet(left, right, meeting)
    }

    #[inline]
    fn conclude(
        &mut self,
        combination: &Combination<'a>,
        state: Option<State>,
    ) -> Result<(), Failure> {
        let state = match (state, combination.role) {
            (Some(open), Role::OpensWrap { empty_clause: Some(_), .. }) => {
                self.meet(self.states.no_adjunction, open, Meeting::Wraps)?
            }
            _ => state,
        };
        let Combination { slot, step, chosen, .. } = combination;
        state.map_or(Ok(()), |state| self.variants.add_step(*slot, state, step.source, chosen))
    }

    /// The variants of the roots that meet the start condition.
    pub(super) fn unifying_roots(&mut self) -> Result<Vec<u32>, Failure> {
        let condition = self.tag.features.start_condition(self.tables.model.grammar.start);
        let mut roots = Vec::new();
        for variant in self.forest.roots.iter().flat_map(|&root| self.variants.of(root.index())) {
            if condition
                .map_or(Ok(true), |structure| self.states.satisfies(variant.state, structure))?
            {
                roots.push(variant.id);
            }
        }
        Ok(roots)
    }

    /// All variants are sealed.
    pub(super) fn forest_of(&self, roots: &[u32]) -> Result<Forest, Failure> {
        let budget = self.budget.beside(self.variants.bytes() + self.states.bytes());
        let mut refined = Forest::extract(&(&*self.variants, self.forest), roots, &budget)?;
        refined.is_refined = true;
        Ok(refined)
    }

    fn finish(mut self, skips_plausibility: bool) -> Result<Refined, Failure> {
        let roots = self.unifying_roots()?;
        if roots.is_empty() {
            let plausible = if skips_plausibility { None } else { self.add_most_plausible() };
            let nearest = plausible.unwrap_or_else(|| self.variants.add_nearest_miss(self.forest));
            return self.forest_of(&[nearest]).map(Refined::Clashes);
        }
        self.forest_of(&roots).map(Refined::Unifies)
    }
}
