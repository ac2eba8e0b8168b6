//! What unification knows about a node of the forest, and how a step combines that.
//!
//! Only the structures that can still meet another are kept: those of a clause's head and of its
//! calls that are yet to come, one for each argument. So different derivations, and different trees,
//! fall together as soon as nothing above can tell them apart.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::anchoring::{Anchored, Choice};
use super::atoms::AtomSets;
use super::frozen::{Freezer, Unfreezable, root_count};
use super::graph::{Cell, Graph};
use crate::ids::RuleId;
use crate::jagged::Jagged;
use crate::tables::plan::Completion;
use crate::tables::tag::{Tag, TreeClause};

/// A [`Sort`], and a set of frozen structures: one for each way through the lexicon that is still
/// open. A derivation has one state, and so counts once however many ways there are.
pub type State = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    /// The heads of finished derivations, waiting for the clause that calls them.
    Supply,
    /// A clause's head, then its calls that are yet to come.
    Demand,
    /// A supply whose first two structures are a wrapping call that is under way, and whose last
    /// two are where that goes on.
    Wrapping,
}

/// How a part on the left meets what is to its right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Meeting {
    /// It answers the last calls of a demand, or stands before a supply.
    Beside,
    /// It is the next step of a wrapping call, from the inside out.
    Around,
}

/// Lists of numbers, each stored once.
#[derive(Default)]
struct Interner {
    lists: Jagged<u32>,
    numbers: HashTable<u32>,
}

impl Interner {
    fn number(&mut self, list: &[u32]) -> u32 {
        let Self { lists, numbers } = self;
        let hash = |list: &[u32]| FxBuildHasher.hash_one(list);
        let entry = numbers.entry(
            hash(list),
            |&known| lists[known as usize] == *list,
            |&known| hash(&lists[known as usize]),
        );
        *entry
            .or_insert_with(|| {
                lists.push(list.iter().copied());
                lists.len() as u32 - 1
            })
            .get()
    }

    fn bytes(&self) -> usize {
        4 * self.lists.items().len() + 16 * self.lists.len()
    }
}

/// All that has been worked out so far. It stays true from one sentence to the next.
pub struct States {
    sets: AtomSets,
    structures: Interner,
    /// The sort, then the structures in order.
    states: Interner,
    leaves: FxHashMap<(RuleId, Vec<Choice>), Option<State>>,
    met_states: FxHashMap<(State, State, Meeting), Option<State>>,
    met_structures: FxHashMap<(u32, u32, Meeting, Sort), Option<u32>>,
    graph: Graph,
    freezer: Freezer,
    cells: Vec<Cell>,
    /// The supply of nothing, and that of no adjunction, in which top and bottom are one.
    pub nothing: State,
    pub no_adjunction: State,
}

impl States {
    pub fn new(tag: &Tag) -> Result<Self, Unfreezable> {
        let mut states = Self {
            sets: AtomSets::from_sets(&tag.features.atom_sets),
            structures: Interner::default(),
            states: Interner::default(),
            leaves: FxHashMap::default(),
            met_states: FxHashMap::default(),
            met_structures: FxHashMap::default(),
            graph: Graph::default(),
            freezer: Freezer::default(),
            cells: Vec::new(),
            nothing: 0,
            no_adjunction: 0,
        };
        let both = states.graph.add_structure();
        let (nothing, no_adjunction) = (states.freeze(&[])?, states.freeze(&[both, both])?);
        states.nothing = states.states.number(&[Sort::Supply as u32, nothing]);
        states.no_adjunction = states.states.number(&[Sort::Supply as u32, no_adjunction]);
        Ok(states)
    }

    pub fn bytes(&self) -> usize {
        self.structures.bytes()
            + self.states.bytes()
            + 48 * (self.met_states.len() + self.met_structures.len())
            + 160 * self.leaves.len()
    }

    fn freeze(&mut self, roots: &[Cell]) -> Result<u32, Unfreezable> {
        Ok(self.structures.number(self.freezer.freeze(&self.graph, roots, &self.sets)?))
    }

    fn state(&mut self, sort: Sort, mut structures: Vec<u32>) -> Option<State> {
        structures.sort_unstable();
        structures.dedup();
        structures.insert(0, sort as u32);
        (structures.len() > 1).then(|| self.states.number(&structures))
    }

