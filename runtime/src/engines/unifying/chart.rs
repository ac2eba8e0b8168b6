//! The items of one input, and the forest that they make.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::dots::{Dot, Dots, head_of};
use super::steps::Steps;
use crate::base::budget::Budget;
use crate::base::ids::{ClauseId, Position, TerminalId};
use crate::features::Failure;
use crate::features::fcfg::{Found, Open, Outcome, Parts, Sketch, States};
use crate::features::graph::Clash;
use crate::forest::Forest;
use crate::input::lexer::Input;
use crate::model::fcfg::production::Fcfg;
use crate::tables::Tables;
use crate::tables::plan::Part;

/// What is remembered between sentences is dropped when it has grown past this.
const MOST_REMEMBERED_BYTES: usize = 128 << 20;
const MEETINGS_PER_CHECK: u32 = 1 << 10;
const NO_NODE: u32 = u32::MAX;

/// A constituent or a token, among those that end at one place.
#[derive(Clone, Copy)]
struct Complete {
    from: Position,
    node: u32,
    /// A token has none.
    state: Option<Found>,
}

/// The end of a production, which waits for the symbol of its dot.
#[derive(Clone, Copy)]
struct Waiting {
    dot: u32,
    from: Position,
    /// That of all its symbols so far.
    node: u32,
    state: Outcome,
}

enum Item {
    Complete(u32, Complete),
    Waiting(Waiting),
}

/// A clash that was met while parsing.
pub struct Mismatch {
    /// The clause and the number of its call. Without them, the clash is with the start condition.
    pub call: Option<(ClauseId, usize)>,
    /// That of the constituent that does not fit.
    pub range: Range<Position>,
    /// The path, the value that was asked for, and the one that was found.
    pub spelled: [String; 3],
}

/// What one thread remembers of one grammar.
struct Memory {
    states: States,
    /// For each dot, that of its call as it is written. They are made when they are first needed.
    sketches: Vec<Option<Sketch>>,
    /// For each state of a constituent, the last dots that it may unify with.
    candidates: FxHashMap<Found, Range<usize>>,
    candidate_dots: Vec<u32>,
}

impl Memory {
    fn bytes(&self) -> usize {
        self.states.bytes() + 4 * self.candidate_dots.len() + 32 * self.candidates.len()
    }
}

/// The engine, with the memory that it reuses.
#[derive(Default)]
pub struct Unifying {
    memory: Option<Memory>,
    items_visited: usize,
}

impl Unifying {
    pub fn items_visited(&self) -> usize {
        self.items_visited
    }

    pub fn parse(
        &mut self,
        grammar: (&Tables, &Fcfg, &Dots),
        input: &Input<'_>,
        budget: &Budget,
    ) -> Result<Forest, Failure> {
        let mut chart = Chart::new(grammar, &mut self.memory, budget);
        let filled = chart.fill(input);
        self.items_visited = chart.steps.node_count();
        let budget = budget.beside(chart.bytes());
        Ok(chart.steps.into_forest(&filled?, &budget)?)
    }

    /// The clash that has the most tokens around it, for an input that has no derivation.
    pub fn widest_clash(
        &mut self,
        grammar: (&Tables, &Fcfg, &Dots),
        input: &Input<'_>,
        budget: &Budget,
    ) -> Result<Option<Mismatch>, Failure> {
        let mut chart = Chart::new(grammar, &mut self.memory, budget);
        chart.explains = true;
        chart.fill(input)?;
        Ok(chart.widest.map(|(_, mismatch)| mismatch))
    }
}

