//! Checks all that the lexer, the guide, the engines and the compiler take for granted in tables.
//!
//! The checksum catches accidents. These checks make any file safe to use, though one that was
//! changed along with its checksum may be the tables of another language.

mod cubic;
mod features;
mod grammar;
mod lexicon;
mod plan;
mod roles;
mod shape;
mod tag;

use super::Tables;
use crate::model::{Kind, Model};

/// The error says what is wrong.
pub type Checked<T = ()> = Result<T, &'static str>;

/// No clause that the compiler takes has more symbols, nor a predicate more arguments.
const MOST_SYMBOLS: usize = 1000;

#[inline]
pub fn ensure(holds: bool, otherwise: &'static str) -> Checked {
    if holds { Ok(()) } else { Err(otherwise) }
}

/// After this, the other tables can be derived from it.
pub fn model(model: &Model) -> Checked {
    grammar::check(&model.grammar)?;
    if let Some(probabilities) = &model.probabilities {
        ensure(
            probabilities.len() == model.grammar.clauses.len()
                && probabilities.iter().all(|weight| (0.0..=1.0).contains(weight)),
            "the weights do not fit the clauses",
        )?;
    }
    match &model.kind {
        Kind::Rcg => Ok(()),
        Kind::Fcfg(fcfg) => features::check_productions(fcfg, &model.grammar),
        Kind::Tag(tag, lexicon) => {
            lexicon::check(lexicon, &model.grammar)?;
            tag::check(tag, lexicon, &model.grammar)?;
            features::check(tag, lexicon)
        }
        Kind::Treebank(treebank) => {
            ensure(treebank.is_valid(model.grammar.terminals.len()), "a word has no pre-terminal")
        }
    }
}

pub fn tables(tables: &Tables) -> Checked {
    let Tables { model, derived } = tables;
    self::model(model)?;
    ensure(model.grammar.has_terminals(&derived.terminals_by_name), "a terminal is missing")?;
    plan::check(&derived.plan, model)?;
    roles::check(&derived.plan, &model.grammar)?;
    cubic::check(&derived.cubic, &derived.plan, &model.grammar)
}
