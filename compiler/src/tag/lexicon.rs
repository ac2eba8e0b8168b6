//! Gives the anchors their pre-terminals, and packs the lexicon.
//!
//! Trees that are only ever selected through one family, and have the same anchors, form a class
//! and share their pre-terminals. So a word has a few of those where it has hundreds of trees.

use std::hash::Hash;

use rangeguide_runtime::ids::{ClassId, EntryId, TerminalId};
use rangeguide_runtime::jagged::Jagged;
use rangeguide_runtime::tables::lexicon::{self as packed, Lexicon, Selected};
use rangeguide_runtime::tables::tag::NodeKind;
use rustc_hash::FxHashMap;

use super::{Entry, Reading, Tag};
use crate::Draft;

/// Returns the pre-terminals of each tree.
pub fn add(tag: &Tag, draft: &mut Draft) -> Vec<Vec<TerminalId>> {
    // Words come first, so that no pre-terminal takes the name of one.
    for word in
        tag.trees.iter().flat_map(|tree| &tree.nodes).filter(|node| node.kind == NodeKind::Word)
    {
        draft.terminal(&word.label);
    }
    let classes = Classes::of(tag, draft);
    let mut lexicon =
        Lexicon { anchors: vec![None; draft.model.grammar.terminals.len()], ..Lexicon::default() };
    for (class, preterminals) in (0..).map(ClassId).zip(classes.preterminals.iter()) {
        for (anchor, terminal) in (0..).zip(preterminals) {
            lexicon.anchors[terminal.index()] = Some((class, anchor));
        }
    }
    let mut entries = Lists::default();
    let pack_entry = |entry: &Entry| {
        // The words of an entry with several belong together, so it is never merged with another.
        let selected = classes.selected_by(entry);
        let id = (!selected.is_empty()).then(|| {
            if entry.anchors.len() > 1 { entries.add(selected) } else { entries.share(selected) }
        });
        id.map(EntryId)
    };
    let entry_ids: Vec<Option<EntryId>> = tag.entries.iter().map(pack_entry).collect();
    let mut lists = Lists::default();
    let mut pack = |readings: &[Reading]| {
        let one = |&Reading { entry, anchor, leads }: &Reading| {
            Some(packed::Reading { entry: entry_ids[entry]?, anchor: anchor as u8, leads })
        };
        let mut list: Vec<packed::Reading> = readings.iter().filter_map(one).collect();
        // Of two readings that differ only in that, the one that leads stays.
        list.sort_unstable_by(|a, b| b.cmp(a));
        list.dedup_by_key(|reading| (reading.entry, reading.anchor));
        lists.share(list)
    };
    pack(&[]);
    lexicon.unknown = pack(&tag.unknown);
    for (spelling, word) in &tag.words {
        lexicon.spellings.push_str(spelling);
        let end = lexicon.spellings.len() as u32;
        lexicon.words.push(packed::Word {
            end,
            as_written: pack(&word.as_written),
            with_capitals: pack(&word.with_capitals),
        });
    }
    let of_tree = |class: &Option<ClassId>| {
        class.map_or(Vec::new(), |class| classes.preterminals[class.index()].to_vec())
    };
    let preterminals = classes.of_tree.iter().map(of_tree).collect();
    draft.model.lexicon = Some(Lexicon {
        readings: lists.lists,
        entries: entries.lists,
        classes: classes.preterminals,
        ..lexicon
    });
    preterminals
}

struct Lists<T> {
    lists: Jagged<T>,
    shared: FxHashMap<Vec<T>, u32>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { lists: Jagged::default(), shared: FxHashMap::default() }
    }
}

impl<T: Clone + Eq + Hash> Lists<T> {
    fn add(&mut self, list: Vec<T>) -> u32 {
        self.lists.push(list);
        self.lists.len() as u32 - 1
    }

    fn share(&mut self, list: Vec<T>) -> u32 {
        *self.shared.entry(list).or_insert_with_key(|list| {
            self.lists.push(list.iter().cloned());
            self.lists.len() as u32 - 1
        })
    }
}

struct Classes<'a> {
    /// `None` for a tree without anchors.
    of_tree: Vec<Option<ClassId>>,
    of_group: Vec<Vec<ClassId>>,
    anchor_names: Vec<Vec<&'a str>>,
    preterminals: Jagged<TerminalId>,
}

impl<'a> Classes<'a> {
    fn of(tag: &'a Tag, draft: &mut Draft) -> Self {
        let mut is_selected = vec![false; tag.groups.len()];
        tag.entries
            .iter()
            .flat_map(|entry| &entry.groups)
            .for_each(|&group| is_selected[group] = true);
        let mut groups_of = vec![Vec::new(); tag.trees.len()];
        for (index, group) in tag.groups.iter().enumerate().filter(|(index, _)| is_selected[*index])
        {
            group.trees.iter().for_each(|&tree| groups_of[tree].push(index));
        }
        let mut classes = Self {
            of_tree: Vec::new(),
            of_group: Vec::new(),
            anchor_names: Vec::new(),
            preterminals: Jagged::default(),
        };
        let mut by_group = FxHashMap::default();
        for (tree, groups) in tag.trees.iter().zip(&groups_of) {
            let names: Vec<&str> = tree.anchors().map(|anchor| anchor.name.as_str()).collect();
            let class = match groups[..] {
                _ if names.is_empty() => None,
                [group] => Some(
                    *by_group
                        .entry((group, names.clone()))
                        .or_insert_with(|| classes.add(&tag.groups[group].name, names, draft)),
                ),
                _ => Some(classes.add(&tree.name, names, draft)),
            };
            classes.of_tree.push(class);
        }
        for group in &tag.groups {
            let mut members: Vec<ClassId> =
                group.trees.iter().filter_map(|&tree| classes.of_tree[tree]).collect();
            members.sort_unstable();
            members.dedup();
            classes.of_group.push(members);
        }
        classes
    }

    fn add(&mut self, stem: &str, anchors: Vec<&'a str>, draft: &mut Draft) -> ClassId {
        self.preterminals.push(anchors.iter().map(|anchor| {
            let mut name = format!("{stem}-{anchor}");
            while draft.has_terminal(&name) {
                name.push('\'');
            }
            draft.terminal(&name)
        }));
        self.anchor_names.push(anchors);
        ClassId::new(self.anchor_names.len() - 1)
    }

    /// The classes of the entry's groups whose anchors are just those that it has words for.
    fn selected_by(&self, entry: &Entry) -> Vec<Selected> {
        let mut classes: Vec<ClassId> =
            entry.groups.iter().flat_map(|&group| &self.of_group[group]).copied().collect();
        classes.sort_unstable();
        classes.dedup();
        let select = |class: ClassId| {
            let names = &self.anchor_names[class.index()];
            if entry.anchors.is_empty() {
                return (names.len() == 1)
                    .then(|| Selected { class, anchors: smallvec::smallvec![0] });
            }
            let place =
                |name: &&str| entry.anchors.iter().position(|own| own == name).map(|at| at as u8);
            let anchors = names.iter().map(place).collect::<Option<_>>()?;
            let is_same_set = names.len() == entry.anchors.len()
                && entry.anchors.iter().all(|own| names.contains(&own.as_str()));
            is_same_set.then_some(Selected { class, anchors })
        };
        classes.into_iter().filter_map(select).collect()
    }
}
