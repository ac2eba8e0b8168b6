//! Bit rows for every predicate, and the agenda of those whose current row has grown.

use std::collections::VecDeque;

use rangeguide_runtime::base::budget::{Budget, Limit};
use rangeguide_runtime::base::ids::CubicId;
use rangeguide_runtime::base::rows::{Layout, bit};

use crate::kernel::Kernel;

/// More are asked of the system, which clears each page when it is first touched. So the time is
/// spent between looks at the budget, and none on the half of the ranges that end before they start.
const MOST_WORDS_TO_CLEAR: usize = 4 << 20;

#[derive(Default)]
pub struct Chart {
    pub layout: Layout,
    pub bits: Vec<u64>,
}

impl Chart {
    pub fn bytes_for(layout: Layout, predicates: usize) -> usize {
        layout.size().saturating_mul(8 * predicates)
    }

    pub fn reset(&mut self, layout: Layout, predicates: usize) {
        self.layout = layout;
        let words = layout.size() * predicates;
        if words > MOST_WORDS_TO_CLEAR {
            self.bits = Vec::new();
            self.bits = vec![0; words];
        } else {
            self.bits.clear();
            self.bits.resize(words, 0);
        }
    }

    #[inline(always)]
    pub fn words<const ONE_WORD: bool>(&self) -> usize {
        if ONE_WORD { 1 } else { self.layout.words }
    }

    /// Where a word of a row lies.
    #[inline(always)]
    pub fn at<const ONE_WORD: bool>(&self, predicate: CubicId, row: usize, word: usize) -> usize {
        (predicate.index() * self.words::<ONE_WORD>() + word) * self.layout.stride + row
    }

    #[inline(always)]
    pub fn word<const ONE_WORD: bool>(&self, predicate: CubicId, row: usize, word: usize) -> u64 {
        self.bits[self.at::<ONE_WORD>(predicate, row, word)]
    }

    pub fn rows(&self, predicate: CubicId) -> &[u64] {
        &self.bits[self.at::<false>(predicate, 0, 0)..][..self.layout.size()]
    }

    #[inline(always)]
    pub fn holds(&self, predicate: CubicId, from: usize, to: usize) -> bool {
        self.word::<false>(predicate, from, to / 64) & bit(to) != 0
    }

    /// Adds to `ends` the rows of the predicate that start at the bits of `mask`, which is word
    /// `block` of a row.
    #[inline(always)]
    pub fn gather<const ONE_WORD: bool>(
        &self,
        kernel: impl Kernel,
        predicate: CubicId,
        block: usize,
        mask: u64,
        ends: &mut [u64],
    ) {
        if mask != 0 {
            // No range ends before it starts.
            for (word, ends) in ends.iter_mut().enumerate().skip(block) {
                *ends |= kernel
                    .gather(&self.bits[self.at::<ONE_WORD>(predicate, 64 * block, word)..], mask);
            }
        }
    }
}

/// The bits that have been added to the rows of one start position, but not yet passed on.
pub struct Agenda {
    queue: VecDeque<CubicId>,
    is_queued: Vec<bool>,
    fresh: Vec<u64>,
    popped: usize,
}

impl Agenda {
    pub fn new(predicates: usize, words: usize) -> Self {
        Self {
            queue: VecDeque::new(),
            is_queued: vec![false; predicates],
            fresh: vec![0; predicates * words],
            popped: 0,
        }
    }

    #[inline(always)]
    pub fn add<const ONE_WORD: bool>(
        &mut self,
        chart: &mut Chart,
        predicate: CubicId,
        row: usize,
        word: usize,
        bits: u64,
    ) {
        let at = chart.at::<ONE_WORD>(predicate, row, word);
        let fresh = bits & !chart.bits[at];
        if fresh != 0 {
            chart.bits[at] |= fresh;
            self.announce(predicate, chart.words::<ONE_WORD>(), word, fresh);
        }
    }

    /// Queues bits that are in the chart already.
    #[inline(always)]
    pub fn announce(&mut self, predicate: CubicId, words: usize, word: usize, bits: u64) {
        self.fresh[predicate.index() * words + word] |= bits;
        if !std::mem::replace(&mut self.is_queued[predicate.index()], true) {
            self.queue.push_back(predicate);
        }
    }

    /// Looks at the budget now and then. Passes over rows of one word are too short to need that.
    #[inline(always)]
    pub fn pace<const ONE_WORD: bool>(&mut self, budget: &Budget) -> Result<(), Limit> {
        self.popped += 1;
        if ONE_WORD || !self.popped.is_multiple_of(64) { Ok(()) } else { budget.check(0) }
    }

    /// The next predicate. Its fresh bits move to `fresh`.
    #[inline(always)]
    pub fn pop(&mut self, fresh: &mut [u64]) -> Option<CubicId> {
        let predicate = self.queue.pop_front()?;
        self.is_queued[predicate.index()] = false;
        let waiting = &mut self.fresh[predicate.index() * fresh.len()..];
        for (word, waiting) in fresh.iter_mut().zip(waiting) {
            *word = std::mem::take(waiting);
        }
        Some(predicate)
    }
}
