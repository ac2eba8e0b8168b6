//! Abstract trees.

use std::fmt::Write;

use crate::base::ids::TokenId;
use crate::input::lattice::Lattice;
use crate::model::derivation::{Derivation, DerivationStep};
use crate::model::pmcfg::syntax::{Literal, Pmcfg};

/// What stands at a node. In a forest and a derivation its code takes the place of the clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Head {
    Function(u32),
    /// An erased argument, which could be any tree.
    Meta,
    /// The boundaries of its step are a token, and two offsets into that.
    Literal(Literal),
}

impl Head {
    pub fn code(self) -> u32 {
        match self {
            Self::Function(function) => function,
            Self::Meta => u32::MAX,
            Self::Literal(kind) => u32::MAX - 1 - kind as u32,
        }
    }

    pub fn of(step: &DerivationStep) -> Self {
        let mut special = Literal::ALL.map(Self::Literal).into_iter().chain([Self::Meta]);
        special.find(|head| head.code() == step.clause.0).unwrap_or(Self::Function(step.clause.0))
    }
}

/// A derivation of a PMCFG, with what is needed to read it.
#[derive(Clone, Copy)]
pub struct Term<'a> {
    pub pmcfg: &'a Pmcfg,
    pub lattice: &'a Lattice,
    pub derivation: &'a Derivation,
}

impl Term<'_> {
    pub fn literal_text(&self, step: &DerivationStep) -> &str {
        let word = self.lattice.token(TokenId(step.boundaries[0])).symbol();
        &word[step.boundaries[1] as usize..step.boundaries[2] as usize]
    }

    /// As GF writes it.
    pub fn label(&self, step: &DerivationStep) -> String {
        match Head::of(step) {
            Head::Meta => "?".into(),
            Head::Function(function) => identifier(&self.pmcfg.functions[function as usize]),
            Head::Literal(Literal::String) => quoted(self.literal_text(step), '"'),
            Head::Literal(kind) => {
                let text = self.literal_text(step);
                let number = match kind {
                    Literal::Int => text.parse::<i128>().ok().map(|number| number.to_string()),
                    _ => text.parse::<f64>().ok().map(|number| format!("{number:?}")),
                };
                number.unwrap_or_else(|| text.into())
            }
        }
    }

    /// Such as `Pred (That Fish) Fresh`.
    pub fn write(&self, out: &mut impl Write) -> std::fmt::Result {
        let root = self.derivation.root();
        // `None` closes a bracket.
        let mut open = vec![Some(root)];
        while let Some(next) = open.pop() {
            let Some(index) = next else {
                out.write_char(')')?;
                continue;
            };
            let step = &self.derivation.steps[index];
            if index != root {
                let has_brackets = !step.children.is_empty();
                out.write_str(if has_brackets { " (" } else { " " })?;
                open.extend(has_brackets.then_some(None));
            }
            out.write_str(&self.label(step))?;
            open.extend(step.children.iter().rev().map(|&child| Some(child as usize)));
        }
        Ok(())
    }
}

fn identifier(name: &str) -> String {
    let is_letter = |letter: char| {
        letter == '_'
            || letter.is_ascii_alphabetic()
            || matches!(letter, 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ÿ')
    };
    let is_plain = name.starts_with(is_letter)
        && name.chars().all(|next| is_letter(next) || next.is_ascii_digit() || next == '\'');
    if is_plain { name.into() } else { quoted(name, '\'') }
}

fn quoted(text: &str, quote: char) -> String {
    format!("{quote}{}{quote}", text.replace('\\', "\\\\").replace(quote, &format!("\\{quote}")))
}
