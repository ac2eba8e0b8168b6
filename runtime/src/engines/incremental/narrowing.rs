//! Keeps the chart of a prefix small where nearly anything can come next.
//!
//! A treebank's grammar has far too many analyses of a long prefix, but a few of them already allow
//! every word. A **narrow** column keeps only the first few ranges of each constituent. All that it
//! offers does lead to a sentence, so only where it refuses something is a wider one needed.

/// The most ranges of one constituent that end in a column, in the order in which they are tried.
/// After these comes the whole chart.
pub const WIDTHS: [u32; 2] = [3, 12];

#[derive(Default)]
pub struct Narrowing {
    /// `None` keeps everything.
    width: Option<u32>,
    /// For each constituent, how many fresh categories and further productions the column has.
    counts: Vec<[u32; 2]>,
    has_dropped: bool,
}

impl Narrowing {
    pub fn begin(&mut self, width: Option<u32>) {
        (self.width, self.has_dropped) = (width, false);
    }

    pub fn begin_column(&mut self, constituents: usize) {
        if self.width.is_some() {
            self.counts.clear();
            self.counts.resize(constituents, [0; 2]);
        }
    }

    #[inline]
    pub fn is_on(&self) -> bool {
        self.width.is_some()
    }

    /// Whether to keep a completed item, which either makes a fresh category or adds to one.
    pub fn admits(&mut self, constituent: u32, is_first: bool) -> bool {
        let count = &mut self.counts[constituent as usize][usize::from(is_first)];
        let has_room = self.width.is_none_or(|width| *count < width);
        *count += u32::from(has_room);
        self.has_dropped |= !has_room;
        has_room
    }

    /// Whether anything has been left out since the beginning.
    pub fn has_dropped(&self) -> bool {
        self.has_dropped
    }
}
