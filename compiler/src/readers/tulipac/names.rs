//! Resolves the names of trees and families, which may be used before they are defined.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::tag::{Entry, Name, Reading, Tag, Tree};
use rangeguide_text::diagnostics::{Diagnostic, Diagnostics, MOST_ERRORS_SHOWN, up_to_limit};

/// The words of a `word` or a `lemma`, and the tree or family that they anchor.
pub struct Anchoring {
    pub words: Vec<Form>,
    pub target: Name,
    pub is_family: bool,
}

pub struct Form {
    pub spelling: Name,
    pub inflection: u32,
    /// A natural logarithm, which includes that of its lemma.
    pub weight: f64,
}

#[derive(Default)]
pub struct Declarations {
    /// It has no groups and no lexicon yet.
    pub tag: Tag,
    pub families: Vec<(Name, Vec<Name>)>,
    pub anchorings: Vec<Anchoring>,
    pub errors: Vec<Diagnostic>,
    /// The names of the declarations that have errors.
    pub broken: FxHashSet<String>,
    /// Whether some text could not be read at all, so that any name may be defined there.
    pub lacks_a_file: bool,
}

/// How many trees, families and anchorings had been declared at some point.
#[derive(Clone, Copy)]
pub struct Mark([usize; 3]);

impl Declarations {
    pub fn mark(&self) -> Mark {
        Mark([self.tag.trees.len(), self.families.len(), self.anchorings.len()])
    }

    /// Lets what has been declared since the mark replace what was declared before it: a tree or a
    /// family of the same name, and the same word with the same tree or family.
    pub fn replace_before(&mut self, Mark([trees, families, anchorings]): Mark) {
        replace_redefined(&mut self.tag.trees, trees, |tree| &tree.name);
        replace_redefined(&mut self.families, families, |(name, _)| name);
        let (earlier, later) = self.anchorings.split_at_mut(anchorings);
        let mut replaced = FxHashSet::default();
        for Anchoring { words, target, is_family } in &*later {
            let key = |word: &Form| (word.spelling.text.clone(), target.text.clone(), *is_family);
            replaced.extend(words.iter().map(key));
        }
        for Anchoring { words, target, is_family } in earlier {
            let key = |word: &Form| (word.spelling.text.clone(), target.text.clone(), *is_family);
            words.retain(|word| !replaced.contains(&key(word)));
        }
    }

    pub fn resolve(self) -> Result<Tag, Diagnostics> {
        let mut tag = self.tag;
        let tree_names: Vec<Name> = tag.trees.iter().map(|tree| tree.name.clone()).collect();
        let mut errors = self.errors;
        errors.extend(tag.trees.iter().filter_map(Tree::fault));
        let is_excused = |name: &Name| self.lacks_a_file || self.broken.contains(&name.text);
        let (mut trees, mut families) = (Names::new("tree"), Names::new("family"));
        for (index, name) in tree_names.iter().enumerate() {
            trees.define(name, tag.add_group(&name.text, vec![index]), &mut errors);
        }
        for (name, members) in &self.families {
            let members =
                members.iter().filter_map(|member| trees.find(member, is_excused, &mut errors));
            let group = tag.add_group(&name.text, members.collect());
            families.define(name, group, &mut errors);
        }
        // Selective adjunction may name either.
        let nodes = tag.trees.iter().flat_map(|tree| &tree.nodes);
        for name in nodes.flat_map(|node| node.adjunction.only.iter().flatten()) {
            if !families.known.contains_key(name.text.as_str()) {
                trees.find(name, is_excused, &mut errors);
            }
        }
        for Anchoring { words, target, is_family } in self.anchorings {
            let names = if is_family { &families } else { &trees };
            let Some(group) = names.find(&target, is_excused, &mut errors) else { continue };
            for Form { spelling, inflection, weight } in words {
                let entry = Entry { weight, ..Entry::new(spelling.clone(), vec![group]) };
                let (entry, inflection) = (tag.add_entry(entry), Some(inflection));
                tag.add_reading(&spelling.text, Reading { inflection, ..Reading::of(entry) });
            }
        }
        Diagnostics::unless_empty(up_to_limit(errors))?;
        Ok(tag)
    }
}

/// Puts each declaration from `first_later` on in the place of an earlier one of its name, so that
/// the first initial tree stays the first.
fn replace_redefined<T>(all: &mut Vec<T>, first_later: usize, name: impl Fn(&T) -> &Name) {
    let later = all.split_off(first_later);
    let mut places: FxHashMap<String, usize> =
        all.iter().enumerate().map(|(index, one)| (name(one).text.clone(), index)).collect();
    for declaration in later {
        match places.remove(&name(&declaration).text) {
            Some(index) => all[index] = declaration,
            None => all.push(declaration),
        }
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

    fn define(&mut self, name: &'a Name, group: usize, errors: &mut Vec<Diagnostic>) {
        if let Some((_, Name { place: first, .. })) = self.known.insert(&name.text, (group, name))
            && errors.len() < MOST_ERRORS_SHOWN
        {
            let message = format!("the {} `{}` is defined twice", self.kind, name.text);
            let hint = format!("also at line {} of {}", first.line(), first.source.name);
            errors.push(Diagnostic::error(message).at(name.place.clone()).hint(hint));
        }
    }

    fn find(
        &self,
        name: &Name,
        is_excused: impl Fn(&Name) -> bool,
        errors: &mut Vec<Diagnostic>,
    ) -> Option<usize> {
        let Name { text, place } = name;
        let found = self.known.get(text.as_str()).map(|&(group, _)| group);
        if found.is_none() && !is_excused(name) && errors.len() < MOST_ERRORS_SHOWN {
            let error = Diagnostic::error(format!("there is no {} named `{text}`", self.kind));
            errors.push(error.at(place.clone()).suggest(text, self.known.keys().copied()));
        }
        found
    }
}
