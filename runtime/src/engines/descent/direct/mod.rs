//! The search for the common case: a simple grammar of arity two at most, with no cycle.
//!
//! No item is then asked about while it is open. So the search can be a plain recursion, and an
//! item that holds is a node of the forest the moment it is finished. `cargo bench --bench ratios
//! -- searches` shows what that gains over the general search.

mod answers;
mod rules;

use rustc_hash::FxHashSet;

use super::Task;
use super::program::{Callee, Program};
use crate::base::budget::Limit;
use crate::base::ids::NodeId;
use crate::forest::{Forest, Spare};
use answers::{Answer, Answers, FAILS, Item, MOST_CALLEES, MOST_POSITIONS};

/// How much of the thread's stack the recursion may take before it is begun again from its end.
const STACK_BYTES: usize = 96 << 10;
/// How many candidates are tried between two looks at the budget.
const CANDIDATES_PER_CHECK: i32 = 1 << 15;

/// The boundaries and then the children of the step that is being built.
type Values = [u32; 32];

#[derive(Default)]
pub struct Direct {
    answers: Answers,
    spare: Spare,
    /// For each item that is being searched, the steps that it has so far.
    found: Vec<u32>,
    /// Items whose search was too deep, each of which needs the next.
    waiting: Vec<Item>,
}

/// Why the search of an item ends before all its rules are tried.
enum Halt {
    /// It has a step, and only one is wanted.
    Enough,
    /// The stack or the budget is used up.
    Exhausted,
}

struct Search<'a> {
    task: &'a Task<'a>,
    program: &'a Program,
    memory: Direct,
    forest: Forest,
    /// How many steps `found` has.
    found_count: usize,
    /// Whether a step was given up after one of its children had become a node.
    has_orphans: bool,
    stack_start: usize,
    fuel: i32,
    limit: Option<Limit>,
}

impl Direct {
    /// Why the general search has to take the input. `None` if this one can.
    pub fn obstacle(task: &Task<'_>, program: &Program) -> Option<&'static str> {
        let (positions, callees) = (task.input.layout.positions, &program.callees);
        let has_many_values = |callee: &Callee| callee.values as usize > size_of::<Values>() / 4;
        Some(if !task.tables.derived.plan.is_simple {
            "conditions and repeated variables are checked only there"
        } else if !task.input.lattice.is_measured() {
            "lengths say nothing where the paths of a DAG differ in length"
        } else if positions > MOST_POSITIONS || callees.len() > MOST_CALLEES {
            "an item does not fit in one machine word"
        } else if !program.has_gates {
            "the input is too long for a row at each position, and no guide has made any"
        } else if program.has_wide_checks() {
            "some call does not fit an item of two or four boundaries"
        } else if !task.budget.has_room_for(size_of::<Answer>() * callees.len() * positions) {
            "the table with a row for each predicate and start does not fit in memory"
        } else if callees.iter().any(has_many_values) {
            "some rule has more boundaries and children than a frame of the recursion holds"
        } else {
            return None;
        })
    }

    /// `None` if some item depends on itself.
    pub fn parse(&mut self, task: &Task<'_>, program: &Program) -> Result<Option<Forest>, Limit> {
        self.answers.reset(program.callees.len(), task.input.layout.positions);
        let mut search = Search {
            task,
            program,
            forest: self.spare.take(),
            memory: std::mem::take(self),
            found_count: 0,
            has_orphans: false,
            stack_start: stack_address(),
            fuel: CANDIDATES_PER_CHECK,
            limit: None,
        };
        let root = search.run(Item::unary(0, 0, task.input.lattice.end()));
        let Search { memory, mut forest, has_orphans, .. } = search;
        *self = memory;
        match root? {
            None => Ok(None),
            Some(FAILS) => Ok(Some(Forest::default())),
            Some(root) if has_orphans => {
                let budget = task.budget.beside(self.answers.bytes() + forest.bytes());
                let order: Vec<u32> = (0..=root).collect();
                Forest::extract_in_order(&forest, &order, root, &budget).map(Some)
            }
            Some(root) => {
                forest.roots.push(NodeId(root));
                Ok(Some(forest.fitted()))
            }
        }
    }

    pub fn items_visited(&self) -> usize {
        self.answers.len()
    }

    pub fn visited(&self) -> impl Iterator<Item = Item> {
        self.answers.items()
    }
}

#[inline(always)]
fn stack_address() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(&marker).addr()
}

