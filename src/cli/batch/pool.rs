//! Runs the lines of a batch through the library's pool of threads.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use super::digest::Digest;
use super::interrupt::Interrupt;
use crate::cli::inputs::{Line, Lines};
use crate::cli::outcome::Failure;
use crate::pool::{Crash, Haste, Pool, cause_of};

/// How far the work may run ahead of a slow line or a slow reader. It bounds the memory.
const LINES_AHEAD_PER_THREAD: usize = 4096;
const MOST_THREADS: usize = 1024;
/// Results are written, and Ctrl-C is looked for, at least so often.
const NAP: Duration = Duration::from_millis(10);

pub struct Done<T> {
    pub result: T,
    /// What the result holds.
    bytes: usize,
    pub offset: u64,
    /// Of its line.
    pub digest: Digest,
}

pub trait Sink<T> {
    /// Lets the results out before it returns.
    fn write(&mut self, results: impl Iterator<Item = Done<T>>) -> Result<(), Failure>;
}

/// `weigh` gives the bytes that a result holds.
pub fn run<T, Worker>(
    input: Lines,
    jobs: usize,
    new_worker: impl Fn() -> Worker,
    weigh: fn(&T) -> usize,
    sink: &mut impl Sink<T>,
) -> Result<(), Failure>
where
    T: Send + 'static,
    Worker: FnMut(&Line) -> T + Send + 'static,
{
    let interrupt = Interrupt::watch();
    let jobs = jobs.min(input.lines.size_hint().1.unwrap_or(MOST_THREADS)).max(1);
    let bytes = |done: &Result<Done<T>, Failure>| done.as_ref().map_or(0, |done| done.bytes);
    let pool = Pool::new(input.lines, jobs * LINES_AHEAD_PER_THREAD, bytes);
    let done = move |line: &Line, result: T| Done {
        bytes: weigh(&result),
        result,
        offset: line.offset,
        digest: Digest::of_line(line),
    };
    let add_worker = || {
        let mut worker = new_worker();
        pool.add(move |line| {
            line.as_ref().map(|line| done(line, worker(line))).map_err(Clone::clone)
        })
        .map_err(|why| Failure::new(format!("cannot start {jobs} threads: {why}")))
    };
    // A new worker is given the line again with its fault, to which it replies with an error.
    let recover = |Crash { task, cause }: Crash<Result<Line, Failure>>| {
        let line =
            task.ok_or_else(|| Failure::new(format!("internal error in reading: {cause}")))??;
        let faulty = Line { fault: Some(fault(line.id, &cause)), ..line.clone() };
        let result = catch_unwind(AssertUnwindSafe(|| new_worker()(&faulty)))
            .map_err(|panic| Failure::new(fault(line.id, &*panic)))?;
        add_worker().map(|()| done(&line, result))
    };
    (0..jobs).try_for_each(|_| add_worker())?;
    loop {
        let Some(ready) = pool.collect(Haste::InBulk, NAP) else { return Ok(()) };
        let mut failure = None;
        if !ready.is_empty() {
            let ready = ready.into_iter().map(|slot| slot.unwrap_or_else(recover));
            sink.write(ready.map_while(|done| done.map_err(|first| failure = Some(first)).ok()))?;
        }
        failure.map_or(Ok(()), Err)?;
        interrupt.check()?;
    }
}

pub fn fault(id: usize, panic: &(dyn Any + Send)) -> String {
    let cause = cause_of(panic);
    format!("line {id}: internal error, which is a fault of rangeguide: {cause}")
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Sink<String> for Vec<String> {
        fn write(&mut self, results: impl Iterator<Item = Done<String>>) -> Result<(), Failure> {
            self.extend(results.map(|done| done.result));
            Ok(())
        }
    }

    #[test]
    fn a_panic_costs_one_line_and_its_worker() {
        for jobs in [1, 3] {
            let input = Lines::of_arguments(["a", "boom", "b", "boom", "c"].map(Into::into).into());
            let new_worker = || {
                let mut is_broken = false;
                move |line: &Line| {
                    assert!(!is_broken, "a broken worker was used again");
                    is_broken = line.text == "boom" && line.fault.is_none();
                    assert!(!is_broken, "boom");
                    line.fault.clone().unwrap_or(line.text.clone())
                }
            };
            let mut results = Vec::new();
            assert!(run(input, jobs, new_worker, String::len, &mut results).is_ok());
            let error = |id| fault(id, &"boom");
            assert_eq!(results, ["a", &error(2), "b", &error(4), "c"]);
        }
    }

    #[test]
    fn results_keep_their_order_when_the_work_runs_far_ahead() {
        let texts: Vec<String> = (0..5 * LINES_AHEAD_PER_THREAD).map(|n| n.to_string()).collect();
        let worker = |line: &Line| {
            std::thread::sleep(Duration::from_millis(if line.id == 1 { 100 } else { 0 }));
            line.text.clone()
        };
        let (input, mut results) = (Lines::of_arguments(texts.clone()), Vec::new());
        assert!(run(input, 2, || worker, |_| 16 << 10, &mut results).is_ok());
        assert_eq!(results, texts);
    }
}
