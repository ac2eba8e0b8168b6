//! The longest prefix of the input that the guiding grammar can read from its start.

use rangeguide_runtime::base::ids::{CubicId, Position};
use rangeguide_runtime::base::rows::{Layout, ones};
use rangeguide_runtime::tables::cubic::Body;

use crate::chart::{Agenda, Chart};
use crate::kernel::Scalar;
use crate::narrowed::Narrowed;

pub fn longest(grammar: &Narrowed, derived: &Chart) -> Position {
    let layout = derived.layout;
    // Row 0 of each predicate holds the positions at which it is predicted.
    let mut predicted = Chart::default();
    predicted.reset(Layout { stride: 1, ..layout }, grammar.predicate_count());
    let mut agenda = Agenda::new(grammar.predicate_count(), layout.words);
    agenda.add::<false>(&mut predicted, grammar.start, 0, 0, 1);
    let gather = |predicate: CubicId, starts: &[u64], ends: &mut [u64]| {
        ends.fill(0);
        for (block, &mask) in starts.iter().enumerate() {
            derived.gather::<false>(Scalar, predicate, block, mask, ends);
        }
    };
    let (mut starts, mut ends, mut furthest) = (vec![0; layout.words], vec![0; layout.words], 0);
    while let Some(head) = agenda.pop(&mut starts) {
        let mut predict = |predicate: CubicId, positions: &[u64]| {
            for (word, &bits) in positions.iter().enumerate() {
                agenda.add::<false>(&mut predicted, predicate, 0, word, bits);
            }
        };
        gather(head, &starts, &mut ends);
        for (word, &ends) in ends.iter().enumerate() {
            furthest = ones(ends).fold(furthest, |so_far, end| so_far.max(64 * word + end));
        }
        for &(_, body) in &grammar.by_head[head.index()] {
            match body {
                // The first of a conjunction is enough to bound it.
                Body::One(first) | Body::Conjunction(first, _) => predict(first, &starts),
                Body::Concatenation(left, right) => {
                    predict(left, &starts);
                    gather(left, &starts, &mut ends);
                    predict(right, &ends);
                }
            }
        }
    }
    furthest as Position
}
