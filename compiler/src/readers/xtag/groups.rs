//! The trees and families of a release, by the names that the lexicon has for them.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::equations::Templates;
use super::trees;
use crate::readers::folder::plain_name;
use crate::tag::{Name, Tag, Tally};
use rangeguide_text::diagnostics::Diagnostic;
use rangeguide_text::source::Source;

/// Each with its place in [`Tag::groups`].
#[derive(Default)]
pub struct Groups {
    pub trees: FxHashMap<String, usize>,
    pub families: FxHashMap<String, usize>,
}

impl Groups {
    /// Each file is a family.
    pub fn read(
        sources: &[Arc<Source>],
        templates: &Templates<'_>,
        tag: &mut Tag,
        errors: &mut Vec<Diagnostic>,
    ) -> Self {
        let (mut groups, mut absent) = (Self::default(), Tally::default());
        for source in sources {
            let first = tag.trees.len();
            for tree in trees::read(source, templates, &mut tag.features, &mut absent, errors) {
                let Name { text, place } = &tree.name;
                let group = tag.add_group(text, vec![tag.trees.len()]);
                if groups.trees.insert(text.clone(), group).is_some() {
                    let error = Diagnostic::error(format!("there are two trees named `{text}`"));
                    errors.push(error.at(place.clone()));
                }
                tag.trees.push(tree);
            }
            let name = family_name(source);
            let family = tag.add_group(&name, (first..tag.trees.len()).collect());
            groups.families.insert(name, family);
        }
        tag.warnings.extend(absent.warning(
            "tree has equations for a node that it lacks",
            "trees have equations for a node that they lack",
        ));
        groups
    }
}

/// `Tnx0Vpnx1` and `Tnx0VPnx1` are two families. Since some file systems would take their files for
/// one, a file's name has `_p` for `P`.
fn family_name(source: &Source) -> String {
    let file = plain_name(Path::new(&source.name));
    file.rsplit_once('.').map_or(&file[..], |(stem, _)| stem).replace("_p", "P")
}
