//! The least distance between any two boundaries, from order and from lengths.

use crate::passes::lengths::UNBOUNDED;

use super::boundaries::Ends;

#[derive(Clone)]
pub struct Distances {
    /// `least[a][b]` bounds `b - a` from below.
    least: Vec<Vec<Option<i64>>>,
    is_contradictory: bool,
}

impl Distances {
    pub fn new(boundaries: usize) -> Self {
        let row = |from: usize| (0..boundaries).map(|to| (from == to).then_some(0)).collect();
        Self { least: (0..boundaries).map(row).collect(), is_contradictory: false }
    }

    pub fn require(&mut self, (from, to): Ends, least: u32, greatest: u32) {
        self.raise(from, to, least.into());
        if greatest < UNBOUNDED {
            self.raise(to, from, -i64::from(greatest));
        }
    }

    fn raise(&mut self, from: usize, to: usize, least: i64) {
        self.least[from][to] = self.least[from][to].max(Some(least));
    }

    /// Draws all conclusions (Floyd 1962).
    pub fn close(&mut self) {
        let count = self.least.len();
        for via in 0..count {
            for from in 0..count {
                let Some(first) = self.least[from][via] else { continue };
                for to in 0..count {
                    if let Some(second) = self.least[via][to] {
                        self.raise(from, to, first + second);
                    }
                }
            }
            self.is_contradictory =
                (0..count).any(|boundary| self.least[boundary][boundary] > Some(0));
            if self.is_contradictory {
                return;
            }
        }
    }

    pub fn is_contradictory(&self) -> bool {
        self.is_contradictory
    }

    /// `to - from`, if it can have only one value.
    pub fn fixed(&self, from: usize, to: usize) -> Option<i64> {
        self.least[from][to].filter(|&least| self.least[to][from] == Some(-least))
    }

    /// The bounds between `boundary` and the `earlier` ones, as `(from, to, least)`, without those
    /// that follow from the others and from what holds among the earlier ones.
    pub fn needed(&self, earlier: &[usize], boundary: usize) -> Vec<(usize, usize, i64)> {
        let mut needed = Vec::new();
        for is_lower in [true, false] {
            let ordered = |other: usize, bounded: usize| {
                if is_lower { (other, bounded) } else { (bounded, other) }
            };
            let least = |other, bounded| {
                let (from, to) = ordered(other, bounded);
                self.least[from][to]
            };
            let mut kept: Vec<usize> =
                earlier.iter().copied().filter(|&other| least(other, boundary).is_some()).collect();
            for index in (0..kept.len()).rev() {
                let other = kept[index];
                let by_way_of = |via: usize| Some(least(other, via)? + least(via, boundary)?);
                if kept.iter().any(|&via| via != other && by_way_of(via) == least(other, boundary))
                {
                    kept.remove(index);
                }
            }
            needed.extend(kept.into_iter().filter_map(|other| {
                let (from, to) = ordered(other, boundary);
                Some((from, to, least(other, boundary)?))
            }));
        }
        needed
    }
}
