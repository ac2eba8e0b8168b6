//! Puts rows into the program, each once.

use std::ops::Range;

use super::Builder;
use crate::base::ids::PredicateId;
use crate::base::rows::bit;
use crate::engines::descent::program::CalleeId;
use crate::input::lexer::Scan;
use crate::tables::shape::Side;

/// The row that holds every position.
pub const OPEN: u32 = 0;

/// What rows are about that do not come from the guide.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Subject {
    /// One row, with the starts or the ends of a terminal.
    Mask(CalleeId, Side),
    /// The ranges of a terminal.
    Scans(CalleeId, Side),
    /// All ranges of these lengths.
    Lengths(Range<u32>, Side),
}

impl Builder<'_> {
    /// `side` is the end of the ranges that the bits stand for.
    pub(super) fn guide_rows(&mut self, id: PredicateId, argument: u16, side: Side) -> Option<u32> {
        let place = self.task.tables.derived.cubic.argument(id, argument.into()).index();
        let side_index = usize::from(side == Side::Start);
        if let Some(base) = self.known.guide_rows.get(place)[side_index] {
            return Some(base);
        }
        let base = self.copy_rows(self.guide.rows(id, argument.into())?, side);
        self.known.guide_rows.entry(place)[side_index] = Some(base);
        Some(base)
    }

    pub(super) fn copy_rows(&mut self, rows: &[u64], side: Side) -> u32 {
        let (layout, words) = (self.task.input.layout, &mut self.program.words);
        let base = words.len();
        match side {
            Side::End => words.extend_from_slice(rows),
            Side::Start => {
                words.resize(base + rows.len(), 0);
                layout.transpose(rows, &mut words[base..]);
            }
        }
        layout.unite(&mut words[base..]);
        base as u32
    }

    pub(super) fn scanned_rows(&mut self, subject: Subject) -> u32 {
        let (layout, program) = (self.task.input.layout, &mut *self.program);
        *self.known.scanned_rows.entry(subject).or_insert_with_key(|subject| {
            let scans = |callee| program.callees[callee as usize].members.of(&program.scans);
            if let Subject::Mask(callee, side) = *subject {
                return add_mask(&mut program.words, layout.words, scans(callee), side);
            }
            let base = program.words.len();
            program.words.resize(base + layout.size(), 0);
            let rows = &mut program.words[base..];
            match *subject {
                Subject::Mask(..) => {}
                Subject::Scans(callee, side) => {
                    for scan in scans(callee) {
                        let [bound, other] = ends_of(scan, side);
                        rows[layout.word_of(other, bound)] |= bit(bound);
                    }
                }
                Subject::Lengths(Range { start, end }, side) => {
                    let (least, beyond) = (start as usize, end as usize);
                    for row in 0..layout.positions {
                        let bits = match side {
                            Side::End => row + least..row.saturating_add(beyond),
                            Side::Start => {
                                (row + 1).saturating_sub(beyond)..(row + 1).saturating_sub(least)
                            }
                        };
                        layout.fill(rows, row, bits);
                    }
                }
            }
            base as u32
        })
    }
}

/// The end on this side, then the other.
fn ends_of(scan: &Scan, side: Side) -> [usize; 2] {
    let ends = if side == Side::Start { [scan.from, scan.to] } else { [scan.to, scan.from] };
    ends.map(|position| position as usize)
}

/// Adds one row with the positions where the scans start or end. With no more than that, an
/// unguided parse of a long input takes linear memory.
pub fn add_mask<'a>(
    words: &mut Vec<u64>,
    length: usize,
    scans: impl IntoIterator<Item = &'a Scan>,
    side: Side,
) -> u32 {
    let base = words.len();
    words.resize(base + length, 0);
    for scan in scans {
        let [position, _] = ends_of(scan, side);
        words[base + position / 64] |= bit(position);
    }
    base as u32
}
