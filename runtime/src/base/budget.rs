//! The time and memory that one input may take.

use std::time::{Duration, Instant};

/// Why work on an input was given up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Limit {
    #[error("the time limit of {} s was reached", .0.as_secs_f64())]
    Time(Duration),
    #[error("the memory limit of {} MB was reached", .0 >> 20)]
    Memory(usize),
    #[error("the work was cancelled")]
    Cancelled,
    /// Only the caller that has set a [pace](Budget::at_pace) sees this.
    #[error("the work grew faster than the input")]
    Pace,
}

/// Offsets into the arenas are 32 bits wide, so that no budget may let one grow past this.
const ADDRESSABLE_BYTES: u64 = 15 << 30;

/// What is left to one input. Each phase checks it against the memory that the phase holds.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    began: Instant,
    spent_before: Duration,
    time: Option<Duration>,
    bytes: usize,
    held_elsewhere: usize,
    is_cancelled: Option<fn() -> bool>,
    pace: Option<usize>,
}

impl Budget {
    pub fn new(time: Option<Duration>, bytes: usize) -> Self {
        let bytes = (bytes as u64).min(ADDRESSABLE_BYTES) as usize;
        Self {
            began: Instant::now(),
            spent_before: Duration::ZERO,
            time,
            bytes,
            held_elsewhere: 0,
            is_cancelled: None,
            pace: None,
        }
    }

    pub fn unlimited() -> Self {
        Self::new(None, usize::MAX)
    }

    /// Each check also asks this, on the thread that does the work.
    pub fn cancelled_when(self, is_cancelled: Option<fn() -> bool>) -> Self {
        Self { is_cancelled, ..self }
    }

    /// The same budget with its clock restarted, after `spent` more has been used.
    pub fn resumed(self, spent: Duration) -> Self {
        Self { began: Instant::now(), spent_before: self.spent_before + spent, ..self }
    }

    /// The same with only a share, from 0 to 1, of the time that is left now.
    pub fn for_share_of_time(self, share: f64) -> Self {
        let Some(time) = self.time else { return self };
        let withheld = time.saturating_sub(self.spent()).mul_f64(1.0 - share);
        Self { spent_before: self.spent_before + withheld, ..self }
    }

    pub fn spent(&self) -> Duration {
        self.spent_before + self.began.elapsed()
    }

    /// What is left while another phase keeps `bytes`.
    pub fn beside(self, bytes: usize) -> Self {
        Self { held_elsewhere: self.held_elsewhere.saturating_add(bytes), ..self }
    }

    /// The same, with no more than so many bytes.
    pub fn at_most(self, bytes: usize) -> Self {
        Self { bytes: self.bytes.min(bytes.saturating_add(self.held_elsewhere)), ..self }
    }

    /// The same for a trial, which may make only so many items and steps for each token.
    pub fn at_pace(self, pace: Option<usize>) -> Self {
        Self { pace, ..self }
    }

    /// Whether so much work is within the pace, once so many tokens have been read.
    pub fn check_pace(&self, work: usize, tokens: usize) -> Result<(), Limit> {
        /// The work of so many tokens is given in advance, since it does not come evenly.
        const HEAD_START: usize = 12;
        match self.pace {
            Some(pace) if work > pace.saturating_mul(tokens + HEAD_START) => Err(Limit::Pace),
            _ => Ok(()),
        }
    }

    pub fn has_room_for(&self, bytes: usize) -> bool {
        bytes.saturating_add(self.held_elsewhere) <= self.bytes
    }

    /// Reads the clock, so that inner loops call it only now and then.
    pub fn check(&self, bytes_in_use: usize) -> Result<(), Limit> {
        if !self.has_room_for(bytes_in_use) {
            return Err(Limit::Memory(self.bytes));
        }
        if self.is_cancelled.is_some_and(|is_cancelled| is_cancelled()) {
            return Err(Limit::Cancelled);
        }
        match self.time {
            Some(time) if self.spent() > time => Err(Limit::Time(time)),
            _ => Ok(()),
        }
    }
}
