//! The shape of a rule in terms of the boundaries of its calls.

use super::binary::{Gap, Shape, Variable};
use crate::base::ids::Position;

#[derive(Clone, Debug)]
pub struct Layout {
    touching: Vec<[Boundary; 2]>,
    pub head: Vec<Boundary>,
}

#[derive(Clone, Copy, Debug)]
pub struct Boundary {
    is_of_second: bool,
    pub index: u16,
}

impl Boundary {
    #[inline]
    pub fn call(self) -> usize {
        self.is_of_second.into()
    }
}

impl Layout {
    pub fn new(shape: &Shape) -> Self {
        let boundary = |variable: Variable, side: usize| Boundary {
            is_of_second: variable.call == 1,
            index: (2 * variable.argument + side) as u16,
        };
        let neighbours = shape.iter().flat_map(|argument| argument.windows(2));
        let ends = |variables: &Vec<Variable>| {
            [boundary(variables[0], 0), boundary(variables[variables.len() - 1], 1)]
        };
        Self {
            touching: neighbours.map(|pair| [boundary(pair[0], 1), boundary(pair[1], 0)]).collect(),
            head: shape.iter().flat_map(ends).collect(),
        }
    }

    /// Writes the boundaries of the head, if the calls fit together and leave it these gaps.
    #[inline(always)]
    pub fn compose(&self, calls: [&[Position]; 2], gaps: &[Gap], head: &mut Vec<Position>) -> bool {
        let at = |place: &Boundary| calls[place.call()][usize::from(place.index)];
        // Plain loops, since the compiler leaves the adapters of iterators as calls here.
        let mut is_ordered = true;
        for (gap, [end, start]) in gaps.iter().zip(self.head[1..].as_chunks().0) {
            match gap {
                Gap::Filled if at(end) >= at(start) => return false,
                Gap::MaybeEmpty if at(end) > at(start) => return false,
                Gap::Unordered => is_ordered = false,
                Gap::Filled | Gap::MaybeEmpty => {}
            }
        }
        for [end, start] in &self.touching {
            if at(end) != at(start) {
                return false;
            }
        }
        head.clear();
        head.extend(self.head.iter().map(at));
        is_ordered || are_disjoint(head)
    }

    /// The two ends of a gap of the head, if one has a different call on each side.
    pub fn gap_between_calls(&self, gaps: &[Gap]) -> Option<[Boundary; 2]> {
        let mut ends = gaps.iter().zip(self.head[1..].as_chunks().0);
        let found = ends.find(|(gap, [a, b])| **gap != Gap::Unordered && a.call() != b.call());
        found.map(|(_, &ends)| ends)
    }

    /// Pairs of a boundary of the first call and one of the second, which are at one position.
    pub fn shared(&self) -> impl Iterator<Item = [u16; 2]> {
        let across = self.touching.iter().filter(|[a, b]| a.is_of_second != b.is_of_second);
        across.map(|[a, b]| if b.is_of_second { [a.index, b.index] } else { [b.index, a.index] })
    }
}

fn are_disjoint(boundaries: &[Position]) -> bool {
    let ranges = || boundaries.chunks_exact(2);
    let is_clear = |(index, range): (usize, &[Position])| {
        ranges().take(index).all(|other| other[1] <= range[0] || range[1] <= other[0])
    };
    ranges().enumerate().all(is_clear)
}