impl Search<'_> {
    fn run(&mut self, root: Item) -> Result<Option<Answer>, Limit> {
        let mut has_waited = FxHashSet::default();
        self.memory.waiting.clear();
        let mut next = root;
        loop {
            self.memory.found.clear();
            self.found_count = 0;
            let before = self.memory.waiting.len();
            let outcome = self.search(next);
            self.limit.map_or(Ok(()), Err)?;
            // Each item on the way has added itself, the deepest first and `next` last.
            let added = &mut self.memory.waiting[before..];
            added.reverse();
            if !added.iter().skip(1).all(|&item| has_waited.insert(item)) {
                return Ok(None);
            }
            match self.memory.waiting.pop() {
                Some(item) => next = item,
                None => return Ok(outcome.ok()),
            }
        }
    }

    #[inline(always)]
    fn ask_unary(&mut self, callee: u32, from: u32, to: u32) -> Result<Answer, Halt> {
        match self.memory.answers.unary(callee, from, to) {
            Some(known) => Ok(known),
            None => self.search(Item::unary(callee, from, to)),
        }
    }

    #[inline(always)]
    fn ask_binary(&mut self, item: Item) -> Result<Answer, Halt> {
        match self.memory.answers.binary(item) {
            Some(known) => Ok(known),
            None => self.search(item),
        }
    }

    /// Decides an item that has no answer yet.
    #[inline(never)]
    fn search(&mut self, item: Item) -> Result<Answer, Halt> {
        let callee = &self.program.callees[item.callee() as usize];
        let (start, earlier_count) = (self.memory.found.len(), self.found_count);
        let outcome = if stack_address().abs_diff(self.stack_start) > STACK_BYTES {
            Err(Halt::Exhausted)
        } else {
            self.find_steps(item, callee)
        };
        if let Err(Halt::Exhausted) = outcome {
            self.memory.waiting.push(item);
            return Err(Halt::Exhausted);
        }
        let Self { memory: Direct { answers, found, .. }, forest, .. } = self;
        let mut answer = FAILS;
        if found.len() > start {
            answer = forest.node_count() as u32;
            forest.step_count += self.found_count - earlier_count;
            self.found_count = earlier_count;
            forest.steps.push_slice(&found[start..]);
            found.truncate(start);
            let boundaries = item.boundaries();
            forest.describe_node(callee.part, &boundaries[..callee.width as usize], callee.tuple());
        }
        if callee.width == 2 {
            answers.set_unary(item, answer)
        } else {
            answers.set_binary(item, answer)
        }
        Ok(answer)
    }

    #[inline(always)]
    fn spend(&mut self, candidates: u32) -> Result<(), Halt> {
        self.fuel -= candidates as i32;
        if self.fuel > 0 { Ok(()) } else { self.check_budget() }
    }

    #[cold]
    fn check_budget(&mut self) -> Result<(), Halt> {
        let Direct { answers, found, waiting, .. } = &self.memory;
        let bytes = answers.bytes() + self.forest.bytes() + 4 * found.len() + 32 * waiting.len();
        self.fuel = CANDIDATES_PER_CHECK;
        let (budget, tokens) = (&self.task.budget, self.task.input.layout.positions);
        let work = answers.len() + self.forest.step_count;
        self.limit = budget.check(bytes).and(budget.check_pace(work, tokens)).err();
        if self.limit.is_some() { Err(Halt::Exhausted) } else { Ok(()) }
    }
}