struct Chart<'a> {
    tables: &'a Tables,
    parts: Parts<'a>,
    dots: &'a Dots,
    memory: &'a mut Memory,
    budget: &'a Budget,
    meetings: u32,
    /// Whether nothing is filtered, so that each clash is met.
    explains: bool,
    widest: Option<((Position, bool), Mismatch)>,
    /// The place at which the items at hand end.
    to: Position,
    agenda: Vec<Item>,
    /// By the place at which they end, and their symbol.
    lists: FxHashMap<(Position, u32), usize>,
    complete: Vec<Vec<Complete>>,
    /// By their symbol, the items without tokens at this place that wait for one.
    waiting_here: FxHashMap<u32, Vec<Waiting>>,
    /// The nodes that end here, by their start, their dot if they have one, and their state.
    known: FxHashMap<(Position, u32, u32), u32>,
    /// For a place and a dot, whether something that may fit the dot ends there.
    fits: FxHashMap<(Position, u32), bool>,
    steps: Steps,
}

impl<'a> Chart<'a> {
    fn new(
        (tables, fcfg, dots): (&'a Tables, &'a Fcfg, &'a Dots),
        memory: &'a mut Option<Memory>,
        budget: &'a Budget,
    ) -> Self {
        let parts = (&tables.model.grammar, fcfg, &dots.analysis);
        memory.take_if(|it| {
            it.bytes() > MOST_REMEMBERED_BYTES || !budget.has_room_for(4 * it.bytes())
        });
        let memory = memory.get_or_insert_with(|| Memory {
            states: States::new(parts),
            sketches: vec![None; dots.dots.len()],
            candidates: FxHashMap::default(),
            candidate_dots: Vec::new(),
        });
        Self {
            tables,
            parts,
            dots,
            memory,
            budget,
            meetings: 0,
            explains: false,
            widest: None,
            to: 0,
            agenda: Vec::new(),
            lists: FxHashMap::default(),
            complete: Vec::new(),
            waiting_here: FxHashMap::default(),
            known: FxHashMap::default(),
            fits: FxHashMap::default(),
            steps: Steps::default(),
        }
    }

    fn bytes(&self) -> usize {
        let items = 72 * self.steps.node_count() + size_of_val(&self.agenda[..]);
        self.memory.bytes() + self.steps.bytes() + items + 24 * self.fits.len()
    }

    #[inline]
    fn pace(&mut self) -> Result<(), Failure> {
        self.meetings = (self.meetings + 1) % MEETINGS_PER_CHECK;
        if self.meetings == 0 {
            self.budget.check(self.bytes())?;
        }
        Ok(())
    }

    /// Returns the roots.
    fn fill(&mut self, input: &Input<'_>) -> Result<Vec<u32>, Failure> {
        let of_terminal = |terminal: TerminalId| {
            let scans = input.scans[terminal.index()].iter();
            scans.map(move |scan| (scan.to, scan.from, terminal, scan.token))
        };
        let mut scans = Vec::from_iter(input.terminals().flat_map(of_terminal));
        scans.sort_unstable();
        let mut edges = scans.chunk_by(|a, b| (a.0, a.1, a.2) == (b.0, b.1, b.2)).peekable();
        for to in 0..=input.lattice.end() {
            self.to = to;
            self.known.clear();
            self.waiting_here.clear();
            while let Some(tokens) = edges.next_if(|tokens| tokens[0].0 == to) {
                let (from, part) = (tokens[0].1, Part::Terminal(tokens[0].2));
                let node = self.steps.add_node(part, [from, self.to]);
                tokens.iter().for_each(|&(.., token)| self.steps.add_step(node, token.0, &[]));
                let symbol = self.tables.derived.plan.part_index(part) as u32;
                self.agenda.push(Item::Complete(symbol, Complete { from, node, state: None }));
            }
            for &(clause, rule) in &self.dots.empty {
                if let Outcome::Found(state) = self.memory.states.begin(self.parts, clause)? {
                    let node = self.constituent(clause, to, state);
                    self.steps.add_step(node, rule.0, &[]);
                }
            }
            while let Some(item) = self.agenda.pop() {
                self.pace()?;
                match item {
                    Item::Complete(symbol, complete) => self.take_complete(symbol, complete)?,
                    Item::Waiting(waiting) => self.take_waiting(waiting)?,
                }
            }
        }
        self.roots()
    }

    fn roots(&mut self) -> Result<Vec<u32>, Failure> {
        let list = self.lists.get(&(self.to, self.tables.model.grammar.start.0));
        let mut roots = Vec::new();
        for Complete { from, node, state } in
            list.map_or(Vec::new(), |&it| self.complete[it].clone())
        {
            let (0, Some(state)) = (from, state) else { continue };
            match self.memory.states.as_root(self.parts, state)? {
                None => roots.push(node),
                Some(clash) => self.note((Position::MAX, true), None, 0..self.to, &clash),
            }
        }
        Ok(roots)
    }

    fn constituent(&mut self, clause: ClauseId, from: Position, state: Found) -> u32 {
        let fresh = self.steps.node_count() as u32;
        let node = *self.known.entry((from, u32::MAX, state.0)).or_insert(fresh);
        if node == fresh {
            let head = head_of(self.tables, clause);
            self.steps.add_node(Part::Call(head), [from, self.to]);
            self.agenda.push(Item::Complete(head.0, Complete { from, node, state: Some(state) }));
        }
        node
    }

    fn take_complete(&mut self, symbol: u32, complete: Complete) -> Result<(), Failure> {
        let list = *self.lists.entry((self.to, symbol)).or_insert(self.complete.len());
        if list == self.complete.len() {
            self.complete.push(Vec::new());
        }
        self.complete[list].push(complete);
        let last_dots = &self.dots.ending_in[symbol as usize];
        match complete.state.filter(|_| !self.explains) {
            Some(state) => {
                for candidate in self.candidates(last_dots, state)? {
                    self.begin(self.memory.candidate_dots[candidate], complete)?;
                }
            }
            None => last_dots.iter().try_for_each(|&dot| self.begin(dot, complete))?,
        }
        // Meetings only add to the agenda, so the list can be lent out.
        if let Some(waiting) = self.waiting_here.get_mut(&symbol).map(std::mem::take) {
            waiting.iter().try_for_each(|&waiting| self.try_to_advance(waiting, complete))?;
            self.waiting_here.insert(symbol, waiting);
        }
        Ok(())
    }

    fn candidates(&mut self, last_dots: &[u32], state: Found) -> Result<Range<usize>, Failure> {
        if let Some(known) = self.memory.candidates.get(&state) {
            return Ok(known.clone());
        }
        let start = self.memory.candidate_dots.len();
        for &dot in last_dots {
            if self.sketch(dot)?.may_unify(self.memory.states.sketch_of_found(state)) {
                self.memory.candidate_dots.push(dot);
            }
        }
        let found = start..self.memory.candidate_dots.len();
        self.memory.candidates.insert(state, found.clone());
        Ok(found)
    }

    fn sketch(&mut self, index: u32) -> Result<Sketch, Failure> {
        if let Some(known) = self.memory.sketches[index as usize] {
            return Ok(known);
        }
        let Dot { clause, call, .. } = self.dots.dots[index as usize];
        let sketches = self.memory.states.sketches_of_calls(self.parts, clause)?;
        Ok(*self.memory.sketches[index as usize].insert(sketches[usize::from(call)]))
    }

    /// Whether the production of a dot can go on to the left of a place.
    fn can_go_on(&mut self, index: u32, place: Position) -> Result<bool, Failure> {
        // What ends here is not all known yet.
        if self.dots.dots[index as usize].is_first || place == self.to {
            return Ok(true);
        }
        let before = &self.dots.dots[index as usize - 1];
        let Some(&list) = self.lists.get(&(place, before.symbol_index)) else { return Ok(false) };
        if before.symbol.call().is_none() || self.explains {
            return Ok(true);
        }
        if let Some(&known) = self.fits.get(&(place, index)) {
            return Ok(known);
        }
        let (sketch, states) = (self.sketch(index - 1)?, &self.memory.states);
        let mut found = self.complete[list].iter().filter_map(|complete| complete.state);
        let fits = found.any(|state| sketch.may_unify(states.sketch_of_found(state)));
        self.fits.insert((place, index), fits);
        Ok(fits)
    }

    fn begin(&mut self, dot: u32, last: Complete) -> Result<(), Failure> {
        if self.can_go_on(dot, last.from)? {
            let state =
                self.memory.states.begin(self.parts, self.dots.dots[dot as usize].clause)?;
            self.advance(Waiting { dot, from: self.to, node: NO_NODE, state }, last)?;
        }
        Ok(())
    }

    fn take_waiting(&mut self, waiting: Waiting) -> Result<(), Failure> {
        let symbol = self.dots.dots[waiting.dot as usize].symbol_index;
        if waiting.from == self.to {
            self.waiting_here.entry(symbol).or_default().push(waiting);
        }
        let Some(&list) = self.lists.get(&(waiting.from, symbol)) else { return Ok(()) };
        for index in 0..self.complete[list].len() {
            self.try_to_advance(waiting, self.complete[list][index])?;
        }
        Ok(())
    }

    #[inline]
    fn try_to_advance(&mut self, waiting: Waiting, complete: Complete) -> Result<(), Failure> {
        let states = &self.memory.states;
        if let (Outcome::Open(open), Some(found), false) =
            (waiting.state, complete.state, self.explains)
            && !states.sketch_of_open(open).may_unify(states.sketch_of_found(found))
        {
            return Ok(());
        }
        if self.can_go_on(waiting.dot, complete.from)? {
            self.advance(waiting, complete)?;
        }
        Ok(())
    }

    fn advance(&mut self, waiting: Waiting, complete: Complete) -> Result<(), Failure> {
        self.pace()?;
        let (dot, from) = (self.dots.dots[waiting.dot as usize], complete.from);
        let state = match (waiting.state, complete.state) {
            (Outcome::Open(open), Some(found)) => {
                let outcome = self.memory.states.meet(self.parts, open, found)?;
                if self.explains && matches!(outcome, Outcome::Fails) {
                    self.note_meeting(dot, open, found, from..waiting.from);
                }
                outcome
            }
            (unchanged, _) => unchanged,
        };
        let number = match state {
            Outcome::Fails => return Ok(()),
            Outcome::Open(Open(number)) | Outcome::Found(Found(number)) => number,
        };
        let longer = |node| Item::Waiting(Waiting { dot: waiting.dot - 1, from, node, state });
        let Some(rule) = dot.rule else {
            self.agenda.push(longer(complete.node));
            return Ok(());
        };
        let node = match state {
            Outcome::Found(state) if dot.is_first => self.constituent(dot.clause, from, state),
            _ => {
                let fresh = self.steps.node_count() as u32;
                let node = *self.known.entry((from, waiting.dot, number)).or_insert(fresh);
                if node == fresh {
                    self.steps.add_node(
                        Part::Call(self.tables.derived.plan.rule(rule).head),
                        [from, self.to],
                    );
                    self.agenda.push(longer(node));
                }
                node
            }
        };
        match (waiting.node, dot.is_swapped) {
            (NO_NODE, _) => self.steps.add_step(node, rule.0, &[complete.node]),
            (rest, false) => self.steps.add_step(node, rule.0, &[complete.node, rest]),
            (rest, true) => self.steps.add_step(node, rule.0, &[rest, complete.node]),
        }
        Ok(())
    }

    fn note_meeting(&mut self, dot: Dot, open: Open, found: Found, range: Range<Position>) {
        let rank = (self.to - range.start, dot.is_first);
        if self.widest.as_ref().is_none_or(|widest| widest.0 < rank)
            && let Some(clash) = self.memory.states.clash(open, found)
        {
            self.note(rank, Some((dot.clause, dot.call.into())), range, &clash);
        }
    }

    fn note(
        &mut self,
        rank: (Position, bool),
        call: Option<(ClauseId, usize)>,
        range: Range<Position>,
        clash: &Clash,
    ) {
        let spelled = self.memory.states.spelled(self.parts.1, clash);
        self.widest = Some((rank, Mismatch { call, range, spelled }));
    }
}
