//! How the search finds the pairs of items that a rule can join.
//!
//! Of a rule's two calls, the one that fewer rules have is **active**: its items look for partners
//! at a boundary that they must share, and then wait there for later ones. So an item of a
//! frequent predicate never goes through all the rules that call it.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::binary::{BinaryGrammar, Gap, Shape, Variable};
use crate::ids::{Position, PredicateId};
use crate::jagged::Jagged;

#[derive(Clone, Debug)]
pub struct Joins {
    pub(super) layouts: Vec<Layout>,
    /// For each predicate, the unary rules that call it.
    pub(super) unary: Jagged<u32>,
    pub(super) active: Jagged<Join>,
    pub(super) passive: Jagged<Meeting>,
    pub(super) place_count: usize,
}

/// Where partners are listed: under a number, and the position of one of their boundaries.
#[derive(Clone, Copy, Debug)]
pub(super) struct Meeting {
    place: u32,
    /// `None` if the two calls touch nowhere.
    boundary: Option<u16>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Join {
    pub rule: u32,
    pub is_first_call: bool,
    pub meeting: Meeting,
}

/// A shape in terms of the boundaries of its calls.
#[derive(Clone, Debug)]
pub(super) struct Layout {
    touching: SmallVec<[[Boundary; 2]; 4]>,
    head: SmallVec<[Boundary; 8]>,
}

#[derive(Clone, Copy, Debug)]
struct Boundary {
    is_of_second: bool,
    index: u16,
}

impl Meeting {
    #[inline]
    pub fn list(self, boundaries: &[Position], place_count: usize) -> usize {
        let position = self.boundary.map_or(0, |index| boundaries[usize::from(index)]);
        position as usize * place_count + self.place as usize
    }
}

impl Layout {
    fn new(shape: &Shape) -> Self {
        let boundary = |variable: Variable, side: usize| Boundary {
            is_of_second: variable.call == 1,
            index: (2 * variable.argument + side) as u16,
        };
        let neighbours = shape.iter().flat_map(|argument| argument.windows(2));
        let ends = |own: &Vec<Variable>| [boundary(own[0], 0), boundary(own[own.len() - 1], 1)];
        Self {
            touching: neighbours.map(|pair| [boundary(pair[0], 1), boundary(pair[1], 0)]).collect(),
            head: shape.iter().flat_map(ends).collect(),
        }
    }

    /// Writes the boundaries of the head, if the calls fit together and leave it these gaps.
    #[inline]
    pub fn compose(&self, calls: [&[Position]; 2], gaps: &[Gap], head: &mut Vec<Position>) -> bool {
        let at = |own: &Boundary| calls[usize::from(own.is_of_second)][usize::from(own.index)];
        if self.touching.iter().any(|[end, start]| at(end) != at(start)) {
            return false;
        }
        head.clear();
        head.extend(self.head.iter().map(at));
        gaps.iter().zip(head[1..].chunks_exact(2)).all(|(gap, ends)| match gap {
            Gap::Filled => ends[0] < ends[1],
            Gap::MaybeEmpty => ends[0] <= ends[1],
            Gap::Unordered => are_disjoint(head),
        })
    }

    /// A boundary of each call, such that the two are always at one position.
    fn shared(&self) -> Option<[u16; 2]> {
        let [a, b] = self.touching.iter().find(|[a, b]| a.is_of_second != b.is_of_second)?;
        Some(if b.is_of_second { [a.index, b.index] } else { [b.index, a.index] })
    }
}

fn are_disjoint(boundaries: &[Position]) -> bool {
    let ranges = || boundaries.chunks_exact(2);
    let is_clear = |(index, own): (usize, &[Position])| {
        ranges().take(index).all(|other| other[1] <= own[0] || own[1] <= other[0])
    };
    ranges().enumerate().all(is_clear)
}

impl Joins {
    pub fn new(grammar: &BinaryGrammar) -> Self {
        let layouts: Vec<Layout> = grammar.shapes.iter().map(Layout::new).collect();
        let mut uses = vec![0usize; grammar.predicates.len()];
        grammar.rules.iter().flat_map(|rule| &rule.calls).for_each(|call| uses[call.index()] += 1);
        let (mut unary, mut active, mut passive) = (Vec::new(), Vec::new(), Vec::new());
        let mut places: FxHashMap<(PredicateId, Option<u16>), u32> = FxHashMap::default();
        for (rule, id) in grammar.rules.iter().zip(0..) {
            let [first, second] = rule.calls[..] else {
                unary.push((rule.calls[0].0, id));
                continue;
            };
            let is_first_call = uses[first.index()] <= uses[second.index()];
            let (own, other) = if is_first_call { (0, 1) } else { (1, 0) };
            let shared = layouts[rule.shape.index()].shared();
            let boundary = |call: usize| shared.map(|boundaries| boundaries[call]);
            let place = *places.entry((rule.calls[other], boundary(other))).or_insert_with(|| {
                let place = passive.len() as u32;
                passive.push((rule.calls[other].0, Meeting { place, boundary: boundary(other) }));
                place
            });
            let meeting = Meeting { place, boundary: boundary(own) };
            active.push((rule.calls[own].0, Join { rule: id, is_first_call, meeting }));
        }
        Self {
            layouts,
            unary: Jagged::grouped(uses.len(), &unary),
            active: Jagged::grouped(uses.len(), &active),
            passive: Jagged::grouped(uses.len(), &passive),
            place_count: passive.len(),
        }
    }
}
