//! The lemmas and the forms of a lexicon, whichever notation they came in.

use std::collections::BTreeSet;

use rangeguide_runtime::features::graph::Cell;

use super::xml::{self, Element};
use crate::tag::{FeatureBuilder, Name};
use rangeguide_text::diagnostics::Diagnostic;
use rangeguide_text::source::Place;

#[derive(Default)]
pub struct Lexicon<'a> {
    pub lemmas: Vec<Lemma<'a>>,
    pub forms: Vec<Form<'a>>,
    pub warnings: Vec<Diagnostic>,
}

/// A lemma with one of its families.
pub struct Lemma<'a> {
    pub name: Name,
    pub category: &'a str,
    pub family: &'a str,
    /// What the interface of a tree has to unify with.
    pub filter: Written<'a>,
    pub equations: Vec<Equation<'a>>,
    pub co_anchors: Vec<CoAnchor<'a>>,
    /// The class of its frames, and what that adds to the interface.
    pub class: Option<&'a str>,
    pub arguments: Written<'a>,
    /// Its semantics as the file has them.
    pub markup: String,
}

pub struct Equation<'a> {
    pub node: &'a str,
    pub is_top: bool,
    pub structure: Written<'a>,
}

pub struct CoAnchor<'a> {
    pub node: &'a str,
    pub category: &'a str,
    pub words: Vec<&'a str>,
}

pub struct Form<'a> {
    pub spelling: &'a str,
    pub lemma: &'a str,
    pub category: &'a str,
    pub structure: Written<'a>,
    pub place: Place,
}

/// A feature structure that has not been built yet.
#[derive(Default)]
pub enum Written<'a> {
    #[default]
    Nothing,
    /// An element that has features.
    Xml(Element<'a>),
    /// The text, and its pairs of a path and a value.
    Text(&'a str, Vec<(Vec<&'a str>, &'a str)>),
}

impl<'a> Lexicon<'a> {
    pub fn families(&self) -> BTreeSet<&'a str> {
        self.lemmas.iter().map(|lemma| lemma.family).collect()
    }
}

impl<'a> Written<'a> {
    /// Equal texts stand for equal structures.
    pub fn text(&self) -> &'a str {
        match self {
            Self::Nothing => "",
            Self::Xml(element) => element.markup(),
            Self::Text(text, _) => text,
        }
    }

    pub fn has_features(&self) -> bool {
        match self {
            Self::Nothing => false,
            Self::Xml(element) => element.features().next().is_some(),
            Self::Text(_, pairs) => !pairs.is_empty(),
        }
    }

    pub fn build(&self, builder: &mut FeatureBuilder) -> Cell {
        let pairs = match self {
            Self::Nothing => return builder.structure(),
            Self::Xml(element) => return xml::structure_of(*element, builder),
            Self::Text(_, pairs) => pairs,
        };
        let structure = builder.structure();
        for (path, value) in pairs {
            let slot = path.iter().fold(structure, |cell, name| builder.feature(cell, name));
            let value = if value.starts_with(['?', '@']) {
                builder.variable(value)
            } else {
                builder.one_of(value.split('|').map(str::trim))
            };
            builder.unify(slot, value);
        }
        structure
    }
}
