//! Equal lengths as linear equations over boundaries. They only prune, so any may be left out.

use super::boundaries::Ends;
use super::distances::Distances;

/// Factors stay far below overflow, here and when the engine multiplies them by positions.
const GREATEST_FACTOR: i64 = 1 << 20;

/// A factor for each boundary, then a constant. It adds up to zero.
pub type Row = Vec<i64>;

/// The lengths of some ranges, plus a number of tokens.
#[derive(Clone, Default)]
pub struct Sum {
    pub ranges: Vec<Ends>,
    pub tokens: u32,
}

pub struct Equations {
    pub rows: Vec<Row>,
}

impl Equations {
    /// Boundaries at a fixed distance from each other count as one unknown.
    pub fn new(equally_long: &[[Sum; 2]], boundaries: usize, distances: &Distances) -> Self {
        let row = |[one, other]: &[Sum; 2]| {
            let mut row = vec![0; boundaries + 1];
            row[boundaries] = i64::from(one.tokens) - i64::from(other.tokens);
            let added = one.ranges.iter().flat_map(|&(from, to)| [(to, 1), (from, -1)]);
            for (boundary, sign) in
                added.chain(other.ranges.iter().flat_map(|&(from, to)| [(to, -1), (from, 1)]))
            {
                let offset_from = |leader| Some((leader, distances.fixed(leader, boundary)?));
                let (leader, offset) = (0..boundary).find_map(offset_from).unwrap_or((boundary, 0));
                row[leader] += sign;
                row[boundaries] += sign * offset;
            }
            row
        };
        Self { rows: equally_long.iter().map(row).filter(is_small).collect() }
    }

    /// Eliminates unbound boundaries (Gauss–Jordan), so that each that the bound ones determine
    /// stands alone in a row.
    pub fn reduce(&mut self, is_bound: &[bool]) {
        let mut pivots = 0;
        for column in (0..is_bound.len()).filter(|&column| !is_bound[column]) {
            let Some(found) = (pivots..self.rows.len()).find(|&row| self.rows[row][column] != 0)
            else {
                continue;
            };
            self.rows.swap(pivots, found);
            let pivot = self.rows[pivots].clone();
            for (index, row) in self.rows.iter_mut().enumerate() {
                if index != pivots && row[column] != 0 {
                    let factor = row[column];
                    let reduced: Row = row
                        .iter()
                        .zip(&pivot)
                        .map(|(entry, other)| entry * pivot[column] - other * factor)
                        .collect();
                    if is_small(&reduced) {
                        *row = reduced;
                    }
                }
            }
            pivots += 1;
        }
    }

    pub fn solves(&self, boundary: usize, is_bound: &[bool]) -> bool {
        self.rows.iter().any(|row| {
            row[boundary] != 0
                && (0..is_bound.len())
                    .all(|other| other == boundary || is_bound[other] || row[other] == 0)
        })
    }
}

fn is_small(row: &Row) -> bool {
    row.iter().all(|factor| factor.abs() <= GREATEST_FACTOR)
}
