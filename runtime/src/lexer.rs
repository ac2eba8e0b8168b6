//! From the words of a lattice to the terminals that each can be.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use crate::budget::{Budget, Limit};
use crate::ids::{ClassId, EntryId, Position, TerminalId, TokenId};
use crate::jagged::Jagged;
use crate::lattice::Lattice;
use crate::rows::Layout;
use crate::tables::Tables;
use crate::tables::lexicon::Lexicon;

/// The tokens that the anchors of one tree take together, from left to right.
pub type Tuple = SmallVec<[TokenId; 4]>;

/// A token as one terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Scan {
    pub from: Position,
    pub to: Position,
    pub token: TokenId,
}

/// A lattice in the terms of one grammar.
pub struct Input<'a> {
    pub lattice: &'a Lattice,
    pub layout: Layout,
    /// Where each terminal occurs, in order.
    pub scans: Jagged<Scan>,
    /// For each class of trees with several anchors, the tuples that one entry allows.
    pub tuples: BTreeMap<ClassId, Vec<Tuple>>,
    /// The tokens that the grammar has no use for.
    pub unknown: Vec<TokenId>,
}

/// A token that can fill one anchor of a tree.
#[derive(Clone, Copy)]
struct Candidate {
    anchor: u8,
    token: TokenId,
    leads: bool,
}

pub fn lex<'a>(tables: &Tables, lattice: &'a Lattice, budget: &Budget) -> Result<Input<'a>, Limit> {
    let mut found = Found::default();
    let mut unknown = Vec::new();
    for (index, token) in lattice.tokens().iter().enumerate() {
        let id = TokenId::new(index);
        let terminal = tables.terminal_named(token.symbol());
        let is_known = match &tables.model.lexicon {
            Some(lexicon) if token.preterminal.is_none() => {
                found.add_word(lexicon, id, &token.word, terminal)
            }
            lexicon => {
                terminal.inspect(|&known| found.add_terminal(lexicon.as_ref(), id, known)).is_some()
            }
        };
        if !is_known {
            unknown.push(id);
        }
    }
    let tuples = match &tables.model.lexicon {
        Some(lexicon) => found.tie(lexicon, lattice, budget)?,
        None => BTreeMap::new(),
    };
    let scan = |&(terminal, id): &(TerminalId, TokenId)| {
        let token = lattice.token(id);
        (terminal.0, Scan { from: token.from, to: token.to, token: id })
    };
    let mut scans: Vec<(u32, Scan)> = found.terminals.iter().map(scan).collect();
    scans.sort_unstable();
    scans.dedup();
    let scans = Jagged::grouped(tables.model.grammar.terminals.len(), &scans);
    Ok(Input { lattice, layout: Layout::new(lattice.end() as usize + 1), scans, tuples, unknown })
}

#[derive(Default)]
struct Found {
    terminals: Vec<(TerminalId, TokenId)>,
    /// Candidates for the anchors of entries that have several.
    by_entry: BTreeMap<EntryId, Vec<Candidate>>,
    /// The same for pre-terminals that the user gave, which combine freely.
    by_class: BTreeMap<ClassId, Vec<Candidate>>,
}

impl Found {
    fn add_terminal(&mut self, lexicon: Option<&Lexicon>, token: TokenId, terminal: TerminalId) {
        let place = lexicon.and_then(|lexicon| {
            lexicon.anchors[terminal.index()]
                .filter(|(class, _)| lexicon.classes[class.index()].len() > 1)
        });
        match place {
            Some((class, anchor)) => {
                self.by_class.entry(class).or_default().push(Candidate {
                    anchor,
                    token,
                    leads: true,
                });
            }
            None => self.terminals.push((terminal, token)),
        }
    }

    /// Whether the grammar knows the word. `literal` is the terminal that is spelled like it.
    fn add_word(
        &mut self,
        lexicon: &Lexicon,
        token: TokenId,
        word: &str,
        literal: Option<TerminalId>,
    ) -> bool {
        let literal = literal.filter(|terminal| lexicon.anchors[terminal.index()].is_none());
        self.terminals.extend(literal.map(|terminal| (terminal, token)));
        let readings = lexicon.readings_of(word);
        for reading in readings {
            let selected = &lexicon.entries[reading.entry.index()];
            if selected.first().is_some_and(|first| first.anchors.len() > 1) {
                let candidate = Candidate { anchor: reading.anchor, token, leads: reading.leads };
                self.by_entry.entry(reading.entry).or_default().push(candidate);
            } else {
                let preterminals = selected.iter().map(|one| lexicon.classes[one.class.index()][0]);
                self.terminals.extend(preterminals.map(|terminal| (terminal, token)));
            }
        }
        literal.is_some() || !readings.is_empty()
    }

    /// Lists the tuples of anchors, and adds the pre-terminals of those that take part in one.
    fn tie(
        &mut self,
        lexicon: &Lexicon,
        lattice: &Lattice,
        budget: &Budget,
    ) -> Result<BTreeMap<ClassId, Vec<Tuple>>, Limit> {
        let mut tuples: BTreeMap<ClassId, Vec<Tuple>> = BTreeMap::new();
        let mut budget = *budget;
        let mut add = |class: ClassId, anchors: &[u8], candidates: &[Candidate]| {
            let found = tuples_in_order(lattice, anchors, candidates, &budget)?;
            if !found.is_empty() {
                // Each anchor of a tuple also becomes a scan.
                budget = budget.beside(found.len() * (size_of::<Tuple>() + 40 * anchors.len()));
                tuples.entry(class).or_default().extend(found);
            }
            Ok(())
        };
        for (entry, candidates) in &self.by_entry {
            if candidates.iter().any(|candidate| candidate.leads) {
                for selected in &lexicon.entries[entry.index()] {
                    add(selected.class, &selected.anchors, candidates)?;
                }
            }
        }
        for (&class, candidates) in &self.by_class {
            let anchors: Vec<u8> = (0..lexicon.classes[class.index()].len() as u8).collect();
            add(class, &anchors, candidates)?;
        }
        for (class, tuples) in &mut tuples {
            tuples.sort_unstable();
            tuples.dedup();
            for tuple in tuples {
                let preterminals = lexicon.classes[class.index()].iter().copied();
                self.terminals.extend(preterminals.zip(tuple.iter().copied()));
            }
        }
        Ok(tuples)
    }
}

/// All ways to fill the anchors from left to right, with at least one candidate that leads.
fn tuples_in_order(
    lattice: &Lattice,
    anchors: &[u8],
    candidates: &[Candidate],
    budget: &Budget,
) -> Result<Vec<Tuple>, Limit> {
    let mut partial = vec![(Tuple::new(), false)];
    for &anchor in anchors {
        let mut longer = Vec::new();
        for (count, (tuple, is_led)) in partial.iter().enumerate() {
            let earliest = tuple.last().map_or(0, |&token| lattice.token(token).to);
            for next in candidates {
                if next.anchor == anchor && lattice.token(next.token).from >= earliest {
                    let tuple = tuple.iter().copied().chain([next.token]).collect();
                    longer.push((tuple, *is_led || next.leads));
                }
            }
            if count % 64 == 63 {
                budget.check(2 * size_of_val(longer.as_slice()))?;
            }
        }
        partial = longer;
    }
    Ok(partial.into_iter().filter_map(|(tuple, is_led)| is_led.then_some(tuple)).collect())
}
