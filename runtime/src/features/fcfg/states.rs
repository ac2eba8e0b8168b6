//! The states of the items of a grammar with features. Each is stored once, and each pair is unified
//! once, for all sentences.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::analysis::{Analysis, categories};
use super::quick::Sketch;
use super::store::{Bindings, Store};
use crate::base::ids::{ClauseId, PredicateId};
use crate::features::Failure;
use crate::features::frozen::Freezer;
use crate::features::graph::{self, Cell, Clash};
use crate::features::interner::Interner;
use crate::model::fcfg::production::Fcfg;
use crate::model::fcfg::spelling::Spelled;
use crate::model::grammar::Grammar;

/// The state of a constituent: the features of its category.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Found(pub u32);

/// The state of a production whose last calls have been found: the structures of its head and of its
/// other calls, and the same for each of its rivals that has come as far.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Open(pub u32);

#[derive(Clone, Copy)]
pub enum Outcome {
    Fails,
    Open(Open),
    /// No call is left.
    Found(Found),
}

pub struct States {
    store: Store,
    freezer: Freezer,
    cells: Vec<Cell>,
    structures: Interner,
    /// Each is a predicate and a structure.
    found: Interner,
    found_sketches: Vec<Sketch>,
    /// Each is a clause, the number of calls that are left, its structures, and those of its rivals.
    open: Interner,
    /// That of the last call that is left.
    open_sketches: Vec<Sketch>,
    beginnings: Vec<Option<Outcome>>,
    met: FxHashMap<(Open, Found), Outcome>,
}

/// The parts of a grammar that states are made from.
pub type Parts<'a> = (&'a Grammar, &'a Fcfg, &'a Analysis);

impl States {
    pub fn new((grammar, _, analysis): Parts<'_>) -> Self {
        Self {
            store: Store::new(analysis.has_slashes || analysis.has_terms),
            freezer: Freezer::default(),
            cells: Vec::new(),
            structures: Interner::default(),
            found: Interner::default(),
            found_sketches: Vec::new(),
            open: Interner::default(),
            open_sketches: Vec::new(),
            beginnings: vec![None; grammar.clauses.len()],
            met: FxHashMap::default(),
        }
    }

    pub fn bytes(&self) -> usize {
        let interned = self.structures.bytes() + self.found.bytes() + self.open.bytes();
        let sketches = self.found_sketches.len() + self.open_sketches.len();
        self.store.bytes() + interned + size_of::<Sketch>() * sketches + 32 * self.met.len()
    }

    #[inline]
    pub fn sketch_of_found(&self, found: Found) -> &Sketch {
        &self.found_sketches[found.0 as usize]
    }

    #[inline]
    pub fn sketch_of_open(&self, open: Open) -> &Sketch {
        &self.open_sketches[open.0 as usize]
    }

    /// Those of the calls of a clause, as it is written.
    pub fn sketches_of_calls(
        &mut self,
        parts: Parts<'_>,
        clause: ClauseId,
    ) -> Result<Vec<Sketch>, Failure> {
        let (grammar, _, analysis) = parts;
        self.add_production(parts, clause, 1)?;
        let calls = grammar.clauses[clause.index()].calls.iter().zip(&self.cells[1..]);
        let paths = |predicate: PredicateId| &analysis.paths[predicate.index()];
        Ok(calls
            .map(|(call, &cell)| Sketch::of(&self.store.graph, cell, paths(call.predicate)))
            .collect())
    }

    /// Leaves the roots in `cells`. All copies share their variables.
    fn add_production(
        &mut self,
        (grammar, fcfg, analysis): Parts<'_>,
        clause: ClauseId,
        copies: usize,
    ) -> Result<(), Failure> {
        self.store.graph.clear();
        self.cells.clear();
        let mut bindings = Bindings::new();
        for _ in 0..copies {
            let production = &fcfg.productions[clause.index()];
            for (predicate, arcs) in categories(&grammar.clauses[clause.index()], production) {
                let arcs = analysis.decisive(predicate, arcs);
                self.cells.push(self.store.add_structure(arcs, &mut bindings)?);
            }
            // Only the variables of the calls are shared, and not their tagged structures.
            bindings.retain(|it| !fcfg.names.variables[it.0 as usize].starts_with('('));
        }
        Ok(())
    }

    /// The state of a clause before any of its calls.
    #[inline]
    pub fn begin(&mut self, parts: Parts<'_>, clause: ClauseId) -> Result<Outcome, Failure> {
        match self.beginnings[clause.index()] {
            Some(known) => Ok(known),
            None => self.begin_anew(parts, clause),
        }
    }

    fn begin_anew(&mut self, parts: Parts<'_>, clause: ClauseId) -> Result<Outcome, Failure> {
        let (grammar, _, analysis) = parts;
        let rivals = &analysis.rivals[clause.index()];
        // Rivals are compared by a second copy, whose calls are never unified.
        let copies = if rivals.is_empty() { 1 } else { 2 };
        let mut of_rivals = SmallVec::new();
        for &rival in rivals {
            self.add_production(parts, rival, copies)?;
            of_rivals.push(self.freeze(0..self.cells.len())?);
        }
        self.add_production(parts, clause, copies)?;
        let left = grammar.clauses[clause.index()].calls.len();
        let outcome = match left {
            0 => Outcome::Found(self.add_found(parts, clause)?),
            _ => Outcome::Open(self.add_open(parts, clause, left, of_rivals)?),
        };
        Ok(*self.beginnings[clause.index()].insert(outcome))
    }

    fn freeze(&mut self, roots: std::ops::Range<usize>) -> Result<u32, Failure> {
        let Store { graph, sets, .. } = &self.store;
        Ok(self.structures.number(self.freezer.freeze(graph, &self.cells[roots], &[], sets)?))
    }

