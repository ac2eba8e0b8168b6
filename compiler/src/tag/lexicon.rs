//! Packs the lexicon.

use rangeguide_runtime::base::ids::{ClassId, EntryId};
use rangeguide_runtime::model::lexicon::{self as packed, Anchor, Lexicon, Origin, TagLabel};
use rangeguide_runtime::model::tag::NodeKind;

use super::classes::Classes;
use super::interner::Interner;
use super::{Entry, Reading, Tag, unused};
use crate::Draft;

/// Also returns the class of each tree.
pub fn add(tag: &mut Tag, draft: &mut Draft) -> (Lexicon, Vec<Option<ClassId>>) {
    // Words come first, so that no pre-terminal takes the name of one.
    for word in
        tag.trees.iter().flat_map(|tree| &tree.nodes).filter(|node| node.kind == NodeKind::Word)
    {
        draft.terminal(&word.label);
    }
    let classes = Classes::of(&tag.trees, &tag.groups, &tag.entries, draft);
    draft.warnings.extend(unused::warnings(tag, &classes));
    let mut lexicon =
        Lexicon { anchors: vec![None; draft.model.grammar.terminals.len()], ..Lexicon::default() };
    for (class, (preterminals, nodes)) in
        (0..).map(ClassId).zip(classes.preterminals.iter().zip(&classes.anchors))
    {
        for (place, (terminal, node)) in (0..).zip(preterminals.iter().zip(nodes)) {
            let label = tag.labels.number(&node.label[..]);
            lexicon.anchors[terminal.index()] = Some(Anchor { class, place, label });
            lexicon.tags.push(TagLabel { tag: node.label.clone(), label, may_guess: true });
        }
    }
    for super::TagLabel { tag: name, label, may_guess } in std::mem::take(&mut tag.tags) {
        lexicon.tags.push(TagLabel { tag: name, label: tag.labels.number(&label[..]), may_guess });
    }
    lexicon.tags.sort();
    lexicon.tags.dedup();

    let mut entries = Interner::default();
    let pack_entry = |(index, entry): (usize, &Entry)| {
        let selected = Some(classes.selected_by(entry)).filter(|classes| !classes.is_empty())?;
        // The words of an entry with several belong together, so it is never merged with another.
        let identity = (entry.anchors.len() > 1).then_some(index);
        let key = (selected, entry.constraint, entry.weight.to_bits(), identity);
        Some(EntryId(entries.number(&key)))
    };
    let entry_ids: Vec<Option<EntryId>> = tag.entries.iter().enumerate().map(pack_entry).collect();
    for (selected, constraint, weight, _) in entries.values {
        lexicon.entries.push(selected);
        lexicon.constraints.push(constraint);
        lexicon.weights.push(f64::from_bits(weight));
    }

    let mut lists = Interner::default();
    let mut pack = |readings: &[Reading]| lists.number(&pack_readings(readings, &entry_ids));
    pack(&[]);
    (lexicon.unknown, lexicon.guessed) = (pack(&tag.unknown), pack(&tag.guessed));
    for (spelling, word) in &tag.words {
        lexicon.spellings.push_str(spelling);
        let end = lexicon.spellings.len() as u32;
        lexicon.words.push(packed::Word {
            end,
            as_written: pack(&word.as_written),
            with_capitals: pack(&word.with_capitals),
        });
    }
    lexicon.readings = lists.values.into_iter().collect();
    (Lexicon { classes: classes.preterminals, ..lexicon }, classes.of_tree)
}

fn pack_readings(readings: &[Reading], entry_ids: &[Option<EntryId>]) -> Vec<packed::Reading> {
    let is_outdone = |one: &Reading| {
        let is_better = |other: &Reading| {
            (other.entry, other.anchor) == (one.entry, one.anchor)
                && other.inflection.is_some()
                && other.origin != Origin::Guessed
        };
        one.inflection.is_none() && readings.iter().any(is_better)
    };
    let pack = |&Reading { entry, anchor, leads, inflection, origin }: &Reading| {
        Some(packed::Reading {
            entry: entry_ids[entry]?,
            anchor: anchor as u8,
            leads,
            inflection: inflection.unwrap_or(0),
            origin,
        })
    };
    let mut list: Vec<packed::Reading> =
        readings.iter().filter(|one| !is_outdone(one)).filter_map(pack).collect();
    list.sort_unstable();
    list.dedup();
    list
}
