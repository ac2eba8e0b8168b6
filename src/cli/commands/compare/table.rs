//! Sums comparisons up by sentence length.

use std::collections::BTreeMap;
use std::fmt;
use std::time::Duration;

use crate::Status;

use super::{Comparison, LEVELS};

const LENGTHS_PER_ROW: usize = 5;

#[derive(Default)]
pub struct Table {
    by_length: BTreeMap<usize, Sums>,
    all: Sums,
    disagreements: usize,
}

#[derive(Default)]
struct Sums {
    sentences: usize,
    levels: [Sum; LEVELS.len()],
}

#[derive(Default)]
struct Sum {
    time: Duration,
    guide: Duration,
    items: usize,
    /// Whether some sentence was given up, so that the true time is longer.
    is_cut_short: bool,
}

impl Table {
    pub fn add(&mut self, comparison: &Comparison) {
        self.disagreements += usize::from(comparison.disagreement().is_some());
        let row = comparison.tokens.len().div_ceil(LENGTHS_PER_ROW);
        for sums in [self.by_length.entry(row).or_default(), &mut self.all] {
            sums.sentences += 1;
            for (sum, one) in sums.levels.iter_mut().zip(&comparison.levels) {
                sum.time += one.time;
                sum.guide += one.guide;
                sum.items += one.items;
                sum.is_cut_short |= one.status == Status::Limit;
            }
        }
    }
}

fn write_row(
    out: &mut fmt::Formatter<'_>,
    [tokens, sentences, level, time, share, items, ratio]: [&str; 7],
) -> fmt::Result {
    writeln!(
        out,
        "{tokens:<9}{sentences:>9}  {level:<8}{time:>13}{share:>13}{items:>15}{ratio:>14}"
    )
}

impl Sums {
    fn write(&self, out: &mut fmt::Formatter<'_>, lengths: &str) -> fmt::Result {
        let (off, sentences) = (&self.levels[0], self.sentences.to_string());
        for (index, (level, sum)) in LEVELS.iter().zip(&self.levels).enumerate() {
            let seconds = sum.time.as_secs_f64();
            let at_least = if sum.is_cut_short { "≥ " } else { "" };
            let ratio = off.time.as_secs_f64() / seconds;
            let ratio = match (off.is_cut_short, sum.is_cut_short) {
                (true, true) if index > 0 => "unknown".into(),
                (true, false) => format!("≥ {ratio:.1}"),
                (false, true) => format!("≤ {ratio:.1}"),
                _ => format!("{ratio:.1}"),
            };
            let (lengths, sentences) =
                if index == 0 { (lengths, sentences.as_str()) } else { ("", "") };
            let time = format!("{at_least}{:.3}", 1000.0 * seconds / self.sentences as f64);
            let share = format!("{:.0}%", 100.0 * sum.guide.as_secs_f64() / seconds);
            let items = format!("{at_least}{}", sum.items / self.sentences);
            write_row(
                out,
                [lengths, sentences, &level.to_string(), &time, &share, &items, &ratio],
            )?;
        }
        Ok(())
    }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.all.sentences == 0 {
            return writeln!(out, "There was no input to compare.");
        }
        write_row(
            out,
            [
                "tokens",
                "sentences",
                "level",
                "time (ms)",
                "guide share",
                "items visited",
                "ratio to off",
            ],
        )?;
        for (row, sums) in &self.by_length {
            let longest = row * LENGTHS_PER_ROW;
            sums.write(
                out,
                &format!("{}-{longest}", (longest + 1).saturating_sub(LENGTHS_PER_ROW)),
            )?;
        }
        self.all.write(out, "all")?;
        writeln!(
            out,
            "\nTimes and items are means. The ratio is the time of `off` over the time of the level."
        )?;
        if self.all.levels.iter().any(|sum| sum.is_cut_short) {
            writeln!(out, "≥ marks a lower bound: a sentence reached the time or memory limit.")?;
        }
        match self.disagreements {
            0 => writeln!(out, "All levels that finished gave the same results."),
            count => writeln!(out, "The levels gave different results for {count} inputs."),
        }
    }
}