    /// The head is the last of `cells`.
    fn add_found(&mut self, parts: Parts<'_>, clause: ClauseId) -> Result<Found, Failure> {
        let (grammar, _, analysis) = parts;
        let (predicate, head) =
            (grammar.clauses[clause.index()].head.predicate, self.cells.len() - 1);
        let structure = self.freeze(head..head + 1)?;
        let number = self.found.number(&[predicate.0, structure]);
        if number as usize == self.found_sketches.len() {
            let paths = &analysis.paths[predicate.index()];
            self.found_sketches.push(Sketch::of(&self.store.graph, self.cells[head], paths));
        }
        Ok(Found(number))
    }

    fn add_open(
        &mut self,
        (grammar, _, analysis): Parts<'_>,
        clause: ClauseId,
        left: usize,
        mut list: SmallVec<[u32; 4]>,
    ) -> Result<Open, Failure> {
        list.insert_from_slice(0, &[clause.0, left as u32, self.freeze(0..self.cells.len())?]);
        let number = self.open.number(&list);
        if number as usize == self.open_sketches.len() {
            let callee = grammar.clauses[clause.index()].calls[left - 1].predicate;
            let (call, paths) = (self.cells[self.cells.len() - 1], &analysis.paths[callee.index()]);
            self.open_sketches.push(Sketch::of(&self.store.graph, call, paths));
        }
        Ok(Open(number))
    }

    /// Gives the last call that is left its constituent.
    #[inline]
    pub fn meet(&mut self, parts: Parts<'_>, open: Open, found: Found) -> Result<Outcome, Failure> {
        if let Some(&known) = self.met.get(&(open, found)) {
            return Ok(known);
        }
        let outcome = self.meet_anew(parts, open, found)?;
        self.met.insert((open, found), outcome);
        Ok(outcome)
    }

    fn meet_anew(
        &mut self,
        parts: Parts<'_>,
        open: Open,
        found: Found,
    ) -> Result<Outcome, Failure> {
        let list = SmallVec::<[u32; 8]>::from_slice(self.open.list(open.0));
        let (clause, left, own, rivals) = (ClauseId(list[0]), list[1] - 1, list[2], &list[3..]);
        if left > 0 {
            let mut of_rivals = SmallVec::new();
            for &rival in rivals {
                if self.unify(rival, found).is_ok() {
                    of_rivals.push(self.freeze(0..self.cells.len())?);
                }
            }
            return Ok(match self.unify(own, found) {
                Ok(()) => Outcome::Open(self.add_open(parts, clause, left as usize, of_rivals)?),
                Err(_) => Outcome::Fails,
            });
        }
        let mut instances = Vec::new();
        for &rival in rivals {
            if self.finish(parts, rival, found)? {
                instances.push(self.instance()?);
            }
        }
        let is_new = self.finish(parts, own, found)?
            && (instances.is_empty() || !instances.contains(&self.instance()?));
        Ok(if is_new { Outcome::Found(self.add_found(parts, clause)?) } else { Outcome::Fails })
    }

    /// Leaves the other roots in `cells`.
    fn unify(&mut self, structures: u32, found: Found) -> Result<(), Clash> {
        self.store.graph.clear();
        self.cells.clear();
        self.store.graph.thaw(self.structures.list(structures), &mut self.cells);
        self.unify_last(found)
    }

    fn unify_last(&mut self, found: Found) -> Result<(), Clash> {
        let Store { graph, sets, .. } = &mut self.store;
        graph.thaw(self.structures.list(self.found.list(found.0)[1]), &mut self.cells);
        let call = self.cells.len() - 2;
        let result = graph.unify(self.cells[call], self.cells[call + 1], sets);
        self.cells.truncate(call);
        result
    }

    /// Unifies the only call that is left, and tells whether that works.
    fn finish(&mut self, parts: Parts<'_>, structures: u32, found: Found) -> Result<bool, Failure> {
        let unifies = self.unify(structures, found).is_ok();
        if unifies && parts.2.has_terms {
            self.store.compute(&self.cells)?;
        }
        Ok(unifies)
    }

    /// The categories of a finished production, with its variables bound.
    fn instance(&mut self) -> Result<Vec<u32>, Failure> {
        (0..self.cells.len()).map(|root| self.freeze(root..root + 1)).collect()
    }

    /// The clash of a constituent with the start condition, if there is one.
    pub fn as_root(&mut self, parts: Parts<'_>, found: Found) -> Result<Option<Clash>, Failure> {
        let (grammar, fcfg, _) = parts;
        let Some((_, start)) = fcfg.start.as_ref().filter(|it| it.0 == grammar.start) else {
            return Ok(None);
        };
        self.store.graph.clear();
        self.cells = vec![self.store.add_structure(start.features.iter(), &mut Bindings::new())?];
        Ok(self.unify_last(found).err())
    }

    pub fn clash(&mut self, open: Open, found: Found) -> Option<Clash> {
        self.unify(self.open.list(open.0)[2], found).err()
    }

    /// The path of a clash, the value that was asked for, and the one that was found.
    pub fn spelled(&self, fcfg: &Fcfg, clash: &Clash) -> [String; 3] {
        let path = clash.path.iter().rev().map(|feature| &*fcfg.names.features[feature.index()]);
        let [asked, found] = clash.values.map(|value| match value {
            graph::Value::Atoms(atom) if !self.store.atom(atom).is_open_term() => {
                Spelled(self.store.atom(atom), &fcfg.names).to_string()
            }
            graph::Value::Atoms(_) => "a value with variables".into(),
            _ => "a structure".into(),
        });
        [Vec::from_iter(path).join("."), asked, found]
    }
}
