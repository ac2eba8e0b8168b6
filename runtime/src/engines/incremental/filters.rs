//! What knowing the whole input rules out: by the guide, and by the length and terminal filters of
//! Kallmeyer and Maier (2009).

use super::machine::{Machine, Next};
use crate::base::rows::{Layout, bit};
use crate::input::lexer::Scan;

/// Which filters of the Earley engine are on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EarleyFilters {
    /// The rest of a clause must have room in the rest of the input.
    pub length: bool,
    /// Its terminals must occur there, in order.
    pub terminals: bool,
}

impl EarleyFilters {
    pub const ALL: Self = Self { length: true, terminals: true };
}

/// The default rules out nothing.
#[derive(Default)]
pub struct Filters<'a> {
    /// For each dot, the first position that is too late for it.
    pub deadlines: Vec<u32>,
    /// For each constituent, the guide's rows.
    pub rows: Vec<Option<&'a [u64]>>,
    pub layout: Layout,
    /// For each constituent, whether its category is never resumed. If this is empty, no
    /// [shortcuts](super::shortcuts) are taken.
    pub is_whole: Vec<bool>,
}

impl Filters<'_> {
    #[inline]
    pub fn allows_dot(&self, dot: u32, position: u32) -> bool {
        self.deadlines.get(dot as usize).is_none_or(|&deadline| position < deadline)
    }

    #[inline]
    pub fn allows_start(&self, constituent: u32, from: u32) -> bool {
        let Some(Some(rows)) = self.rows.get(constituent as usize) else { return true };
        (0..self.layout.words).any(|word| rows[word * self.layout.stride + from as usize] != 0)
    }

    #[inline]
    pub fn allows_range(&self, constituent: u32, from: u32, to: u32) -> bool {
        let Some(Some(rows)) = self.rows.get(constituent as usize) else { return true };
        rows[self.layout.word_of(from as usize, to as usize)] & bit(to as usize) != 0
    }
}

/// Both filters come to one latest position for each dot, found by fitting the clause into the
/// input from the right. The clauses must be ordered, so that later arguments lie further right.
///
/// `productions` tells how many a category has, and `scans` where it occurs if it is a terminal.
pub fn deadlines<'a>(
    machine: &Machine,
    filters: EarleyFilters,
    end: u32,
    productions: impl Fn(u32) -> usize,
    scans: impl Fn(u32) -> Option<&'a [Scan]>,
) -> Vec<u32> {
    let lengths = machine.least_lengths();
    let length = |next: Next| match next {
        Next::Call { constituent, .. } => lengths[constituent as usize],
        other => machine.takes_text(other).into(),
    };
    let before = |deadline: u32, next: Next| {
        let occurrences = match next {
            Next::Call { constituent, .. } if filters.terminals => {
                scans(machine.constituents[constituent as usize].category)
            }
            _ => None,
        };
        match occurrences {
            Some(scans) => {
                let earlier = &scans[..scans.partition_point(|scan| scan.from < deadline)];
                earlier.iter().rfind(|scan| scan.to < deadline).map_or(0, |scan| scan.from + 1)
            }
            None if filters.length => deadline.saturating_sub(length(next)),
            None => deadline,
        }
    };
    // A sequence that several productions share takes the latest of their deadlines.
    let mut deadlines = vec![0; machine.symbols.len()];
    let mut allow = |dot: usize, deadline: u32| deadlines[dot] = deadline.max(deadlines[dot]);
    let mut order: Vec<_> = machine.constituents.iter().zip(0..).collect();
    order.sort_unstable_by_key(|(constituent, _)| (constituent.category, constituent.place));
    for arguments in order.chunk_by(|(one, _), (other, _)| one.category == other.category) {
        for production in 0..productions(arguments[0].0.category) as u32 {
            let mut deadline = end + 1;
            for &start in
                arguments.iter().rev().flat_map(|&(_, number)| machine.starts(number, production))
            {
                let sequence = machine.rest(start);
                allow(start as usize + sequence.len(), deadline);
                for (at, &next) in sequence.iter().enumerate().rev() {
                    deadline = before(deadline, next);
                    allow(start as usize + at, deadline);
                }
            }
        }
    }
    deadlines
}
