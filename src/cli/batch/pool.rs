//! The threads of a batch.
//!
//! Workers take lines as they are free, and put results in slots that are in the order of the
//! input. The calling thread empties the slots a hundred times a second, since waking it for each
//! short sentence would cost more than the parse.

use std::any::Any;
use std::collections::VecDeque;
use std::iter::Fuse;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use super::interrupt::Interrupt;
use super::journal::Digest;
use crate::cli::inputs::{Line, Lines};
use crate::cli::outcome::Failure;

/// How far the work may run ahead of a slow line or a slow reader. It bounds the memory.
const LINES_AHEAD_PER_THREAD: usize = 4096;
const BYTES_AHEAD: usize = 64 << 20;
const MOST_THREADS: usize = 1024;
const STACK_BYTES: usize = 16 << 20;
const NAP: Duration = Duration::from_millis(10);

pub struct Done<T> {
    pub result: T,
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
    let pool = Arc::new(Pool {
        feed: Mutex::new((0, input.lines.fuse())),
        state: Mutex::new(State::new()),
        has_news: Condvar::new(),
        has_room: Condvar::new(),
        most_ahead: jobs * LINES_AHEAD_PER_THREAD,
        weigh,
    });
    // They are never joined: when a run is cut short, one may be deep in a parse or wait for input.
    let spawn = |first: Option<Task>| {
        let (pool, worker) = (pool.clone(), new_worker());
        let thread = thread::Builder::new().stack_size(STACK_BYTES);
        let spawned = thread.spawn(move || pool.work(worker, first));
        spawned.map(drop).map_err(|why| Failure::new(format!("cannot start {jobs} threads: {why}")))
    };
    (0..jobs).try_for_each(|_| spawn(None))?;
    loop {
        let (ready, crashed, is_over) = pool.collect();
        let mut failure = None;
        if !ready.is_empty() {
            let ready = ready.into_iter();
            sink.write(ready.map_while(|slot| slot.map_err(|own| failure = Some(own)).ok()))?;
        }
        failure.map_or(Ok(()), Err)?;
        if is_over {
            return Ok(());
        }
        interrupt.check()?;
        crashed.into_iter().try_for_each(|task| spawn(Some(task)))?;
    }
}

type Finished<T> = Result<Done<T>, Failure>;
type Feed = Fuse<Box<dyn Iterator<Item = Result<Line, Failure>> + Send>>;

struct Task {
    number: usize,
    line: Line,
    digest: Digest,
}

struct Pool<T> {
    /// With the number of lines that it has given.
    feed: Mutex<(usize, Feed)>,
    state: Mutex<State<T>>,
    has_news: Condvar,
    has_room: Condvar,
    most_ahead: usize,
    weigh: fn(&T) -> usize,
}

struct State<T> {
    /// The number of the first slot.
    collected: usize,
    slots: VecDeque<Option<Finished<T>>>,
    bytes: usize,
    /// The number of all lines, once it is known.
    total: Option<usize>,
    /// Lines whose workers panicked.
    crashed: Vec<Task>,
    /// Whether the next result is to be written at once, as for a program that waits for each.
    is_awaited: bool,
}

impl<T> State<T> {
    fn new() -> Self {
        let (slots, crashed) = (VecDeque::new(), Vec::new());
        Self { collected: 0, slots, bytes: 0, total: None, crashed, is_awaited: true }
    }

    fn has_all(&self) -> bool {
        self.total == Some(self.collected + self.slots.len())
            && self.slots.iter().all(Option::is_some)
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<T> Pool<T> {
    fn work(&self, mut worker: impl FnMut(&Line) -> T, mut first: Option<Task>) {
        while let Some(mut task) = first.take().or_else(|| self.take()) {
            let Task { number, digest, .. } = task;
            match catch_unwind(AssertUnwindSafe(|| worker(&task.line))) {
                Ok(result) => {
                    self.put(number, Ok(Done { result, offset: task.line.offset, digest }))
                }
                // What the worker keeps between lines may be broken, so a new one takes over.
                Err(panic) => {
                    return match task.line.fault.replace(fault(task.line.id, &*panic)) {
                        None => locked(&self.state).crashed.push(task),
                        Some(earlier) => self.put(number, Err(Failure::new(earlier))),
                    };
                }
            }
        }
    }

    fn take(&self) -> Option<Task> {
        let mut feed = locked(&self.feed);
        let number = feed.0;
        let line = catch_unwind(AssertUnwindSafe(|| feed.1.next()))
            .unwrap_or_else(|panic| Some(Err(Failure::new(fault(number + 1, &*panic)))));
        feed.0 += usize::from(line.is_some());
        drop(feed);
        match line {
            Some(Ok(line)) => return Some(Task { number, digest: Digest::of_line(&line), line }),
            Some(Err(failure)) => self.put(number, Err(failure)),
            None => {
                locked(&self.state).total = Some(number);
                self.has_news.notify_one();
            }
        }
        None
    }

    fn is_full(&self, state: &State<T>) -> bool {
        state.slots.len() >= self.most_ahead || state.bytes >= BYTES_AHEAD
    }

    /// Returns once there is room for more.
    fn put(&self, number: usize, finished: Finished<T>) {
        let mut state = locked(&self.state);
        state.bytes += finished.as_ref().map_or(0, |done| (self.weigh)(&done.result));
        let slot = number - state.collected;
        if slot >= state.slots.len() {
            state.slots.resize_with(slot + 1, || None);
        }
        state.slots[slot] = Some(finished);
        if state.is_awaited && slot == 0 || self.is_full(&state) {
            state.is_awaited = false;
            self.has_news.notify_one();
            drop(self.has_room.wait_while(state, |state| self.is_full(state)));
        }
    }

    /// The results that are next in order, the lines that need a new worker, and whether that is all.
    fn collect(&self) -> (Vec<Finished<T>>, Vec<Task>, bool) {
        let mut state = locked(&self.state);
        let is_urgent = matches!(state.slots.front(), Some(Some(_)))
            && (self.is_full(&state) || state.is_awaited);
        if !is_urgent && !state.has_all() {
            let woken = self.has_news.wait_timeout(state, NAP);
            state = woken.unwrap_or_else(PoisonError::into_inner).0;
        }
        let count = state.slots.iter().take_while(|slot| slot.is_some()).count();
        let ready: Vec<Finished<T>> = state.slots.drain(..count).flatten().collect();
        state.bytes -= ready.iter().flatten().map(|done| (self.weigh)(&done.result)).sum::<usize>();
        state.collected += count;
        // The feed is held for long only by a worker that waits for input.
        state.is_awaited = count <= 1 && self.feed.try_lock().is_err();
        self.has_room.notify_all();
        (ready, std::mem::take(&mut state.crashed), state.total == Some(state.collected))
    }
}

pub fn fault(id: usize, panic: &(dyn Any + Send)) -> String {
    let cause = panic.downcast_ref::<String>().map(String::as_str);
    let cause = cause.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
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
            thread::sleep(Duration::from_millis(if line.id == 1 { 100 } else { 0 }));
            line.text.clone()
        };
        let (input, mut results) = (Lines::of_arguments(texts.clone()), Vec::new());
        assert!(run(input, 2, || worker, |_| BYTES_AHEAD / 5000, &mut results).is_ok());
        assert_eq!(results, texts);
    }
}
