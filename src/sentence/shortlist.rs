//! Gives each token only its best few scores, and more of them when those allow no parse.

use std::fmt;
use std::num::NonZeroUsize;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use rangeguide_runtime::input::lattice::Scores;

use super::Sentence;

/// A rejection costs less than a parse, so long steps waste little.
const GROWTH: usize = 4;

/// From the index of a token and a number to so many of its best scores.
type Source = dyn Fn(usize, usize) -> Option<Scores> + Send + Sync + RefUnwindSafe;

/// The scores that a sentence holds back.
#[derive(Clone)]
pub(super) struct Reserve {
    source: Arc<Source>,
    /// How many scores each token has now, and how many the richest has in all.
    given: usize,
    most: usize,
}

impl Sentence {
    /// Lets each token take only its `k` highest [scores](Self::with_scores). If there is no parse
    /// then, the parser takes four times as many, until there is one or it has them all.
    ///
    /// ```
    /// use std::num::NonZeroUsize;
    /// use rangeguide::{Grammar, Options, Sentence};
    ///
    /// let scores = vec![None, Some(vec![("noun".into(), -0.5), ("intransitive".into(), -1.0)])];
    /// let sentence = Sentence::new("Mary sleeps").with_scores(scores)?.with_top_k(NonZeroUsize::MIN);
    /// let parse = Grammar::load("english")?.parser(Options::new()).parse(&sentence);
    /// assert_eq!(parse.logprob(), Some(-1.0));
    /// # Ok::<(), rangeguide::Error>(())
    /// ```
    #[must_use]
    pub fn with_top_k(self, k: NonZeroUsize) -> Self {
        if let Some(reserve) = self.reserve.clone() {
            return self.drawing_on(Reserve { given: k.get(), ..reserve });
        }
        let all = Vec::from_iter(self.lattice.tokens().iter().map(|token| token.scores.clone()));
        let most = all.iter().flatten().map(|scores| scores.len()).max().unwrap_or(0);
        let source = move |token: usize, count| {
            let scores = all[token].as_ref()?;
            let best = highest(scores, |&(_, score)| score, count);
            Some(best.map(|index| scores[index].clone()).collect())
        };
        self.drawing_on(Reserve { source: Arc::new(source), given: k.get(), most })
    }

    /// As [`Self::with_scores`] and [`Self::with_top_k`] on a sequence, but no name is copied for a
    /// score that is held back. `rows` has a score for each token and name, token by token.
    #[cfg(feature = "cli")]
    pub(crate) fn with_score_rows(
        self,
        names: Arc<[Arc<str>]>,
        rows: Vec<impl Into<f64> + Copy + Send + Sync + RefUnwindSafe + 'static>,
        k: Option<NonZeroUsize>,
    ) -> Self {
        let most = names.len();
        let source = move |token: usize, count| {
            let row = rows.get(token * most..)?.get(..most)?;
            let best = highest(row, |&score| score.into(), count);
            Some(best.map(|index| (names[index].clone(), row[index].into())).collect())
        };
        let given = k.map_or(most, NonZeroUsize::get);
        self.drawing_on(Reserve { source: Arc::new(source), given, most })
    }

    /// The same sentence with more of its scores, if it holds any back.
    pub(crate) fn widened(&self) -> Option<Self> {
        let reserve = self.reserve.clone()?;
        Some(self.drawing_on(Reserve { given: reserve.given.saturating_mul(GROWTH), ..reserve }))
    }

    pub(crate) fn holds_scores_back(&self) -> bool {
        self.reserve.is_some()
    }

    fn drawing_on(&self, reserve: Reserve) -> Self {
        let lattice = self.lattice.with_scores(|token| (reserve.source)(token, reserve.given));
        Self {
            lattice: Arc::new(lattice),
            reserve: (reserve.given < reserve.most).then_some(reserve),
        }
    }
}

/// The indices of the highest scores, in their order. Of equal scores the earlier wins. What is not
/// a number counts as highest, so that it is kept and then refused.
fn highest<T>(
    row: &[T],
    score_of: impl Fn(&T) -> f64,
    count: usize,
) -> impl Iterator<Item = usize> {
    const BLOCK: usize = 32;
    let cut = |found: &mut Vec<(f64, usize)>| {
        let by_rank = |a: &(f64, usize), b: &(f64, usize)| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1));
        let lowest = found.select_nth_unstable_by(count - 1, by_rank).1.0;
        found.truncate(count);
        lowest
    };
    // No score is at or under this first bar. Later, most blocks are, which vectors tell at once.
    let (mut found, mut bar) =
        (Vec::with_capacity(row.len().min(count.saturating_mul(3))), f64::NAN);
    for (block, first) in row.chunks(BLOCK).zip((0..).step_by(BLOCK)) {
        if block.iter().fold(true, |is_low, item| is_low & (score_of(item) <= bar)) {
            continue;
        }
        for (score, index) in block.iter().map(&score_of).zip(first..) {
            if score.is_nan() {
                found.push((f64::INFINITY, index));
            } else if bar.is_nan() || score > bar {
                found.push((score, index));
            }
        }
        if found.len() >= count.saturating_mul(2) {
            bar = cut(&mut found);
        }
    }
    if found.len() > count {
        cut(&mut found);
    }
    found.sort_unstable_by_key(|&(_, index)| index);
    found.into_iter().map(|(_, index)| index)
}

impl PartialEq for Reserve {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.source, &other.source) && self.given == other.given
    }
}

impl fmt::Debug for Reserve {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "the best {} of {} scores", self.given, self.most)
    }
}

#[cfg(test)]
mod tests {
    use super::highest;

    #[test]
    fn the_highest_are_those_that_a_stable_sort_puts_first() {
        let mut dice = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let scores = Vec::from_iter((0..dice.usize(..200)).map(|_| f64::from(dice.i8(-9..9))));
            let count = dice.usize(1..12);
            let mut expected = Vec::from_iter(0..scores.len());
            expected.sort_by(|&a, &b| scores[b].total_cmp(&scores[a]));
            expected.truncate(count);
            expected.sort_unstable();
            assert_eq!(Vec::from_iter(highest(&scores, |&score| score, count)), expected);
        }
    }
}
