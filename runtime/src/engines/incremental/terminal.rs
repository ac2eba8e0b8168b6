//! What the chart reads: marks, literals and tokens, under one numbering.

use crate::model::pmcfg::syntax::{Literal, Mark, Symbol};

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

    pub fn of(symbol: Symbol) -> Option<Self> {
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
