//! The elementary trees and the entries of a TAG, in the terms of the one who wrote it.

mod adjunction;
mod entries;
mod trees;

use rangeguide_runtime::base::ids::TreeId;
use rangeguide_runtime::features::spelling::Speller;
use rangeguide_runtime::model::Model;
use rangeguide_runtime::model::lexicon::Lexicon;
use rangeguide_runtime::model::tag::Tag;
use rangeguide_text::diagnostics::nearest;

use crate::{Error, Grammar};
use adjunction::Adjunctions;
pub use entries::{Asked, ShownEntry};
pub use trees::{ShownNode, ShownTree};

/// A structure that says nothing.
const EMPTY: &str = "[]";

pub struct Viewer<'a> {
    tag: &'a Tag,
    lexicon: &'a Lexicon,
    adjunctions: Adjunctions<'a>,
    speller: Speller<'a>,
}

impl<'a> Viewer<'a> {
    pub fn new(grammar: &'a Grammar) -> Result<Self, Error> {
        let parts = |model: &'a Model| Some((model, model.tag()?, model.lexicon()?));
        let (model, tag, lexicon) = grammar.model().and_then(parts).ok_or_else(|| {
            Error::Usage("only a TAG has trees and entries; `--show initial` prints clauses".into())
        })?;
        let adjunctions = Adjunctions::of(&model.grammar, tag);
        Ok(Self { tag, lexicon, adjunctions, speller: Speller::new(&tag.features) })
    }

    /// The trees of that name or, if there are none or it stands in angle brackets, the family.
    pub fn trees_named(&self, name: &str) -> Result<Vec<TreeId>, Error> {
        let bracketed = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
        let mut trees: Vec<TreeId> = self.tag.trees_named(bracketed.unwrap_or(name)).collect();
        if trees.iter().any(|&tree| self.tag.tree(tree).name == name) {
            trees.retain(|&tree| self.tag.tree(tree).name == name);
        }
        trees.sort_unstable();
        trees.dedup();
        if trees.is_empty() {
            let names = self.tag.groups.iter().map(|(group, _)| group.as_str());
            let near = nearest(bracketed.unwrap_or(name), names);
            let hint = near.map_or(String::new(), |near| format!("; did you mean `{near}`?"));
            return Err(Error::Usage(format!("there is no tree or family named `{name}`{hint}")));
        }
        Ok(trees)
    }

    /// The groups that are not merely a tree under its own name.
    fn families(&self) -> impl Iterator<Item = (&'a str, &'a [TreeId])> + use<'a> {
        let tag = self.tag;
        let groups = tag.groups.iter().map(|(name, trees)| (name.as_str(), trees.as_slice()));
        groups.filter(|&(name, trees)| match trees {
            [] => false,
            [only] => !name.is_empty() && tag.tree(*only).name != name,
            _ => !name.is_empty(),
        })
    }
}
