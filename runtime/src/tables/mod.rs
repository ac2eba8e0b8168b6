//! A compiled grammar. Tables never change, so all threads share them.

pub mod cubic;
pub mod file;
pub mod lookups;
pub mod plan;
pub mod shape;
pub mod validate;

use serde::{Deserialize, Serialize};

use crate::base::ids::TerminalId;
use crate::input::lattice::Token;
use crate::model::Model;

#[derive(Clone, Debug)]
pub struct Tables {
    pub model: Model,
    pub derived: Derived,
}

/// What the compiler works out for the lexer, the guide and the engines.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Derived {
    pub terminals_by_name: Vec<TerminalId>,
    pub plan: plan::Plan,
    pub cubic: cubic::Cubic,
    #[serde(skip)]
    pub terminal_index: lookups::TerminalIndex,
}

impl Tables {
    /// The terminal that a token is by itself. Without a lexicon, that may be its tag.
    pub fn terminal_of(&self, token: &Token) -> Option<TerminalId> {
        let tag = token.tag.as_deref().filter(|_| self.model.lexicon().is_none());
        tag.and_then(|tag| self.terminal_named(tag)).or_else(|| self.terminal_named(token.symbol()))
    }

    pub fn terminal_named(&self, name: &str) -> Option<TerminalId> {
        self.derived.terminal_index.find(&self.model.grammar.terminals, name)
    }
}
