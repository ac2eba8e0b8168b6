//! How the search finds the pairs of items that a rule can join.
//!
//! Of a rule's two calls, the one that fewer rules have is **active**: its items look for partners
//! at the boundaries that they must share, and then wait there for later ones. So an item of a
//! frequent predicate never goes through all the rules that call it.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::binary::{BinaryGrammar, Rule};
use super::layout::{Boundary, Layout};
use crate::base::ids::{Position, PredicateId};
use crate::base::jagged::Jagged;

#[derive(Clone, Debug)]
pub struct Joins {
    /// For each shape.
    pub(super) layouts: Vec<Layout>,
    /// For each predicate, the unary rules that call it.
    pub(super) unary: Jagged<u32>,
    pub(super) active: Jagged<Join>,
    pub(super) passive: Jagged<Meeting>,
}

/// Where partners are listed: under a number, and the positions of up to two of their boundaries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Meeting {
    place: u32,
    boundaries: [Option<u16>; 2],
    /// A boundary next to a gap of the head that lies between the two calls. The sign is negative
    /// before the gap, and 0 if there is no such gap.
    beside_gap: (u16, i8),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Join {
    pub rule: u32,
    pub is_first_call: bool,
    pub meeting: Meeting,
    /// One of the head, and one of the passive call.
    pub probes: [Probe; 2],
}

/// An argument, with the boundaries of the active item at which it has to start and to end. By
/// these an estimate can often tell that no partner is worth waiting for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Probe {
    /// Counted over all predicates.
    pub argument: u32,
    ends: [Option<u16>; 2],
    /// Not for the only argument of a head, whose estimate may have counted the excess already.
    pub adds_excess: bool,
}

#[inline]
fn positions(indexes: [Option<u16>; 2], boundaries: &[Position]) -> [Option<Position>; 2] {
    let at = |index: u16| boundaries[usize::from(index)];
    [indexes[0].map(at), indexes[1].map(at)]
}

impl Meeting {
    /// Far positions may share a key, which only gives more pairs to try.
    #[inline]
    pub fn key(self, boundaries: &[Position]) -> u64 {
        let [first, second] = positions(self.boundaries, boundaries);
        u64::from(self.place) << 32 | u64::from(first.unwrap_or(0) ^ second.unwrap_or(0) << 16)
    }

    /// Two items are in the wrong order if their marks add up to less than 0.
    #[inline]
    pub fn mark(self, boundaries: &[Position]) -> i32 {
        boundaries[usize::from(self.beside_gap.0)] as i32 * i32::from(self.beside_gap.1)
    }
}

impl Probe {
    #[inline]
    pub fn ends(self, boundaries: &[Position]) -> [Option<Position>; 2] {
        positions(self.ends, boundaries)
    }

    /// For the argument of which most is known.
    fn new(first: u32, known: impl Iterator<Item = [Option<u16>; 2]>, adds_excess: bool) -> Self {
        let most_known = known.zip(first..).max_by_key(|(ends, _)| ends.iter().flatten().count());
        let (ends, argument) = most_known.unwrap_or(([None; 2], first));
        Self { argument, ends, adds_excess }
    }
}

impl Joins {
    pub fn new(grammar: &BinaryGrammar) -> Self {
        let layouts: Vec<Layout> = grammar.shapes.iter().map(Layout::new).collect();
        let mut uses = vec![0usize; grammar.predicates.len()];
        grammar.rules.iter().flat_map(|rule| &rule.calls).for_each(|call| uses[call.index()] += 1);
        let mut arguments_before = vec![0];
        for (index, predicate) in grammar.predicates.iter().enumerate() {
            arguments_before.push(arguments_before[index] + predicate.arity() as u32);
        }
        let (mut unary, mut active, mut passive) = (Vec::new(), Vec::new(), Vec::new());
        let mut places: FxHashMap<(PredicateId, Meeting), u32> = FxHashMap::default();
        for (rule, id) in grammar.rules.iter().zip(0..) {
            let [first, second] = rule.calls[..] else {
                unary.push((rule.calls[0].0, id));
                continue;
            };
            let is_first_call = uses[first.index()] <= uses[second.index()];
            let (waiting_call, other) = if is_first_call { (0, 1) } else { (1, 0) };
            let layout = &layouts[rule.shape.index()];
            let shared: SmallVec<[[u16; 2]; 4]> = layout.shared().collect();
            let gap = layout.gap_between_calls(&grammar.predicate(rule.head).gaps);
            let meeting = |place, call: usize| Meeting {
                place,
                boundaries: [0, 1].map(|at| shared.get(at).map(|indexes| indexes[call])),
                beside_gap: match gap {
                    Some([before, _]) if before.call() == call => (before.index, -1),
                    Some([_, after]) => (after.index, 1),
                    None => (0, 0),
                },
            };
            let key = (rule.calls[other], meeting(0, other));
            let place = *places.entry(key).or_insert_with(|| {
                passive.push((rule.calls[other].0, meeting(passive.len() as u32, other)));
                passive.len() as u32 - 1
            });
            let probes = probes(rule, layout, waiting_call, &arguments_before);
            let join =
                Join { rule: id, is_first_call, meeting: meeting(place, waiting_call), probes };
            active.push((rule.calls[waiting_call].0, join));
        }
        Self {
            layouts,
            unary: Jagged::grouped(uses.len(), &unary),
            active: Jagged::grouped(uses.len(), &active),
            passive: Jagged::grouped(uses.len(), &passive),
        }
    }
}

fn probes(rule: &Rule, layout: &Layout, active: usize, arguments_before: &[u32]) -> [Probe; 2] {
    let of_active = |boundary: Boundary| (boundary.call() == active).then_some(boundary.index);
    let of_head = layout.head.chunks_exact(2).map(|ends| [of_active(ends[0]), of_active(ends[1])]);
    let touched = |index: u32| {
        layout.shared().find(|pair| u32::from(pair[1 - active]) == index).map(|pair| pair[active])
    };
    let passive = rule.calls[1 - active].index();
    let arity = arguments_before[passive + 1] - arguments_before[passive];
    let of_passive = (0..arity).map(|argument| [touched(2 * argument), touched(2 * argument + 1)]);
    [
        Probe::new(arguments_before[rule.head.index()], of_head, layout.head.len() > 2),
        Probe::new(arguments_before[passive], of_passive, true),
    ]
}
