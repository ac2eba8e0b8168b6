//! A syntax laid out for parsing from left to right. Only what the root reaches is kept.

use rustc_hash::FxHashMap;

use super::corners::Corners;
use crate::base::budget::{Budget, Limit};
use crate::base::jagged::Jagged;
use crate::model::pmcfg::cheapest;
use crate::model::pmcfg::syntax::{Concrete, Label, Literal, Mark, Production, Symbol};

/// What an input can have: marks, then literals, then the tokens of the syntax.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Terminal(pub u32);

impl Terminal {
    pub const BIND: Self = Self(0);
    /// A joint where a space may stand or not.
    pub const SOFT: Self = Self(1);
    pub const CAPITAL: Self = Self(2);
    pub const ALL_CAPITALS: Self = Self(3);
    const FIRST_LITERAL: u32 = 4;
    const FIRST_TOKEN: u32 = 7;

    pub fn literal(kind: Literal) -> Self {
        Self(Self::FIRST_LITERAL + kind as u32)
    }

    pub fn token(token: u32) -> Self {
        Self(Self::FIRST_TOKEN + token)
    }

    /// Marks take up no text.
    #[inline]
    pub fn is_mark(self) -> bool {
        self.0 < Self::FIRST_LITERAL
    }

    pub fn is_glue(self) -> bool {
        self == Self::BIND || self == Self::SOFT
    }

    pub fn as_literal(self) -> Option<Literal> {
        Literal::ALL.get(self.0.checked_sub(Self::FIRST_LITERAL)? as usize).copied()
    }

    pub fn as_token(self) -> Option<u32> {
        self.0.checked_sub(Self::FIRST_TOKEN)
    }

    fn of(symbol: Symbol) -> Option<Self> {
        match symbol {
            Symbol::Token(token) => Some(Self::token(token)),
            Symbol::Mark(Mark::Bind) => Some(Self::BIND),
            Symbol::Mark(Mark::SoftBind | Mark::SoftSpace) => Some(Self::SOFT),
            Symbol::Mark(Mark::Capital) => Some(Self::CAPITAL),
            Symbol::Mark(Mark::AllCapitals) => Some(Self::ALL_CAPITALS),
            _ => None,
        }
    }
}

/// What stands after a dot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

pub struct Machine {
    pub symbols: Vec<Next>,
    pub constituents: Vec<Constituent>,
    /// For each constituent and production, where its sequences begin: one for each way to choose
    /// the forms of `pre`, and none if it is missing.
    starts: Jagged<u32>,
    /// For each constituent, the sequences that begin with a token, sorted by that, and the others.
    pub lexical: Jagged<(Terminal, Start)>,
    pub phrasal: Jagged<Start>,
    /// The fewest tokens that each constituent has.
    pub lengths: Vec<u32>,
    pub corners: Corners,
}

impl Machine {
    pub fn new(concrete: &Concrete, root: u32, budget: &Budget) -> Result<Self, Limit> {
        let mut layout = Layout::default();
        layout.number(root, 0);
        let (mut lexical, mut phrasal) = (Jagged::default(), Jagged::default());
        while let Some(own) = layout.constituents.get_mut(phrasal.len()) {
            own.first_list = layout.starts.len() as u32;
            let Constituent { category, place, .. } = *own;
            let (mut with_token, mut others) = (Vec::new(), Vec::new());
            for (written, production) in concrete.productions[category as usize].iter().zip(0..) {
                layout.add(concrete, written, place, phrasal.len() as u32);
                for &dot in &layout.starts[layout.starts.len() - 1] {
                    match layout.symbols[dot as usize] {
                        Next::Terminal(first) if first.as_token().is_some() => {
                            with_token.push((first, Start { production, dot }));
                        }
                        _ => others.push(Start { production, dot }),
                    }
                }
                if !budget.has_room_for(layout.bytes()) {
                    break;
                }
            }
            with_token.sort_by_key(|&(first, _)| first);
            lexical.push(with_token);
            phrasal.push(others);
            if phrasal.len() % 256 == 0 || !budget.has_room_for(layout.bytes()) {
                budget.check(layout.bytes())?;
            }
        }
        let Layout { symbols, constituents, starts, .. } = layout;
        let (lengths, corners) = Default::default();
        let mut machine =
            Self { symbols, constituents, starts, lexical, phrasal, lengths, corners };
        machine.lengths = machine.least_lengths();
        machine.corners = Corners::of(&machine);
        Ok(machine)
    }

