//! The top-down pass: keeps the ranges and clauses that a complete guiding parse uses.

use rangeguide_runtime::base::budget::{Budget, Limit};
use rangeguide_runtime::base::ids::CubicId;
use rangeguide_runtime::base::rows::bit;
use rangeguide_runtime::tables::cubic::Body;

use crate::Pass;
use crate::chart::{Agenda, Chart};
use crate::kernel::Kernel;
use crate::narrowed::Narrowed;

pub struct TopDown<'a> {
    pub grammar: &'a Narrowed,
    pub derived: &'a Chart,
    pub useful: &'a mut Chart,
    pub used: &'a mut Vec<bool>,
    pub budget: Budget,
}

impl Pass for TopDown<'_> {
    fn words(&self) -> usize {
        self.derived.layout.words
    }

    #[inline(always)]
    fn run<const ONE_WORD: bool>(mut self, kernel: impl Kernel) -> Result<(), Limit> {
        self.seed();
        let (grammar, derived) = (self.grammar, self.derived);
        let words = derived.words::<ONE_WORD>();
        let mut agenda = Agenda::new(grammar.predicate_count(), words);
        let mut scratch = vec![0; words];
        let wanted = &mut scratch[..words];
        let parents: Vec<CubicId> = (0..grammar.predicate_count())
            .filter(|&predicate| !grammar.by_head[predicate].is_empty())
            .map(CubicId::new)
            .collect();
        // Left to right, so that every earlier start has made its demands on this one.
        for start in 0..derived.layout.positions {
            let first_word = if ONE_WORD { 0 } else { start / 64 };
            for &predicate in &parents {
                for word in first_word..words {
                    match self.useful.word::<ONE_WORD>(predicate, start, word) {
                        0 => {}
                        bits => agenda.announce(predicate, words, word, bits),
                    }
                }
            }
            while let Some(head) = agenda.pop(wanted) {
                agenda.pace::<ONE_WORD>(&self.budget)?;
                for &(clause, body) in &grammar.by_head[head.index()] {
                    let mut any = 0;
                    for word in first_word..words {
                        let derives = |predicate| derived.word::<ONE_WORD>(predicate, start, word);
                        let (bits, first, second) = match body {
                            Body::One(only) => (wanted[word] & derives(only), only, None),
                            Body::Conjunction(one, other) => {
                                (wanted[word] & derives(one) & derives(other), one, Some(other))
                            }
                            Body::Concatenation(left, right) => {
                                let splits =
                                    Splits { right, start, block: word, mask: derives(left) };
                                (
                                    self.sift::<ONE_WORD>(kernel, &mut agenda, splits, wanted),
                                    left,
                                    None,
                                )
                            }
                        };
                        any |= bits;
                        agenda.add::<ONE_WORD>(self.useful, first, start, word, bits);
                        if let Some(second) = second {
                            agenda.add::<ONE_WORD>(self.useful, second, start, word, bits);
                        }
                    }
                    self.used[clause as usize] |= any != 0;
                }
            }
            if !ONE_WORD {
                self.budget.check(0)?;
            }
        }
        self.budget.check(0)
    }
}

/// Up to 64 places where a concatenation from `start` may pass over to `right`.
struct Splits {
    right: CubicId,
    start: usize,
    block: usize,
    mask: u64,
}

impl TopDown<'_> {
    /// Marks the whole input for the start predicate, and all that a dropped predicate derives.
    fn seed(&mut self) {
        let (grammar, derived, layout) = (self.grammar, self.derived, self.derived.layout);
        self.useful.reset(layout, grammar.predicate_count());
        self.used.clear();
        self.used.resize(grammar.clauses.len(), false);
        let end = layout.positions - 1;
        if derived.holds(grammar.start, 0, end) {
            self.useful.bits[derived.at::<false>(grammar.start, 0, end / 64)] = bit(end);
            for &predicate in &grammar.dropped {
                let first = derived.at::<false>(predicate, 0, 0);
                self.useful.bits[first..][..layout.size()].copy_from_slice(derived.rows(predicate));
            }
        }
    }

    /// Marks the ranges of the right half that reach a wanted end. Returns the splits that have one.
    #[inline(always)]
    fn sift<const ONE_WORD: bool>(
        &mut self,
        kernel: impl Kernel,
        agenda: &mut Agenda,
        splits: Splits,
        wanted: &[u64],
    ) -> u64 {
        let Splits { right, start, block, mask } = splits;
        if mask == 0 {
            return 0;
        }
        // An empty left half leaves the right half at this start, where the agenda has to see it.
        let here = if ONE_WORD || block == start / 64 { mask & bit(start) } else { 0 };
        let mut kept = 0;
        for (word, &wanted) in wanted.iter().enumerate().skip(block) {
            if wanted == 0 {
                continue;
            }
            let at = self.derived.at::<ONE_WORD>(right, 64 * block, word);
            kept |= kernel.sift(
                &self.derived.bits[at..],
                &mut self.useful.bits[at..],
                mask & !here,
                wanted,
            );
            if here != 0 {
                let shared = self.derived.word::<ONE_WORD>(right, start, word) & wanted;
                agenda.add::<ONE_WORD>(self.useful, right, start, word, shared);
                kept |= if shared != 0 { here } else { 0 };
            }
        }
        kept
    }
}
