//! Warns of the trees and entries that can take part in no parse.

use rangeguide_runtime::base::ids::ClassId;
use rustc_hash::FxHashSet;

use super::Tag;
use super::classes::Classes;
use super::tally::{Tally, key_of};
use rangeguide_text::diagnostics::Diagnostic;

pub fn warnings(tag: &Tag, classes: &Classes<'_>) -> Vec<Diagnostic> {
    let listed = tag.words.values().flat_map(|word| &word.as_written);
    let mut has_word = vec![false; tag.entries.len()];
    for reading in listed.chain(&tag.unknown).chain(&tag.guessed) {
        has_word[reading.entry] |= reading.leads;
    }
    // A reader may make several entries of one that is written.
    let entries = || tag.entries.iter().zip(&has_word);
    let reached: FxHashSet<_> = entries()
        .filter(|(_, has_word)| **has_word)
        .map(|(entry, _)| key_of(&entry.name.place))
        .collect();
    let [mut treeless, mut misfitting, mut wordless, mut unselected] =
        std::array::from_fn(|_| Tally::default());
    let mut selected_classes = FxHashSet::<ClassId>::default();
    for (entry, &has_word) in entries() {
        let selected: Vec<ClassId> =
            classes.selected_by(entry).iter().map(|selected| selected.class).collect();
        let fits = |&group: &usize| classes.of_group(group).iter().any(|it| selected.contains(it));
        if selected.is_empty() {
            treeless.add(&entry.name.text, &entry.name.place);
        } else if !reached.contains(&key_of(&entry.name.place)) {
            wordless.add(&entry.name.text, &entry.name.place);
        } else if !entry.groups.iter().all(fits) {
            misfitting.add(&entry.name.text, &entry.name.place);
        }
        selected_classes.extend(selected.into_iter().filter(|_| has_word));
    }
    for (tree, class) in tag.trees.iter().zip(&classes.of_tree) {
        if class.is_some_and(|class| !selected_classes.contains(&class)) {
            unselected.add(&tree.name.text, &tree.name.place);
        }
    }
    let warnings = [
        treeless.warning("entry selects no tree", "entries select no tree"),
        misfitting.warning(
            "entry names a tree or family that has other anchors",
            "entries name a tree or family that has other anchors",
        ),
        wordless.warning(
            "entry has no form of its category in the morphology",
            "entries have no form of their category in the morphology",
        ),
        unselected.warning("tree is selected by no word", "trees are selected by no word"),
    ];
    warnings.into_iter().flatten().collect()
}
