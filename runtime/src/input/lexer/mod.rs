//! From the words of a lattice to the terminals that each can be.

mod scans;
mod tuples;

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::base::budget::{Budget, Limit};
use crate::base::ids::{ClassId, ClauseId, EntryId, Position, TerminalId, TokenId, TreeId};
use crate::base::rows::Layout;
use crate::input::lattice::{Lattice, Token};
use crate::input::scores::{self, AnchorScores, UnknownName};
use crate::model::lexicon::Lexicon;
use crate::tables::Tables;
pub use scans::Scans;
use tuples::{Candidate, Tuples};

const TOKENS_PER_CHECK: usize = 256;

/// The tokens that the anchors of one tree take together, from left to right.
pub type Tuple = SmallVec<[TokenId; 4]>;

/// A token as one terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Scan {
    pub from: Position,
    pub to: Position,
    pub token: TokenId,
}

impl Scan {
    pub fn of(lattice: &Lattice, token: TokenId) -> Self {
        Self { from: lattice.token(token).from, to: lattice.token(token).to, token }
    }
}

/// A lattice in the terms of one grammar.
pub struct Input<'a> {
    tables: &'a Tables,
    pub lattice: &'a Lattice,
    pub layout: Layout,
    pub scans: Scans,
    /// For each class of trees with several anchors, the tuples that one entry allows.
    pub tuples: BTreeMap<ClassId, Vec<Tuple>>,
    /// The tokens that the grammar has no use for.
    pub unknown: Vec<TokenId>,
    /// For the tokens that were given a set of trees, that set in order.
    tree_sets: BTreeMap<TokenId, Vec<TreeId>>,
    /// For the tokens of a TAG that were given scores.
    scores: BTreeMap<TokenId, AnchorScores>,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LexError {
    #[error(transparent)]
    Limit(#[from] Limit),
    #[error("token {0} is given `{1}`, but the grammar has no tree or family of that name")]
    UnknownTree(Position, String),
    #[error(transparent)]
    UnknownName(#[from] UnknownName),
}

impl Input<'_> {
    /// Those that occur.
    pub fn terminals(&self) -> impl Iterator<Item = TerminalId> {
        self.scans.terminals().iter().copied()
    }

    /// Whether some token may anchor only some of the trees that the lexicon gives it.
    pub fn has_tree_sets(&self) -> bool {
        !self.tree_sets.is_empty() || !self.scores.is_empty()
    }

    /// Whether these tokens may anchor a clause. Each that has scores needs one for it. Of the sets
    /// of trees one is enough, since a tagger gives a tree to only one of its anchors.
    pub fn allows(&self, clause: ClauseId, anchors: &[TokenId]) -> bool {
        let model = &self.tables.model;
        let Some((tag, lexicon)) = model.tag().zip(model.lexicon()) else { return true };
        let Some(clause) = tag.clause(clause) else { return true };
        let class = tag.tree(clause.tree).class;
        let preterminals = class.map_or(&[][..], |class| &lexicon.classes[class.index()]);
        let is_scored = anchors.iter().zip(preterminals).all(|(token, &preterminal)| {
            let category = lexicon.category(preterminal);
            self.scores.get(token).is_none_or(|scores| scores.get(clause.tree, category).is_some())
        });
        let mut sets = anchors.iter().filter_map(|token| self.tree_sets.get(token)).peekable();
        is_scored
            && (sets.peek().is_none() || sets.any(|set| set.binary_search(&clause.tree).is_ok()))
    }

    /// The ways in which tokens can anchor the tree of a clause. `None` if it has no anchors.
    pub fn anchorings(&self, clause: ClauseId) -> Option<impl Iterator<Item = &[TokenId]>> {
        let (tag, lexicon) = self.tables.model.tag().zip(self.tables.model.lexicon())?;
        let class = tag.tree(tag.clause(clause)?.tree).class?;
        let scans = match lexicon.classes[class.index()] {
            [only] => &self.scans[only.index()],
            _ => &[][..],
        };
        let tuples = self.tuples.get(&class).into_iter().flatten().map(|tuple| &tuple[..]);
        let singles = scans.iter().map(|scan| std::slice::from_ref(&scan.token));
        Some(singles.chain(tuples).filter(move |anchors| self.allows(clause, anchors)))
    }
}

pub fn lex<'a>(
    tables: &'a Tables,
    lattice: &'a Lattice,
    budget: &Budget,
) -> Result<Input<'a>, LexError> {
    let mut found = Found::default();
    let (mut unknown, mut tree_sets, mut scores) = (Vec::new(), BTreeMap::new(), BTreeMap::new());
    for (id, token) in (0..).map(TokenId).zip(lattice.tokens()) {
        let is_known = match tables.model.tag().zip(tables.model.lexicon()) {
            Some((tag, lexicon)) => {
                scores.extend(AnchorScores::of(tag, lexicon, token)?.map(|found| (id, found)));
                found.add_anchor(lexicon, id, token, tables.terminal_of(token))
            }
            None => {
                let readings = scores::readings(tables, token)?;
                found.terminals.extend(readings.iter().map(|&(terminal, _)| (terminal, id)));
                !readings.is_empty()
            }
        };
        unknown.extend((!is_known).then_some(id));
        if id.index() % TOKENS_PER_CHECK == TOKENS_PER_CHECK - 1 {
            budget.check(found.bytes())?;
        }
        if let Some(names) = &token.trees {
            tree_sets.insert(
                id,
                tree_set(tables, names)
                    .map_err(|name| LexError::UnknownTree(token.from + 1, name))?,
            );
        }
    }
    let tuples = match tables.model.lexicon() {
        Some(lexicon) => found.tie(lexicon, lattice, budget)?,
        None => BTreeMap::new(),
    };
    budget.check(found.bytes())?;
    let scan = |&(terminal, id): &(TerminalId, TokenId)| (terminal, Scan::of(lattice, id));
    let scans = Scans::new(found.terminals.iter().map(scan).collect());
    Ok(Input {
        tables,
        lattice,
        layout: Layout::new(lattice.end() as usize + 1),
        scans,
        tuples,
        unknown,
        tree_sets,
        scores,
    })
}

