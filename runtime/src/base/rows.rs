//! Sets of ranges as rows of bits.

/// How the rows of one unary predicate lie in memory.
///
/// Bit `j` of row `i` stands for the range from `i` to `j`. Word `w` of every row comes before
/// word `w + 1` of any, so that a vector instruction reads the same word of neighbouring rows.
#[derive(Clone, Copy, Debug, Default)]
pub struct Layout {
    pub positions: usize,
    /// The words in a row.
    pub words: usize,
    /// The distance between two words of a row. It leaves a spare row, and is a multiple of eight.
    pub stride: usize,
}

impl Layout {
    pub fn new(positions: usize) -> Self {
        Self {
            positions,
            words: positions.div_ceil(64),
            stride: (positions + 1).next_multiple_of(8),
        }
    }

    /// The words in all rows of one predicate.
    pub fn size(&self) -> usize {
        self.words * self.stride
    }

    /// The spare row, for the union of the others.
    pub fn union_row(&self) -> usize {
        self.positions
    }

    /// The word that holds a bit of a row.
    #[inline]
    pub fn word_of(&self, row: usize, bit: usize) -> usize {
        bit / 64 * self.stride + row
    }

    /// Makes a row hold just these positions, as far as they exist.
    pub fn fill(&self, rows: &mut [u64], row: usize, bits: std::ops::Range<usize>) {
        for word in 0..self.words {
            let below = |position: usize| match position.saturating_sub(64 * word) {
                64.. => u64::MAX,
                count => bit(count) - 1,
            };
            rows[word * self.stride + row] =
                below(bits.end.min(self.positions)) & !below(bits.start);
        }
    }

    /// Fills the union row.
    pub fn unite(&self, rows: &mut [u64]) {
        for plane in rows.chunks_exact_mut(self.stride) {
            plane[self.union_row()] =
                plane[..self.positions].iter().fold(0, |all, word| all | word);
        }
    }

    /// Turns rows of ends into rows of starts. `out` must be clear.
    pub fn transpose(&self, rows: &[u64], out: &mut [u64]) {
        for (word, plane) in rows.chunks_exact(self.stride).enumerate() {
            for (start, &ends) in plane[..self.positions].iter().enumerate() {
                for end in ones(ends) {
                    out[self.word_of(word * 64 + end, start)] |= bit(start);
                }
            }
        }
    }
}

/// A position's bit within its word.
#[inline]
pub fn bit(position: usize) -> u64 {
    1 << (position % 64)
}

/// The set bits of a word, lowest first.
#[inline]
pub fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        lowest
    })
}
