//! The threads of a batch, for the command and for Python. It is no stable interface.
//!
//! Workers take tasks as they are free, and put results in slots that are in the order of the tasks.

use std::any::Any;
use std::collections::VecDeque;
use std::iter::Fuse;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{io, thread};

/// The stack of each thread that parses.
pub const STACK_BYTES: usize = 16 << 20;
/// How many bytes of results may wait for a slow task or a slow reader.
const BYTES_AHEAD: usize = 64 << 20;

/// Dropping it lets the workers end after their tasks. They are never joined, since one may be deep
/// in a parse or wait for input.
pub struct Pool<Task, Done>(Arc<Shared<Task, Done>>);

/// A panic in place of a result. Its worker has ended, since what that keeps may be broken.
pub struct Crash<Task> {
    /// `None` if it was in reading the task.
    pub task: Option<Task>,
    /// What the panic said.
    pub cause: String,
}

/// How soon the reader wants a result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Haste {
    /// As soon as it is there.
    AtOnce,
    /// Together with later ones, since waking the reader for each short sentence would cost more
    /// than the parse. But while the workers wait for input, as from a person, it comes at once.
    InBulk,
}

type Tasks<Task> = Box<dyn Iterator<Item = Task> + Send>;
type Slot<Task, Done> = Result<Done, Crash<Task>>;

struct Shared<Task, Done> {
    /// With the number of tasks that it has given.
    feed: Mutex<(usize, Fuse<Tasks<Task>>)>,
    state: Mutex<State<Task, Done>>,
    has_news: Condvar,
    has_room: Condvar,
    most_ahead: usize,
    weigh: fn(&Done) -> usize,
}

struct State<Task, Done> {
    /// The number of the first slot.
    collected: usize,
    slots: VecDeque<Option<Slot<Task, Done>>>,
    bytes: usize,
    /// The number of all tasks, once it is known.
    total: Option<usize>,
    /// Whether the reader is to be woken for the next result.
    is_awaited: bool,
    is_dropped: bool,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What a panic said.
pub fn cause_of(panic: &(dyn Any + Send)) -> String {
    let cause = panic.downcast_ref::<String>().map(String::as_str);
    cause.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic").into()
}

impl<Task: Send + 'static, Done: Send + 'static> Pool<Task, Done> {
    /// No more than `most_ahead` results wait at a time. `weigh` gives the bytes that one holds.
    pub fn new(tasks: Tasks<Task>, most_ahead: usize, weigh: fn(&Done) -> usize) -> Self {
        let state = State {
            collected: 0,
            slots: VecDeque::new(),
            bytes: 0,
            total: None,
            is_awaited: true,
            is_dropped: false,
        };
        let (feed, state) = (Mutex::new((0, tasks.fuse())), Mutex::new(state));
        let (has_news, has_room) = Default::default();
        Self(Arc::new(Shared { feed, state, has_news, has_room, most_ahead, weigh }))
    }

    /// Starts one more thread.
    pub fn add(&self, worker: impl FnMut(&Task) -> Done + Send + 'static) -> io::Result<()> {
        let shared = self.0.clone();
        thread::Builder::new().stack_size(STACK_BYTES).spawn(move || shared.work(worker)).map(drop)
    }

    /// The results that are next in order, which may be none after waiting so long. `None` once all
    /// have been given.
    pub fn collect(&self, haste: Haste, patience: Duration) -> Option<Vec<Slot<Task, Done>>> {
        let Shared { feed, has_news, has_room, weigh, .. } = &*self.0;
        let mut state = locked(&self.0.state);
        state.is_awaited |= haste == Haste::AtOnce;
        let has_next = matches!(state.slots.front(), Some(Some(_)));
        let has_all = state.total == Some(state.collected + state.slots.len())
            && state.slots.iter().all(Option::is_some);
        if !(has_all || has_next && (state.is_awaited || self.0.is_full(&state))) {
            state =
                has_news.wait_timeout(state, patience).unwrap_or_else(PoisonError::into_inner).0;
        }
        let count = state.slots.iter().take_while(|slot| slot.is_some()).count();
        let ready: Vec<_> = state.slots.drain(..count).flatten().collect();
        state.bytes -= ready.iter().flatten().map(weigh).sum::<usize>();
        state.collected += count;
        // The feed is held for long only by a worker that waits for input.
        state.is_awaited = count <= 1 && feed.try_lock().is_err();
        has_room.notify_all();
        (count > 0 || state.total != Some(state.collected)).then_some(ready)
    }
}

impl<Task, Done> Drop for Pool<Task, Done> {
    fn drop(&mut self) {
        locked(&self.0.state).is_dropped = true;
        self.0.has_room.notify_all();
    }
}

impl<Task, Done> Shared<Task, Done> {
    fn work(&self, mut worker: impl FnMut(&Task) -> Done) {
        while let Some((number, task)) = self.take() {
            let slot = task.and_then(|task| {
                catch_unwind(AssertUnwindSafe(|| worker(&task)))
                    .map_err(|panic| Crash { task: Some(task), cause: cause_of(&*panic) })
            });
            let has_crashed = slot.is_err();
            if !self.put(number, slot) || has_crashed {
                return;
            }
        }
    }

    fn take(&self) -> Option<(usize, Result<Task, Crash<Task>>)> {
        let mut feed = locked(&self.feed);
        let number = feed.0;
        let task = catch_unwind(AssertUnwindSafe(|| feed.1.next()))
            .map_err(|panic| Crash { task: None, cause: cause_of(&*panic) })
            .transpose();
        feed.0 += usize::from(task.is_some());
        drop(feed);
        if task.is_none() {
            locked(&self.state).total = Some(number);
            self.has_news.notify_one();
        }
        Some(number).zip(task)
    }

    fn is_full(&self, state: &State<Task, Done>) -> bool {
        state.slots.len() >= self.most_ahead || state.bytes >= BYTES_AHEAD
    }

    /// Returns once there is room for more, and says whether anybody still reads the results.
    fn put(&self, number: usize, slot: Slot<Task, Done>) -> bool {
        let mut state = locked(&self.state);
        state.bytes += slot.as_ref().map_or(0, self.weigh);
        let place = number - state.collected;
        if place >= state.slots.len() {
            state.slots.resize_with(place + 1, || None);
        }
        state.slots[place] = Some(slot);
        if state.is_awaited && place == 0 {
            state.is_awaited = false;
            self.has_news.notify_one();
        }
        if self.is_full(&state) {
            self.has_news.notify_one();
            let room =
                self.has_room.wait_while(state, |state| self.is_full(state) && !state.is_dropped);
            state = room.unwrap_or_else(PoisonError::into_inner);
        }
        !state.is_dropped
    }
}
