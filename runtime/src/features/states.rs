//! What unification knows about a node of the forest, and how a step combines that.
//!
//! Only the structures that can still meet another are kept: those of a clause's head and of its
//! calls that are yet to come, one for each argument. So different derivations, and different trees,
//! fall together as soon as nothing above can tell them apart.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use smallvec::SmallVec;

use super::Failure;
use super::anchoring::{Anchored, Choice};
use super::atoms::AtomSets;
use super::frozen::{Freezer, Unfreezable, root_count};
use super::graph::{Cell, Graph};
use super::interner::Interner;
use super::masks::{Lanes, Masks};
use crate::base::budget::Budget;
use crate::base::ids::RuleId;
use crate::model::tag::{Tag, TreeClause};
use crate::tables::plan::{Completion, Role};

/// A set of frozen structures: one for each way through the lexicon that is still open. A derivation
/// has one state, and so counts once however many ways there are.
///
/// Above the flag [`SEVERAL`] is the number of a list of structures or, without it, of the only one.
pub type State = u32;
const SEVERAL: u32 = 1;
const RECENT_BITS: u32 = 14;
/// How many pairs of structures meet between two looks at the budget.
const PAIRS_PER_CHECK: u32 = 1 << 10;

type Members = SmallVec<[u32; 8]>;

fn single(structure: u32) -> State {
    structure << 1
}

/// How a finished part meets the last open calls of a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meeting {
    /// Its head answers them.
    Answers,
    /// It is the next step of a wrapping call, from the inside out. Its head answers the call, and
    /// its own outer call is open instead.
    Wraps,
}

impl Meeting {
    #[inline]
    pub fn of(role: &Role) -> Self {
        match role {
            Role::OpensWrap { .. } | Role::ExtendsWrap => Self::Wraps,
            Role::Passes | Role::Completes(_) => Self::Answers,
        }
    }
}

/// The ways through the lexicon that have the fewest clashes, where clashes are let pass.
#[derive(Clone, Copy)]
pub struct Forced {
    pub state: State,
    pub clashes: u32,
}

/// All that has been worked out so far. It stays true from one sentence to the next.
pub struct States {
    sets: AtomSets,
    structures: Interner,
    alternatives: Interner,
    /// Those of each structure, and of each list of alternatives.
    masks: [Vec<Masks>; 2],
    lanes: Lanes,
    leaves: FxHashMap<(RuleId, Vec<Choice>), Option<State>>,
    /// A result is stored plus one, so that 0 is a clash.
    met: FxHashMap<(u32, u32), u32>,
    /// The latest entries of `met`, in a table that stays in the processor's cache.
    recent: Vec<((u32, u32), u32)>,
    /// The meetings that clash, and have been forced.
    forced: FxHashMap<(u32, u32), Option<Forced>>,
    /// That of the sentence at hand. One meeting can take the product of two large sets.
    pub budget: Budget,
    pairs_since_check: u32,
    graph: Graph,
    freezer: Freezer,
    cells: Vec<Cell>,
    /// The head in which top and bottom are one.
    pub no_adjunction: State,
}

impl States {
    pub fn new(tag: &Tag) -> Result<Self, Unfreezable> {
        let mut states = Self {
            sets: AtomSets::from_sets(&tag.features.atom_sets),
            structures: Interner::default(),
            alternatives: Interner::default(),
            masks: Default::default(),
            lanes: Lanes::default(),
            leaves: FxHashMap::default(),
            met: FxHashMap::default(),
            recent: vec![((u32::MAX, u32::MAX), 0); 1 << RECENT_BITS],
            forced: FxHashMap::default(),
            budget: Budget::unlimited(),
            pairs_since_check: 0,
            graph: Graph::default(),
            freezer: Freezer::default(),
            cells: Vec::new(),
            no_adjunction: 0,
        };
        let both = states.graph.add_structure();
        states.no_adjunction = single(states.freeze(&[both, both])?);
        Ok(states)
    }

    pub fn bytes(&self) -> usize {
        self.structures.bytes()
            + self.alternatives.bytes()
            + 32 * (self.met.len() + self.forced.len())
            + self.masks.iter().map(|masks| size_of_val(&masks[..])).sum::<usize>()
            + 160 * self.leaves.len()
    }

    fn freeze(&mut self, roots: &[Cell]) -> Result<u32, Unfreezable> {
        self.freeze_without(roots, &[])
    }

