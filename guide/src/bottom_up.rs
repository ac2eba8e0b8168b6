//! The bottom-up pass: all ranges that each predicate derives. Each bit is passed on once.

use rangeguide_runtime::base::budget::{Budget, Limit};
use rangeguide_runtime::base::rows::{Layout, bit};
use rangeguide_runtime::tables::cubic::Cubic;

use crate::chart::{Agenda, Chart};
use crate::kernel::Kernel;
use crate::narrowed::{Effect, Narrowed, Scans};
use crate::{Pass, Vectors};

pub struct BottomUp<'a> {
    pub grammar: &'a Narrowed,
    pub scans: &'a Scans,
    pub derived: &'a mut Chart,
    pub budget: Budget,
}

impl BottomUp<'_> {
    /// Runs the pass, if there is room for so many charts.
    pub fn fill(self, vectors: Vectors, layout: Layout, charts: usize) -> Result<(), Limit> {
        let predicates = self.grammar.predicate_count();
        self.budget.check(Chart::bytes_for(layout, predicates).saturating_mul(charts))?;
        self.derived.reset(layout, predicates);
        vectors.run(self)
    }
}

impl Pass for BottomUp<'_> {
    fn words(&self) -> usize {
        self.derived.layout.words
    }

    #[inline(always)]
    fn run<const ONE_WORD: bool>(self, kernel: impl Kernel) -> Result<(), Limit> {
        let Self { grammar, scans, derived: chart, budget } = self;
        let (positions, words) = (chart.layout.positions, chart.words::<ONE_WORD>());
        let mut agenda = Agenda::new(grammar.predicate_count(), words);
        let mut scratch = vec![0; 2 * words];
        let (fresh, ends) = scratch[..2 * words].split_at_mut(words);
        // Right to left, so that the rows of every later start are already final.
        for start in (0..positions).rev() {
            let first_word = if ONE_WORD { 0 } else { start / 64 };
            agenda.add::<ONE_WORD>(chart, Cubic::EMPTY, start, first_word, bit(start));
            for word in first_word..words {
                let below_end = u64::MAX >> (64 * (word + 1)).saturating_sub(positions);
                let from_start =
                    if word == first_word { u64::MAX << (start % 64) } else { u64::MAX };
                agenda.add::<ONE_WORD>(chart, Cubic::ANY, start, word, from_start & below_end);
            }
            for &(terminal, end) in &scans[start] {
                agenda.add::<ONE_WORD>(
                    chart,
                    terminal,
                    start,
                    end as usize / 64,
                    bit(end as usize),
                );
            }
            while let Some(cause) = agenda.pop(fresh) {
                agenda.pace::<ONE_WORD>(&budget)?;
                for &(head, effect) in &grammar.effects[cause.index()] {
                    match effect {
                        Effect::CopyAfterEmpty(left) if !chart.holds(left, start, start) => {
                            continue;
                        }
                        Effect::Copy | Effect::CopyAfterEmpty(_) => ends.copy_from_slice(fresh),
                        Effect::Intersect(other) => {
                            for word in first_word..words {
                                ends[word] =
                                    fresh[word] & chart.word::<ONE_WORD>(other, start, word);
                            }
                        }
                        Effect::Extend(right) => {
                            ends.fill(0);
                            for (block, &mask) in fresh.iter().enumerate().skip(first_word) {
                                chart.gather::<ONE_WORD>(kernel, right, block, mask, ends);
                            }
                        }
                    }
                    for (word, &bits) in ends.iter().enumerate().skip(first_word) {
                        agenda.add::<ONE_WORD>(chart, head, start, word, bits);
                    }
                }
            }
        }
        budget.check(0)
    }
}
