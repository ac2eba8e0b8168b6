//! Resolves the names of trees and families, which may be used before they are defined.

use rustc_hash::FxHashMap;

use crate::diagnostics::{Diagnostic, Diagnostics};
use crate::tag::{Entry, Name, Reading, Tag};

/// The words of a `word` or a `lemma`, and the tree or family that they anchor.
pub struct Anchoring {
    /// Each with its inflection.
    pub words: Vec<(String, u32)>,
    pub target: Name,
    pub is_family: bool,
}

#[derive(Default)]
pub struct Declarations {
    /// It has no groups and no lexicon yet.
    pub tag: Tag,
    pub families: Vec<(Name, Vec<Name>)>,
    pub anchorings: Vec<Anchoring>,
}

impl Declarations {
    pub fn resolve(self) -> Result<Tag, Diagnostics> {
        let mut tag = self.tag;
        let tree_names: Vec<Name> = tag.trees.iter().map(|tree| tree.name.clone()).collect();
        let (mut trees, mut families) = (Names::new("tree"), Names::new("family"));
        let mut errors = Vec::new();
        for (index, name) in tree_names.iter().enumerate() {
            errors.extend(trees.define(name, tag.add_group(&name.text, vec![index])).err());
        }
        for (name, members) in &self.families {
            let members = members
                .iter()
                .filter_map(|member| trees.find(member).map_err(|error| errors.push(error)).ok());
            let group = tag.add_group(&name.text, members.collect());
            errors.extend(families.define(name, group).err());
        }
        for Anchoring { words, target, is_family } in self.anchorings {
            match if is_family { &families } else { &trees }.find(&target) {
                Ok(group) => {
                    let entry = tag.add_entry(Entry {
                        anchors: Vec::new(),
                        groups: vec![group],
                        constraint: 0,
                    });
                    for (spelling, inflection) in words {
                        tag.add_reading(
                            &spelling,
                            Reading { entry, anchor: 0, leads: true, inflection: Some(inflection) },
                        );
                    }
                }
                Err(error) => errors.push(error),
            }
        }
        Diagnostics::unless_empty(errors)?;
        Ok(tag)
    }
}

struct Names<'a> {
    kind: &'static str,
    known: FxHashMap<&'a str, (usize, &'a Name)>,
}

impl<'a> Names<'a> {
    fn new(kind: &'static str) -> Self {
        Self { kind, known: FxHashMap::default() }
    }

    fn define(&mut self, name: &'a Name, group: usize) -> Result<(), Diagnostic> {
        let Some((_, Name { place: first, .. })) = self.known.insert(&name.text, (group, name))
        else {
            return Ok(());
        };
        let error =
            Diagnostic::error(format!("the {} `{}` is defined twice", self.kind, name.text));
        Err(error.at(name.place.clone()).hint(format!(
            "also at line {} of {}",
            first.line(),
            first.source.name
        )))
    }

    fn find(&self, Name { text, place }: &Name) -> Result<usize, Diagnostic> {
        self.known.get(text.as_str()).map(|&(group, _)| group).ok_or_else(|| {
            let error = Diagnostic::error(format!("there is no {} named `{text}`", self.kind));
            error.at(place.clone()).suggest(text, self.known.keys().copied())
        })
    }
}