    /// Where the sequences of one production for a constituent begin.
    #[inline]
    pub fn starts(&self, constituent: u32, production: u32) -> &[u32] {
        &self.starts[(self.constituents[constituent as usize].first_list + production) as usize]
    }

    /// The symbols from a dot to the end of its sequence.
    pub fn rest(&self, dot: u32) -> &[Next] {
        let rest = &self.symbols[dot as usize..];
        &rest[..rest.iter().take_while(|next| !matches!(next, Next::End { .. })).count()]
    }

    pub fn sequences_of(&self, constituent: u32) -> impl Iterator<Item = &[Next]> {
        let lexical = self.lexical[constituent as usize].iter().map(|(_, start)| start);
        lexical.chain(&self.phrasal[constituent as usize]).map(|start| self.rest(start.dot))
    }

    /// Each with its constituent.
    pub fn sequences(&self) -> impl Iterator<Item = (u32, &[Next])> {
        (0..self.constituents.len() as u32)
            .flat_map(|own| self.sequences_of(own).map(move |sequence| (own, sequence)))
    }

    /// The fewest tokens that a symbol takes.
    #[inline]
    pub fn length(&self, next: Next) -> u32 {
        match next {
            Next::Call { constituent, .. } => self.lengths[constituent as usize],
            Next::Terminal(terminal) => u32::from(!terminal.is_mark()),
            Next::End { .. } => 0,
        }
    }

    fn least_lengths(&self) -> Vec<u32> {
        let rules = self.sequences().map(|(own, sequence)| {
            let is_text = |next: &&Next| matches!(next, Next::Terminal(own) if !own.is_mark());
            let calls = sequence.iter().filter_map(|next| match next {
                Next::Call { constituent, .. } => Some(*constituent),
                _ => None,
            });
            (own, sequence.iter().filter(is_text).count() as u32, calls)
        });
        cheapest::costs(self.constituents.len(), rules)
    }
}

#[derive(Default)]
struct Layout {
    symbols: Vec<Next>,
    constituents: Vec<Constituent>,
    numbers: FxHashMap<(u32, u32), u32>,
    starts: Jagged<u32>,
}

impl Layout {
    fn number(&mut self, category: u32, place: u32) -> u32 {
        *self.numbers.entry((category, place)).or_insert_with(|| {
            self.constituents.push(Constituent { category, place, first_list: 0 });
            self.constituents.len() as u32 - 1
        })
    }

    fn bytes(&self) -> usize {
        32 * self.symbols.len() + 96 * self.constituents.len()
    }

    fn add(&mut self, concrete: &Concrete, production: &Production, place: u32, own: u32) {
        let mut variants = vec![Vec::new()];
        if let Label::Literal(kind) = production.label {
            variants[0].push(Next::Terminal(Terminal::literal(kind)));
        }
        for symbol in concrete.sequence(production, place) {
            let next = match symbol {
                Symbol::Argument { argument, constituent } => Some(Next::Call {
                    constituent: self
                        .number(production.arguments[usize::from(argument)], constituent),
                    argument,
                    arity: production.arguments.len() as u16,
                }),
                // As in GF's own parsers, any form is accepted before any token.
                Symbol::Pre(choice) => {
                    let forms = concrete.choices[choice as usize].distinct_forms();
                    variants = extended(&variants, &forms);
                    continue;
                }
                other => Terminal::of(other).map(Next::Terminal),
            };
            match next {
                Some(next) => variants.iter_mut().for_each(|variant| variant.push(next)),
                None => variants.clear(),
            }
        }
        self.starts.push(variants.into_iter().map(|variant| {
            let dot = self.symbols.len() as u32;
            self.symbols.extend(variant.into_iter().chain([Next::End { constituent: own }]));
            dot
        }));
    }
}

fn extended(variants: &[Vec<Next>], forms: &[&[Symbol]]) -> Vec<Vec<Next>> {
    let join = |variant: &[Next], form: &[Symbol]| {
        let terminals = form.iter().filter_map(|&symbol| Terminal::of(symbol));
        variant.iter().copied().chain(terminals.map(Next::Terminal)).collect()
    };
    variants.iter().flat_map(|variant| forms.iter().map(|form| join(variant, form))).collect()
}