    fn sort(&self, state: State) -> Sort {
        [Sort::Supply, Sort::Demand, Sort::Wrapping][self.states.lists[state as usize][0] as usize]
    }

    fn members(&self, state: State) -> &[u32] {
        &self.states.lists[state as usize][1..]
    }

    /// The demand of a clause whose anchors are known, before any of its calls.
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
        let mut structures = Vec::new();
        for choice in &key.1 {
            self.graph.clear();
            if let Ok(tree) = Anchored::new(tag, clause, choice, &mut self.graph, &mut self.sets) {
                let calls = completion
                    .calls
                    .iter()
                    .flat_map(|&call| tree.call(call.into()).map(|(_, cell)| cell));
                structures.push(self.freeze(&tree.head().chain(calls).collect::<Vec<_>>())?);
            }
        }
        let state = self.state(Sort::Demand, structures);
        self.leaves.insert(key, state);
        Ok(state)
    }

    /// A demand whose calls have all come, or a wrapping call that has ended, as a supply.
    pub fn finished(&mut self, state: State, sort: Sort) -> State {
        if self.sort(state) != sort {
            return state;
        }
        let members = self.members(state).to_vec();
        self.state(Sort::Supply, members).unwrap_or(state)
    }

    /// `None` if nothing unifies.
    #[inline]
    pub fn meet(
        &mut self,
        left: State,
        right: State,
        meeting: Meeting,
    ) -> Result<Option<State>, Unfreezable> {
        match self.met_states.get(&(left, right, meeting)) {
            Some(&known) => Ok(known),
            None => self.meet_anew(left, right, meeting),
        }
    }

    fn meet_anew(
        &mut self,
        left: State,
        right: State,
        meeting: Meeting,
    ) -> Result<Option<State>, Unfreezable> {
        let sort = self.sort(right);
        let mut structures = Vec::new();
        for one in 0..self.members(left).len() {
            for other in 0..self.members(right).len() {
                let key = (self.members(left)[one], self.members(right)[other], meeting, sort);
                let met = match self.met_structures.get(&key) {
                    Some(&known) => known,
                    None => self.unify(key)?,
                };
                structures.extend(met);
            }
        }
        let sort =
            if (meeting, sort) == (Meeting::Around, Sort::Supply) { Sort::Wrapping } else { sort };
        let state = self.state(sort, structures);
        self.met_states.insert((left, right, meeting), state);
        Ok(state)
    }

    fn unify(&mut self, key: (u32, u32, Meeting, Sort)) -> Result<Option<u32>, Unfreezable> {
        let (left, right, meeting, sort) = key;
        let (left, right) =
            (&self.structures.lists[left as usize], &self.structures.lists[right as usize]);
        let Self { graph, sets, cells, .. } = self;
        graph.clear();
        cells.clear();
        // The right's structures come first, and its last ones meet the first of the left.
        let meeting_count = match (meeting, sort) {
            (Meeting::Beside, Sort::Demand) => root_count(left),
            (Meeting::Beside, _) => 0,
            (Meeting::Around, _) => 2,
        };
        let opened = ((meeting, sort) == (Meeting::Around, Sort::Supply))
            .then(|| [graph.add_structure(), graph.add_structure()]);
        cells.extend(opened.into_iter().flatten());
        graph.thaw(right, cells);
        cells.extend(opened.into_iter().flatten());
        let seam = cells.len();
        graph.thaw(left, cells);
        let met = seam - meeting_count..seam + meeting_count;
        let unifies = (met.start..seam)
            .all(|at| graph.unify(cells[at], cells[at + meeting_count], sets).is_ok());
        let mut result = None;
        if unifies {
            // A cycle may lie in what is about to be dropped.
            self.freezer.check(graph, &cells[met.start..seam])?;
            let mut kept = std::mem::take(cells);
            kept.drain(met);
            if meeting_count == 0 {
                kept.rotate_left(seam);
            }
            result = Some(self.freeze(&kept)?);
            self.cells = kept;
        }
        self.met_structures.insert(key, result);
        Ok(result)
    }

    /// Whether a finished derivation unifies with a frozen structure.
    pub fn satisfies(&mut self, state: State, condition: &[u32]) -> Result<bool, Unfreezable> {
        let condition = self.structures.number(condition);
        let demand = self.states.number(&[Sort::Demand as u32, condition]);
        Ok(self.meet(state, demand, Meeting::Beside)?.is_some())
    }
}
