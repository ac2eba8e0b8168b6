//! From a tree of productions to its words.

use std::borrow::Cow;

use super::syntax::{Concrete, Mark, Symbol};
use crate::base::budget::{Budget, Limit};

/// A tree of productions, whose nodes may be chosen as they are first asked for.
pub trait Productions<'a> {
    fn content(&self, node: u32) -> Content<'a>;

    fn child(&mut self, node: u32, argument: u16) -> u32;
}

#[derive(Clone, Copy)]
pub enum Content<'a> {
    Production(u32),
    /// A literal, or a stand-in for a tree. Every constituent is this text.
    Text(&'a str),
    /// The language has no production for the node.
    Lacking,
}

/// A part of the output. The numbers are nodes of the tree of productions.
#[derive(Clone, Debug)]
pub enum Leaf<'a> {
    Token(Cow<'a, str>),
    Mark(Mark),
    Open { node: u32, constituent: u32 },
    Close { node: u32 },
}

#[derive(Debug)]
pub enum Failure {
    /// This node lacks a constituent that is needed.
    Missing(u32),
    Limit(Limit),
}

/// What is left to do at a node.
enum Task {
    Enter(u32),
    Leave(u32),
    Write(Symbol),
}

/// One constituent of node 0, from left to right. `text_of` spells a token.
pub fn leaves<'a>(
    concrete: &'a Concrete,
    tree: &mut impl Productions<'a>,
    constituent: u32,
    mut text_of: impl FnMut(u32) -> Cow<'a, str>,
    budget: &Budget,
) -> Result<Vec<Leaf<'a>>, Failure> {
    // The work goes from right to left, since `pre` looks at the next token.
    let (mut leaves, mut next_token) = (Vec::new(), None);
    let mut open = vec![(0, Task::Enter(constituent))];
    for step in 1u64.. {
        if step % 4096 == 0 {
            // Copying can double the length at each level.
            budget.check(64 * (leaves.len() + open.len())).map_err(Failure::Limit)?;
        }
        let Some((node, task)) = open.pop() else { break };
        match task {
            Task::Enter(constituent) => {
                leaves.push(Leaf::Close { node });
                open.push((node, Task::Leave(constituent)));
                match tree.content(node) {
                    Content::Production(index) => {
                        let symbols = concrete.sequence(concrete.production(index), constituent);
                        open.extend(symbols.map(|symbol| (node, Task::Write(symbol))));
                    }
                    Content::Text("") => {}
                    Content::Text(text) => leaves.push(Leaf::Token(text.into())),
                    Content::Lacking => return Err(Failure::Missing(node)),
                }
            }
            Task::Leave(constituent) => leaves.push(Leaf::Open { node, constituent }),
            Task::Write(Symbol::Argument { argument, constituent }) => {
                open.push((tree.child(node, argument), Task::Enter(constituent)));
            }
            Task::Write(Symbol::Token(token)) => leaves.push(Leaf::Token(text_of(token))),
            Task::Write(Symbol::Pre(choice)) => {
                let next = next_token.and_then(|at: usize| leaves[at].token());
                let form = concrete.choices[choice as usize].form_before(next);
                open.extend(form.iter().map(|&symbol| (node, Task::Write(symbol))));
            }
            Task::Write(Symbol::Mark(mark)) => leaves.push(Leaf::Mark(mark)),
            Task::Write(Symbol::Missing) => return Err(Failure::Missing(node)),
        }
        if let Some(Leaf::Token(_)) = leaves.last() {
            next_token = Some(leaves.len() - 1);
        }
    }
    leaves.reverse();
    Ok(leaves)
}

impl Leaf<'_> {
    fn token(&self) -> Option<&str> {
        if let Self::Token(text) = self { Some(text) } else { None }
    }
}

/// Joins tokens into words, as the marks between them say.
#[derive(Default)]
pub struct Words {
    pub words: Vec<String>,
    binds: bool,
    is_ended: bool,
    case: Case,
}

impl Words {
    pub fn of(leaves: &[Leaf<'_>]) -> Vec<String> {
        let mut joined = Self::default();
        leaves.iter().for_each(|leaf| joined.push(leaf));
        joined.words
    }

    /// Keeps the next token apart, whatever marks stand before it.
    pub fn end_word(&mut self) {
        self.is_ended = true;
    }

    pub fn push(&mut self, leaf: &Leaf<'_>) {
        match leaf {
            Leaf::Token(token) => {
                let token = std::mem::take(&mut self.case).apply(token);
                match self.words.last_mut().filter(|_| self.binds && !self.is_ended) {
                    Some(last) => *last += &token,
                    None => self.words.push(token.into()),
                }
                (self.binds, self.is_ended) = (false, false);
            }
            Leaf::Mark(Mark::Bind | Mark::SoftBind) => self.binds = true,
            Leaf::Mark(Mark::Capital) => self.case = self.case.max(Case::Capital),
            Leaf::Mark(Mark::AllCapitals) => self.case = Case::AllCapitals,
            Leaf::Mark(Mark::SoftSpace) | Leaf::Open { .. } | Leaf::Close { .. } => {}
        }
    }
}

/// How the marks before a token have it written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Case {
    #[default]
    Plain,
    Capital,
    AllCapitals,
}

impl Case {
    pub const ALL: [Self; 3] = [Self::Plain, Self::Capital, Self::AllCapitals];

    pub fn apply(self, token: &str) -> Cow<'_, str> {
        let mut letters = token.chars();
        match (self, letters.next()) {
            (Self::Capital, Some(first)) => first.to_uppercase().chain(letters).collect(),
            (Self::AllCapitals, _) => token.to_uppercase().into(),
            _ => token.into(),
        }
    }
}

/// Text in NFC, which is how all input comes, whatever the grammar's own spelling is.
pub fn composed(text: &str) -> Cow<'_, str> {
    use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};
    match text.is_ascii() || is_nfc_quick(text.chars()) == IsNormalized::Yes {
        true => text.into(),
        false => text.nfc().collect(),
    }
}
