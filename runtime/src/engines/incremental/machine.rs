//! A syntax laid out for parsing from left to right. Only what the root reaches is kept.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::terminal::Terminal;
use crate::base::budget::{Budget, Limit};
use crate::base::jagged::Jagged;
use crate::model::pmcfg::cheapest;
use crate::model::pmcfg::numbering::Numbering;
use crate::model::pmcfg::syntax::{Concrete, Label, Production, Symbol};

/// What stands after a dot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Next {
    Call { constituent: u32, argument: u16, arity: u16 },
    Terminal(Terminal),
    End { constituent: u32 },
}

/// One constituent of one category. That of the root has the number 0.
#[derive(Clone, Copy)]
pub struct Constituent {
    pub category: u32,
    /// Its place among those of the category.
    pub place: u32,
    /// Where the lists of its category's productions begin in [`Machine::starts`].
    first_list: u32,
}

/// A sequence for a constituent. `production` counts within the category.
#[derive(Clone, Copy)]
pub struct Start {
    pub production: u32,
    pub dot: u32,
}

/// One of the distinct forms of a `pre`, which stands only before certain tokens.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Condition {
    choice: u32,
    form: u32,
}

impl Condition {
    pub fn admits(self, concrete: &Concrete, next: &str) -> bool {
        let pre = &concrete.choices[self.choice as usize];
        pre.form_before(Some(next)) == pre.distinct_forms()[self.form as usize]
    }
}

#[derive(Default)]
pub struct Machine {
    /// The sequences, end to end. Productions share those that are the same for a constituent.
    pub symbols: Vec<Next>,
    pub constituents: Vec<Constituent>,
    /// For each constituent and production, where its sequences begin: one for each way to choose
    /// the forms of `pre`, and none if it is missing.
    starts: Jagged<u32>,
    /// For each constituent, the sequences that begin with a token, sorted by that, and the others.
    pub lexical: Jagged<(Terminal, Start)>,
    pub phrasal: Jagged<Start>,
    /// For each constituent, whether it has a token in all its trees.
    takes_text: Vec<bool>,
    /// For each dot that follows the last token of a form of `pre`, that form.
    conditions: FxHashMap<u32, Condition>,
}

impl Machine {
    pub fn new(concrete: &Concrete, root: u32, budget: &Budget) -> Result<Self, Limit> {
        let mut layout = Layout {
            concrete,
            machine: Self::default(),
            numbering: Numbering::new(concrete.productions.len()),
            shared: HashTable::new(),
            lexical: Vec::new(),
            phrasal: Vec::new(),
        };
        layout.numbering.number(root, 0);
        while let Some(&next) = layout.numbering.met.get(layout.machine.constituents.len()) {
            layout.add_constituent(next, budget)?;
        }
        let mut machine = layout.machine;
        let without_tokens = machine.rules().filter(|&(_, tokens, _)| tokens == 0);
        let lengths = cheapest::costs(machine.constituents.len(), without_tokens);
        machine.takes_text = lengths.into_iter().map(|length| length > 0).collect();
        Ok(machine)
    }

    /// Where the sequences of one production for a constituent begin.
    #[inline]
    pub fn starts(&self, constituent: u32, production: u32) -> &[u32] {
        &self.starts[(self.constituents[constituent as usize].first_list + production) as usize]
    }

    /// The place of a production among all those of the syntax.
    pub fn production(&self, concrete: &Concrete, constituent: u32, production: u32) -> u32 {
        let category = self.constituents[constituent as usize].category;
        concrete.productions.range(category as usize).start as u32 + production
    }

    /// What the token before a dot asks of the next one.
    pub fn condition(&self, dot: u32) -> Option<Condition> {
        self.conditions.get(&dot).copied()
    }

    /// The symbols from a dot to the end of its sequence.
    #[inline]
    pub fn rest(&self, dot: u32) -> &[Next] {
        let rest = &self.symbols[dot as usize..];
        &rest[..rest.iter().take_while(|next| !matches!(next, Next::End { .. })).count()]
    }

    /// Each with its constituent.
    pub fn sequences(&self) -> impl Iterator<Item = (u32, &[Next])> {
        let ended = self.symbols.split_inclusive(|next| matches!(next, Next::End { .. }));
        ended.filter_map(|symbols| match symbols {
            [sequence @ .., Next::End { constituent }] => Some((*constituent, sequence)),
            _ => None,
        })
    }

    /// Whether a symbol takes at least one token.
    #[inline]
    pub fn takes_text(&self, next: Next) -> bool {
        match next {
            Next::Call { constituent, .. } => self.takes_text[constituent as usize],
            Next::Terminal(terminal) => !terminal.is_mark(),
            Next::End { .. } => false,
        }
    }

    /// The fewest tokens that each constituent has.
    pub fn least_lengths(&self) -> Vec<u32> {
        cheapest::costs(self.constituents.len(), self.rules())
    }

    /// For each sequence: its constituent, the number of its tokens, and the constituents it calls.
    fn rules(&self) -> impl Iterator<Item = (u32, u32, impl Iterator<Item = u32>)> {
        self.sequences().map(|(head, sequence)| {
            let is_text = |next: &&Next| matches!(next, Next::Terminal(read) if !read.is_mark());
            let calls = sequence.iter().filter_map(|next| match next {
                Next::Call { constituent, .. } => Some(*constituent),
                _ => None,
            });
            (head, sequence.iter().filter(is_text).count() as u32, calls)
        })
    }
}

