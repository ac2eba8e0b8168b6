//! A grammar in its writer's terms. All other tables can be compiled again from it.

pub mod derivation;
pub mod derived;
pub mod fcfg;
pub mod features;
pub mod frames;
pub mod grammar;
pub mod lexicon;
pub mod notation;
pub mod pmcfg;
pub mod tag;
pub mod treebank;
pub mod word_classes;

use std::sync::Arc;

use fcfg::production::Fcfg;
use grammar::Grammar;
use lexicon::Lexicon;
use pmcfg::syntax::Pmcfg;
use tag::Tag;
use treebank::Treebank;

/// Every grammar becomes the clauses of an RCG, except a PMCFG, which may copy its words.
///
/// `C` is the stage that the clauses are in: as read, as a [`Model`], or with their tables.
#[derive(Clone, Debug)]
pub enum Formalism<C> {
    Clauses(C),
    Pmcfg(Pmcfg),
}

/// The clauses of an RCG, and what they stand for.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub grammar: Grammar,
    /// The weight of each clause, if the grammar gives them.
    pub probabilities: Option<Vec<f64>>,
    pub kind: Kind,
}

/// Where the clauses came from. It tells how words become terminals, and how trees are shown.
#[derive(Clone, Debug, Default)]
pub enum Kind {
    /// They were written as they are, and a word is its own terminal.
    #[default]
    Rcg,
    /// Each is an elementary tree, whose anchors the lexicon fills.
    Tag(Box<Tag>, Box<Lexicon>),
    /// They were read off a treebank.
    Treebank(Treebank),
    /// Each is a context-free production with features, and a word is its own terminal.
    Fcfg(Arc<Fcfg>),
}

impl<C> Formalism<C> {
    pub fn clauses(self) -> Option<C> {
        match self {
            Self::Clauses(clauses) => Some(clauses),
            Self::Pmcfg(_) => None,
        }
    }
}

impl Model {
    pub fn tag(&self) -> Option<&Tag> {
        match &self.kind {
            Kind::Tag(tag, _) => Some(tag),
            Kind::Rcg | Kind::Fcfg(_) | Kind::Treebank(_) => None,
        }
    }

    pub fn lexicon(&self) -> Option<&Lexicon> {
        match &self.kind {
            Kind::Tag(_, lexicon) => Some(lexicon),
            Kind::Rcg | Kind::Fcfg(_) | Kind::Treebank(_) => None,
        }
    }

    pub fn fcfg(&self) -> Option<&Fcfg> {
        match &self.kind {
            Kind::Fcfg(fcfg) => Some(fcfg),
            Kind::Rcg | Kind::Tag(..) | Kind::Treebank(_) => None,
        }
    }

    pub fn treebank(&self) -> Option<&Treebank> {
        match &self.kind {
            Kind::Treebank(treebank) => Some(treebank),
            Kind::Rcg | Kind::Fcfg(_) | Kind::Tag(..) => None,
        }
    }
}
