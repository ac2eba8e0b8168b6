//! Treebank files. Each reader takes one tree at a time, and can go on after a broken one.

mod alpino;
mod brackets;
mod conllu;
mod draft;
mod element;
mod export;
mod fields;
mod folder;
mod input;
mod malt;
mod reader;
mod remarks;
mod tiger;
mod xml;

use std::borrow::Cow;

pub use reader::{Located, Reader};

use crate::transform::dependencies;
use crate::{Kind, Tree};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// NeGra export, version 4. Reading takes either version.
    Export,
    /// NeGra export without lemmas.
    Export3,
    Discbracket,
    Penn,
    Tiger,
    Alpino,
    Conllu,
    /// Dependencies in three or four columns.
    Malt,
}

impl Format {
    /// By the first line that is neither blank nor a comment. Plain sentences have no format.
    pub fn detect(line: &str) -> Option<Self> {
        let line = line.trim();
        let first = line.split_whitespace().next()?;
        if ["#BOS", "#FORMAT", "#BOT"].contains(&first) {
            Some(Self::Export)
        } else if conllu::is_first_word(line) {
            Some(Self::Conllu)
        } else if line.starts_with('<') {
            xml::format_of(line)
        } else if malt::is_word(line) {
            Some(Self::Malt)
        } else {
            let format = if brackets::has_positions(line) { Self::Discbracket } else { Self::Penn };
            brackets::starts_tree(line).then_some(format)
        }
    }

    /// Whether a line at the start of a file says nothing of its format.
    pub fn is_preamble(line: &str) -> bool {
        Self::detect(line).is_none() && brackets::is_comment(line)
    }

    /// One tree, with its last line end. The error says why the format cannot hold it.
    pub fn write(self, tree: &Tree) -> Result<String, &'static str> {
        let phrases = || match tree.kind {
            Kind::Phrases => Cow::Borrowed(tree),
            Kind::Dependencies => Cow::Owned(dependencies::to_phrases(tree)),
        };
        match (self, tree.kind) {
            (Self::Export, _) => Ok(export::write(&phrases(), true)),
            (Self::Export3, _) => Ok(export::write(&phrases(), false)),
            (Self::Discbracket, _) => Ok(brackets::write::indexed(&phrases())),
            (Self::Penn, _) => Ok(brackets::write::penn(&phrases())),
            (Self::Conllu, Kind::Dependencies) => Ok(conllu::write(tree)),
            (Self::Conllu, Kind::Phrases) => Err("CoNLL-U holds dependencies, and not phrases"),
            (Self::Tiger | Self::Alpino, _) => Err("treebanks in XML are only read"),
            (Self::Malt, _) => Err("Malt-TAB is only read; CoNLL-U holds all that it does"),
        }
    }
}