/// A machine in the making. The last three fields are those of the newest constituent.
struct Layout<'a> {
    concrete: &'a Concrete,
    machine: Machine,
    numbering: Numbering,
    /// The hash and the dot of each sequence.
    shared: HashTable<(u64, u32)>,
    lexical: Vec<(Terminal, Start)>,
    phrasal: Vec<Start>,
}

/// A sequence with one form chosen for each `pre`, and the condition of each after so many symbols.
#[derive(Clone, Default)]
struct Variant {
    symbols: Vec<Next>,
    conditions: Vec<(u32, Condition)>,
}

impl Layout<'_> {
    fn add_constituent(
        &mut self,
        (category, place): (u32, u32),
        budget: &Budget,
    ) -> Result<(), Limit> {
        let end = Next::End { constituent: self.machine.constituents.len() as u32 };
        let first_list = self.machine.starts.len() as u32;
        self.machine.constituents.push(Constituent { category, place, first_list });
        for (written, production) in self.concrete.productions[category as usize].iter().zip(0..) {
            match self.shared_sequence(written, place, end) {
                Some(dot) => self.machine.starts.push([dot]),
                None => self.add_variants(written, place, end),
            }
            let machine = &self.machine;
            for &dot in &machine.starts[machine.starts.len() - 1] {
                match machine.symbols[dot as usize] {
                    Next::Terminal(first) if first.as_token().is_some() => {
                        self.lexical.push((first, Start { production, dot }));
                    }
                    _ => self.phrasal.push(Start { production, dot }),
                }
            }
            let bytes =
                32 * (machine.symbols.len() + machine.starts.len()) + self.numbering.bytes();
            if machine.starts.len().is_multiple_of(4096) || !budget.has_room_for(bytes) {
                budget.check(bytes)?;
            }
        }
        self.lexical.sort_by_key(|&(first, _)| first);
        self.machine.lexical.push(self.lexical.drain(..));
        self.machine.phrasal.push(self.phrasal.drain(..));
        self.shared.clear();
        Ok(())
    }

    /// `None` for a `pre`, and for a missing form.
    #[inline]
    fn next(&mut self, production: &Production, symbol: Symbol) -> Option<Next> {
        let Symbol::Argument { argument, constituent } = symbol else {
            return Terminal::of(symbol).map(Next::Terminal);
        };
        let category = production.arguments[usize::from(argument)];
        let constituent = self.numbering.number(category, constituent);
        Some(Next::Call { constituent, argument, arity: production.arguments.len() as u16 })
    }

    /// The dot of a production's only sequence. `None` if it has a `pre`, or is missing.
    fn shared_sequence(&mut self, production: &Production, place: u32, end: Next) -> Option<u32> {
        let dot = self.machine.symbols.len();
        if let Label::Literal(kind) = production.label {
            self.machine.symbols.push(Next::Terminal(Terminal::literal(kind)));
        }
        for symbol in self.concrete.sequence(production, place) {
            let Some(next) = self.next(production, symbol) else {
                self.machine.symbols.truncate(dot);
                return None;
            };
            self.machine.symbols.push(next);
        }
        let symbols = &mut self.machine.symbols;
        let hash = FxBuildHasher.hash_one(&symbols[dot..]);
        symbols.push(end);
        let is_same =
            |&(_, known): &(u64, u32)| symbols[known as usize..].starts_with(&symbols[dot..]);
        if let Some(&(_, known)) = self.shared.find(hash, is_same) {
            symbols.truncate(dot);
            return Some(known);
        }
        self.shared.insert_unique(hash, (hash, dot as u32), |&(hash, _)| hash);
        Some(dot as u32)
    }

    /// As in GF's own parsers, any form of a `pre` is accepted before any token.
    fn add_variants(&mut self, production: &Production, place: u32, end: Next) {
        let mut variants = vec![Variant::default()];
        for symbol in self.concrete.sequence(production, place) {
            match (symbol, self.next(production, symbol)) {
                (_, Some(next)) => variants.iter_mut().for_each(|start| start.symbols.push(next)),
                (Symbol::Pre(choice), None) => {
                    let forms = self.concrete.choices[choice as usize].distinct_forms();
                    let longer = |start: &Variant| {
                        let with =
                            |(symbols, form)| start.with(symbols, Condition { choice, form });
                        forms.iter().copied().zip(0..).map(with).collect::<Vec<_>>()
                    };
                    variants = variants.iter().flat_map(longer).collect();
                }
                (_, None) => variants.clear(),
            }
        }
        let Machine { starts, symbols, conditions, .. } = &mut self.machine;
        starts.push(variants.into_iter().map(|variant| {
            let dot = symbols.len() as u32;
            symbols.extend(variant.symbols.into_iter().chain([end]));
            conditions.extend(variant.conditions.into_iter().map(|(at, asks)| (dot + at, asks)));
            dot
        }));
    }
}

impl Variant {
    fn with(&self, form: &[Symbol], condition: Condition) -> Self {
        let (mut longer, mut after_token) = (self.clone(), None);
        for terminal in form.iter().filter_map(|&symbol| Terminal::of(symbol)) {
            longer.symbols.push(Next::Terminal(terminal));
            after_token = terminal.as_token().map(|_| longer.symbols.len() as u32).or(after_token);
        }
        longer.conditions.extend(after_token.map(|at| (at, condition)));
        longer
    }
}
