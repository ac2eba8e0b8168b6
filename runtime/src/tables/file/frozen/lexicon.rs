//! The lexicon of a TAG, as each version stores it.

pub mod v1 {
    use smallvec::SmallVec;

    use crate::base::ids::{ClassId, EntryId, TerminalId};
    use crate::base::jagged::Jagged;
    use crate::model::lexicon;
    use crate::tables::file::convert::{Frozen, frozen};

    frozen! {
        struct Lexicon {
            spellings: String,
            words: Vec<Word>,
            readings: Jagged<Reading>,
            unknown: u32,
            guessed: u32,
            tags: Vec<(String, u32)>,
            entries: Jagged<Selected>,
            constraints: Vec<u32>,
            classes: Jagged<TerminalId>,
            anchors: Vec<Option<Anchor>>,
        }
        struct Anchor as lexicon::Anchor { class: ClassId, place: u8, label: u32 }
        struct Word as lexicon::Word { end: u32, as_written: u32, with_capitals: u32 }
        struct Reading {
            entry: EntryId,
            anchor: u8,
            leads: bool,
            inflection: u32,
        }
        struct Selected as lexicon::Selected { class: ClassId, anchors: SmallVec<[u8; 8]> }
    }
}

/// Adds the origin of each reading, the weight of each entry, and which tags allow a guess.
pub mod v3 {
    use super::v1::{self, Anchor, Selected, Word};
    use crate::base::ids::{EntryId, TerminalId};
    use crate::base::jagged::Jagged;
    use crate::model::lexicon;
    use crate::tables::file::convert::{Frozen, frozen};

    frozen! {
        struct Lexicon as lexicon::Lexicon {
            spellings: String,
            words: Vec<Word>,
            readings: Jagged<Reading>,
            unknown: u32,
            guessed: u32,
            tags: Vec<TagLabel>,
            entries: Jagged<Selected>,
            constraints: Vec<u32>,
            weights: Vec<f64>,
            classes: Jagged<TerminalId>,
            anchors: Vec<Option<Anchor>>,
        }
        struct Reading as lexicon::Reading {
            entry: EntryId,
            anchor: u8,
            leads: bool,
            inflection: u32,
            origin: Origin,
        }
        enum Origin as lexicon::Origin { Listed, Default, Guessed }
        struct TagLabel as lexicon::TagLabel { tag: String, label: u32, may_guess: bool }
    }

    impl From<v1::Lexicon> for Lexicon {
        fn from(old: v1::Lexicon) -> Self {
            let reading = |&v1::Reading { entry, anchor, leads, inflection }: &v1::Reading,
                           origin| {
                Reading { entry, anchor, leads, inflection, origin }
            };
            let mut readings = old.readings.map(|old| reading(old, Origin::Listed));
            // Listed words may share the lists of guesses, which therefore get copies.
            let [unknown, guessed] =
                [old.unknown, old.guessed].map(|list| match old.readings.get(list as usize) {
                    Some([]) => list,
                    Some(guesses) => {
                        readings.push(guesses.iter().map(|old| reading(old, Origin::Guessed)));
                        readings.len() as u32 - 1
                    }
                    None => u32::MAX,
                });
            let tag_label = |(tag, label)| TagLabel { tag, label, may_guess: true };
            Self {
                spellings: old.spellings,
                words: old.words,
                readings,
                unknown,
                guessed,
                tags: old.tags.into_iter().map(tag_label).collect(),
                entries: old.entries,
                weights: vec![0.0; old.constraints.len()],
                constraints: old.constraints,
                classes: old.classes,
                anchors: old.anchors,
            }
        }
    }
}