    fn freeze_without(&mut self, roots: &[Cell], dropped: &[Cell]) -> Result<u32, Unfreezable> {
        let Self { graph, sets, masks: [masks, _], .. } = self;
        let number = self.structures.number(self.freezer.freeze(graph, roots, dropped, sets)?);
        if number as usize == masks.len() {
            masks.push(self.lanes.masks(graph, roots, sets));
        }
        Ok(number)
    }

    #[inline]
    fn masks_of(&self, state: State) -> &Masks {
        &self.masks[(state & SEVERAL) as usize][state as usize >> 1]
    }

    fn state(&mut self, mut structures: Members) -> Option<State> {
        structures.sort_unstable();
        structures.dedup();
        match structures[..] {
            [] => None,
            [only] => Some(single(only)),
            _ => {
                let (number, [of_one, of_several]) =
                    (self.alternatives.number(&structures), &mut self.masks);
                if number as usize == of_several.len() {
                    of_several
                        .extend(structures.iter().map(|&it| of_one[it as usize]).reduce(Masks::or));
                }
                Some(number << 1 | SEVERAL)
            }
        }
    }

    fn members(&self, state: State) -> Members {
        if state & SEVERAL == 0 {
            Members::from_elem(state >> 1, 1)
        } else {
            self.alternatives.list(state >> 1).into()
        }
    }

    /// The state of a clause whose anchors are known, before any of its calls.
    pub fn leaf(
        &mut self,
        tag: &Tag,
        rule: RuleId,
        clause: &TreeClause,
        completion: &Completion,
        choices: Vec<Choice>,
    ) -> Result<Option<State>, Unfreezable> {
        let key = (rule, choices);
        if let Some(&known) = self.leaves.get(&key) {
            return Ok(known);
        }
        let mut structures = Members::new();
        for choice in &key.1 {
            self.graph.clear();
            if let Ok(tree) = Anchored::new(tag, clause, choice, &mut self.graph, &mut self.sets) {
                structures.push(self.freeze_open(&tree, completion)?);
            }
        }
        let state = self.state(structures);
        self.leaves.insert(key, state);
        Ok(state)
    }

    /// The head of a tree, and its calls in the order in which they are made.
    fn freeze_open(
        &mut self,
        tree: &Anchored<'_>,
        completion: &Completion,
    ) -> Result<u32, Unfreezable> {
        let cells = |&call| tree.call(usize::from(call)).map(|(_, cell)| cell);
        self.freeze(&tree.head().chain(completion.calls.iter().flat_map(cells)).collect::<Vec<_>>())
    }

    /// The same as a [leaf](Self::leaf), for a clause that has none.
    pub fn forced_leaf(
        &mut self,
        tag: &Tag,
        clause: &TreeClause,
        completion: &Completion,
        choices: &[Choice],
    ) -> Result<Option<Forced>, Failure> {
        let mut ways = Vec::new();
        for choice in choices {
            self.graph.clear();
            let mut clashes = 0;
            let force = |graph: &mut Graph, one, other| {
                clashes += graph.force(one, other, &mut self.sets);
                Ok(())
            };
            if let Ok(tree) = Anchored::by(tag, clause, choice, &mut self.graph, force) {
                ways.push((clashes, self.freeze_open(&tree, completion)?));
            }
        }
        Ok(self.with_fewest_clashes(&ways))
    }

    /// Each way has its number of clashes, and its structures.
    fn with_fewest_clashes(&mut self, ways: &[(u32, u32)]) -> Option<Forced> {
        let &(clashes, _) = ways.iter().min()?;
        let fewest = ways.iter().filter(|way| way.0 == clashes).map(|&(_, structure)| structure);
        Some(Forced { state: self.state(fewest.collect())?, clashes })
    }

    /// A meeting that goes on past its clashes.
    pub fn force(
        &mut self,
        left: State,
        right: State,
        meeting: Meeting,
    ) -> Result<Option<Forced>, Failure> {
        if let Some(state) = self.meet(left, right, meeting)? {
            return Ok(Some(Forced { state, clashes: 0 }));
        }
        let key = (left << 1 | meeting as u32, right);
        if let Some(&known) = self.forced.get(&key) {
            return Ok(known);
        }
        let (mut ways, others) = (Vec::new(), self.members(right));
        for one in self.members(left) {
            for &other in &others {
                self.pace(size_of_val(&ways[..]))?;
                let mut clashes = 0;
                let forced = self.unify(one, other, meeting, |graph, one, other, sets| {
                    clashes += graph.force(one, other, sets);
                    true
                });
                ways.extend(forced?.map(|structure| (clashes, structure)));
            }
        }
        let forced = self.with_fewest_clashes(&ways);
        self.forced.insert(key, forced);
        Ok(forced)
    }

