//! Gives the anchors their pre-terminals, and packs the lexicon.
//!
//! Trees that are only ever selected through one family, and have the same anchors, form a class
//! and share their pre-terminals. So a word has a few of those where it has hundreds of trees.

use rangeguide_runtime::base::ids::{ClassId, EntryId, TerminalId};
use rangeguide_runtime::base::jagged::Jagged;
use rangeguide_runtime::model::lexicon::{self as packed, Anchor, Lexicon, Selected};
use rangeguide_runtime::model::tag::NodeKind;
use rustc_hash::FxHashMap;

use super::interner::Interner;
use super::{Entry, Group, Node, Reading, Tag, Tree};
use crate::Draft;

/// Returns the class of each tree.
pub fn add(tag: &mut Tag, draft: &mut Draft) -> (Lexicon, Vec<Option<ClassId>>) {
    // Words come first, so that no pre-terminal takes the name of one.
    for word in
        tag.trees.iter().flat_map(|tree| &tree.nodes).filter(|node| node.kind == NodeKind::Word)
    {
        draft.terminal(&word.label);
    }
    let classes = Classes::of(&tag.trees, &tag.groups, &tag.entries, draft);
    let mut lexicon =
        Lexicon { anchors: vec![None; draft.model.grammar.terminals.len()], ..Lexicon::default() };
    for (class, (preterminals, nodes)) in
        (0..).map(ClassId).zip(classes.preterminals.iter().zip(&classes.anchors))
    {
        for (place, (terminal, node)) in (0..).zip(preterminals.iter().zip(nodes)) {
            let label = tag.labels.number(&node.label[..]);
            lexicon.anchors[terminal.index()] = Some(Anchor { class, place, label });
            lexicon.tags.push((node.label.clone(), label));
        }
    }
    lexicon
        .tags
        .extend(tag.tags.iter().map(|(name, label)| (name.clone(), tag.labels.number(&label[..]))));
    lexicon.tags.sort();
    lexicon.tags.dedup();

    let mut entries = Interner::default();
    let pack_entry = |entry: &Entry| {
        let packed = Some((classes.selected_by(entry), entry.constraint))
            .filter(|(selected, _)| !selected.is_empty())?;
        // The words of an entry with several belong together, so it is never merged with another.
        Some(EntryId(if entry.anchors.len() > 1 {
            entries.add(packed)
        } else {
            entries.number(&packed)
        }))
    };
    let entry_ids: Vec<Option<EntryId>> = tag.entries.iter().map(pack_entry).collect();
    lexicon.constraints = entries.values.iter().map(|(_, constraint)| *constraint).collect();
    lexicon.entries = entries.values.into_iter().map(|(selected, _)| selected).collect();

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
            (other.entry, other.anchor) == (one.entry, one.anchor) && other.inflection.is_some()
        };
        one.inflection.is_none() && readings.iter().any(is_better)
    };
    let pack = |&Reading { entry, anchor, leads, inflection }: &Reading| {
        Some(packed::Reading {
            entry: entry_ids[entry]?,
            anchor: anchor as u8,
            leads,
            inflection: inflection.unwrap_or(0),
        })
    };
    let mut list: Vec<packed::Reading> =
        readings.iter().filter(|one| !is_outdone(one)).filter_map(pack).collect();
    list.sort_unstable();
    list.dedup();
    list
}

#[derive(Default)]
struct Classes<'a> {
    /// `None` for a tree without anchors.
    of_tree: Vec<Option<ClassId>>,
    of_group: Vec<Vec<ClassId>>,
    /// Those of the first tree of each class.
    anchors: Vec<Vec<&'a Node>>,
    preterminals: Jagged<TerminalId>,
}

impl<'a> Classes<'a> {
    fn of(trees: &'a [Tree], groups: &[Group], entries: &[Entry], draft: &mut Draft) -> Self {
        let mut is_selected = vec![false; groups.len()];
        entries.iter().flat_map(|entry| &entry.groups).for_each(|&group| is_selected[group] = true);
        let mut groups_of = vec![Vec::new(); trees.len()];
        for (index, group) in groups.iter().enumerate().filter(|(index, _)| is_selected[*index]) {
            group.trees.iter().for_each(|&tree| groups_of[tree].push(index));
        }
        let mut classes = Self::default();
        let mut by_group = FxHashMap::default();
        for (tree, own_groups) in trees.iter().zip(&groups_of) {
            let names: Vec<&str> = tree.anchors().map(|anchor| anchor.name.as_str()).collect();
            let class = match own_groups[..] {
                _ if names.is_empty() => None,
                [group] => Some(
                    *by_group
                        .entry((group, names))
                        .or_insert_with(|| classes.add(&groups[group].name, tree, draft)),
                ),
                _ => Some(classes.add(&tree.name.text, tree, draft)),
            };
            classes.of_tree.push(class);
        }
        for group in groups {
            let mut members: Vec<ClassId> =
                group.trees.iter().filter_map(|&tree| classes.of_tree[tree]).collect();
            members.sort_unstable();
            members.dedup();
            classes.of_group.push(members);
        }
        classes
    }

    fn add(&mut self, stem: &str, tree: &'a Tree, draft: &mut Draft) -> ClassId {
        self.preterminals.push(tree.anchors().map(|anchor| {
            let mut name = format!("{stem}-{}", anchor.name);
            while draft.has_terminal(&name) {
                name.push('\'');
            }
            draft.terminal(&name)
        }));
        self.anchors.push(tree.anchors().collect());
        ClassId::new(self.anchors.len() - 1)
    }

    /// The classes of the entry's groups whose anchors are just those that it has words for.
    fn selected_by(&self, entry: &Entry) -> Vec<Selected> {
        let mut classes: Vec<ClassId> =
            entry.groups.iter().flat_map(|&group| &self.of_group[group]).copied().collect();
        classes.sort_unstable();
        classes.dedup();
        let select = |class: ClassId| {
            let nodes = &self.anchors[class.index()];
            if entry.anchors.is_empty() {
                return (nodes.len() == 1)
                    .then(|| Selected { class, anchors: smallvec::smallvec![0] });
            }
            let place = |node: &&Node| {
                entry.anchors.iter().position(|own| *own == node.name).map(|at| at as u8)
            };
            let anchors = nodes.iter().map(place).collect::<Option<_>>()?;
            let is_filled = |own: &String| nodes.iter().any(|node| node.name == *own);
            (nodes.len() == entry.anchors.len() && entry.anchors.iter().all(is_filled))
                .then_some(Selected { class, anchors })
        };
        classes.into_iter().filter_map(select).collect()
    }
}
