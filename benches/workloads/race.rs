//! Times jobs in turns and keeps the least of each, so that a busy machine changes a ratio little.

use std::time::{Duration, Instant};

const LEAST_ROUNDS: usize = 7;
/// For each line of the output, so that quick jobs get more rounds.
const LEAST_TIME: Duration = Duration::from_millis(500);
/// A job that has run so long sits out the other rounds.
const ENOUGH_SECONDS: f64 = 5.0;

/// The least seconds of each job.
pub fn race<const N: usize>(mut jobs: [impl FnMut(); N]) -> [f64; N] {
    let (began, mut least, mut spent) = (Instant::now(), [f64::INFINITY; N], [0.0; N]);
    for round in (0..).take_while(|&round| round < LEAST_ROUNDS || began.elapsed() < LEAST_TIME) {
        // Each round starts with another job, so that none always finds the caches of the same one.
        for index in (0..N).map(|turn| (round + turn) % N) {
            if spent[index] < ENOUGH_SECONDS {
                let started = Instant::now();
                jobs[index]();
                let seconds = started.elapsed().as_secs_f64();
                least[index] = least[index].min(seconds);
                spent[index] += seconds;
            }
        }
    }
    least
}

pub fn print_titles(subject: &str, columns: &[&str]) {
    let columns: String = columns.iter().map(|title| format!("{title:>12}")).collect();
    println!("\n{subject:<20}{columns}");
}

pub fn print_row(name: &str, seconds: &[f64], ratio: f64) {
    let times: String = seconds.iter().map(|time| format!("{:>12.3}", 1000.0 * time)).collect();
    println!("{name:<20}{times}{ratio:>12.2}");
}