/// The error is the first name that stands for nothing.
fn tree_set(tables: &Tables, names: &[String]) -> Result<Vec<TreeId>, String> {
    let mut trees = Vec::new();
    for name in names {
        let before = trees.len();
        trees.extend(tables.model.tag().into_iter().flat_map(|tag| tag.trees_named(name)));
        if trees.len() == before {
            return Err(name.clone());
        }
    }
    trees.sort_unstable();
    Ok(trees)
}

#[derive(Default)]
struct Found {
    terminals: Vec<(TerminalId, TokenId)>,
    /// Candidates for the anchors of entries that have several.
    by_entry: Vec<(EntryId, Candidate)>,
    /// The same for pre-terminals that the user gave, which combine freely.
    by_class: Vec<(ClassId, Candidate)>,
}

impl Found {
    /// With the scans that they will become.
    fn bytes(&self) -> usize {
        40 * self.terminals.len() + 24 * (self.by_entry.len() + self.by_class.len())
    }

    /// Whether the TAG knows the token. `terminal` is the one that is spelled like it.
    fn add_anchor(
        &mut self,
        lexicon: &Lexicon,
        id: TokenId,
        token: &Token,
        terminal: Option<TerminalId>,
    ) -> bool {
        if token.preterminal.is_some() {
            return terminal.inspect(|&known| self.add_preterminal(lexicon, id, known)).is_some();
        }
        let mut is_known = self.add_word(lexicon, id, token, terminal);
        // A tag with a score, like any other tag, gives default trees to a word that lacks them.
        let names = token.scores.iter().flat_map(|scores| scores.iter()).map(|(name, _)| name);
        for tag in names.filter(|name| token.tag.is_none() && !lexicon.labels_of(name).is_empty()) {
            let tagged = Token { tag: Some(tag.to_string()), ..token.clone() };
            is_known |= self.add_word(lexicon, id, &tagged, None);
        }
        is_known
    }

    fn add_preterminal(&mut self, lexicon: &Lexicon, token: TokenId, terminal: TerminalId) {
        match lexicon.tied_anchor(terminal) {
            Some(anchor) => {
                let candidate = Candidate { anchor: anchor.place, token, leads: true };
                self.by_class.push((anchor.class, candidate));
            }
            None => self.terminals.push((terminal, token)),
        }
    }

    /// Whether the grammar knows the word. `literal` is the terminal that is spelled like it.
    fn add_word(
        &mut self,
        lexicon: &Lexicon,
        id: TokenId,
        token: &Token,
        literal: Option<TerminalId>,
    ) -> bool {
        let literal = literal.filter(|terminal| lexicon.anchors[terminal.index()].is_none());
        self.terminals.extend(literal.map(|terminal| (terminal, id)));
        let mut is_known = literal.is_some();
        for reading in lexicon.readings_for(token) {
            let mut preterminals = lexicon.preterminals(reading, token.tag.as_deref()).peekable();
            let Some(&first) = preterminals.peek() else { continue };
            is_known = true;
            if lexicon.tied_anchor(first).is_some() {
                let candidate =
                    Candidate { anchor: reading.anchor, token: id, leads: reading.leads };
                self.by_entry.push((reading.entry, candidate));
            } else {
                self.terminals.extend(preterminals.map(|terminal| (terminal, id)));
            }
        }
        is_known
    }

    /// Lists the tuples of anchors, and adds the pre-terminals of those that take part in one.
    fn tie(
        &mut self,
        lexicon: &Lexicon,
        lattice: &Lattice,
        budget: &Budget,
    ) -> Result<BTreeMap<ClassId, Vec<Tuple>>, Limit> {
        let mut found = Tuples::new(lattice, budget.beside(self.bytes()));
        // Common words are the co-anchors of hundreds of entries, which only another word calls up.
        let leading = self.by_entry.iter().filter(|(_, candidate)| candidate.leads);
        let led: FxHashSet<EntryId> = leading.map(|&(entry, _)| entry).collect();
        self.by_entry.retain(|(entry, _)| led.contains(entry));
        self.by_entry.sort_by_key(|&(entry, _)| entry);
        for candidates in self.by_entry.chunk_by(|one, next| one.0 == next.0) {
            for selected in &lexicon.entries[candidates[0].0.index()] {
                found.add(selected.class, &selected.anchors, candidates)?;
            }
        }
        self.by_class.sort_by_key(|&(class, _)| class);
        for candidates in self.by_class.chunk_by(|one, next| one.0 == next.0) {
            let class = candidates[0].0;
            let anchors: Vec<u8> = (0..lexicon.classes[class.index()].len() as u8).collect();
            found.add(class, &anchors, candidates)?;
        }
        let mut tuples = found.by_class;
        for (class, tuples) in &mut tuples {
            if tuples.len() > TOKENS_PER_CHECK {
                budget.check(0)?;
            }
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