    fn pace(&mut self, more_bytes: usize) -> Result<(), Failure> {
        self.pairs_since_check = (self.pairs_since_check + 1) % PAIRS_PER_CHECK;
        if self.pairs_since_check == 0 {
            self.budget.check(self.bytes() + more_bytes)?;
        }
        Ok(())
    }

    /// `None` if nothing unifies.
    #[inline]
    pub fn meet(
        &mut self,
        left: State,
        right: State,
        meeting: Meeting,
    ) -> Result<Option<State>, Failure> {
        let key = (left << 1 | meeting as u32, right);
        let slot = FxBuildHasher.hash_one(key) as usize % (1 << RECENT_BITS);
        if self.recent[slot].0 != key {
            self.recent[slot] = (key, self.meet_seldom(left, right, meeting)?);
        }
        Ok(self.recent[slot].1.checked_sub(1))
    }

    /// The result plus one, or 0 for a clash. It is kept apart so that [`Self::meet`] is inlined.
    #[inline(never)]
    fn meet_seldom(&mut self, left: State, right: State, meeting: Meeting) -> Result<u32, Failure> {
        if !self.masks_of(left).may_meet(self.masks_of(right), meeting == Meeting::Wraps) {
            return Ok(0);
        }
        let key = (left << 1 | meeting as u32, right);
        if let Some(&known) = self.met.get(&key) {
            return Ok(known);
        }
        let result = self.meet_anew(left, right, meeting)?.map_or(0, |state| state + 1);
        self.met.insert(key, result);
        Ok(result)
    }

    fn meet_anew(
        &mut self,
        left: State,
        right: State,
        meeting: Meeting,
    ) -> Result<Option<State>, Failure> {
        if (left | right) & SEVERAL == 0 {
            let unifies = |graph: &mut Graph, one, other, sets: &mut AtomSets| {
                graph.unify(one, other, sets).is_ok()
            };
            return Ok(self.unify(left >> 1, right >> 1, meeting, unifies)?.map(single));
        }
        let (mut structures, others) = (Members::new(), self.members(right));
        for one in self.members(left) {
            for &other in &others {
                self.pace(size_of_val(&structures[..]))?;
                structures.extend(
                    self.meet(single(one), single(other), meeting)?.map(|state| state >> 1),
                );
            }
        }
        Ok(self.state(structures))
    }

    fn unify(
        &mut self,
        left: u32,
        right: u32,
        meeting: Meeting,
        mut unifies: impl FnMut(&mut Graph, Cell, Cell, &mut AtomSets) -> bool,
    ) -> Result<Option<u32>, Unfreezable> {
        let (left, right) = (self.structures.list(left), self.structures.list(right));
        let Self { graph, sets, cells, .. } = self;
        graph.clear();
        cells.clear();
        // The right's structures come first, and its last ones meet the first of the left.
        graph.thaw(right, cells);
        graph.thaw(left, cells);
        let (seam, count) =
            (root_count(right), if meeting == Meeting::Wraps { 2 } else { root_count(left) });
        if (seam - count..seam).any(|at| !unifies(graph, cells[at], cells[at + count], sets)) {
            return Ok(None);
        }
        let met: SmallVec<[Cell; 8]> =
            cells.drain(seam - count..seam + count).take(count).collect();
        let open = SmallVec::<[Cell; 32]>::from_slice(cells);
        self.freeze_without(&open, &met).map(Some)
    }

    pub fn of_structure(&mut self, frozen: &[u32]) -> State {
        let (number, [masks, _]) = (self.structures.number(frozen), &mut self.masks);
        masks.extend((number as usize == masks.len()).then(|| Masks::unknown(root_count(frozen))));
        single(number)
    }

    /// Whether a finished derivation unifies with a frozen structure.
    pub fn satisfies(&mut self, state: State, condition: &[u32]) -> Result<bool, Failure> {
        let condition = self.of_structure(condition);
        Ok(self.meet(state, condition, Meeting::Answers)?.is_some())
    }
}
