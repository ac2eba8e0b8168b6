//! The lexicon of a TAG, as each version stores it.

pub use v1 as v3;

pub mod v1 {
    use smallvec::SmallVec;

    use crate::base::ids::{ClassId, EntryId, TerminalId};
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
            tags: Vec<(String, u32)>,
            entries: Jagged<Selected>,
            constraints: Vec<u32>,
            classes: Jagged<TerminalId>,
            anchors: Vec<Option<Anchor>>,
        }
        struct Anchor as lexicon::Anchor { class: ClassId, place: u8, label: u32 }
        struct Word as lexicon::Word { end: u32, as_written: u32, with_capitals: u32 }
        struct Reading as lexicon::Reading {
            entry: EntryId,
            anchor: u8,
            leads: bool,
            inflection: u32,
        }
        struct Selected as lexicon::Selected { class: ClassId, anchors: SmallVec<[u8; 8]> }
    }
}
