//! Parses many sentences on several threads, and yields the results in order.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Sender};

use pyo3::prelude::*;
use pyo3::types::PyIterator;
use rangeguide::pool::{Haste, Pool};
use rangeguide::{Grammar, Options};

use crate::errors::{Error, UsageError};
use crate::interrupt;
use crate::parse::Parse;
use crate::sentence::Input;

/// How far the threads may run ahead of the reader. Each waiting result holds a forest.
const SENTENCES_AHEAD_PER_THREAD: usize = 32;

#[pyclass(module = "rangeguide")]
pub struct Batch {
    /// `None` once the batch is over.
    running: Option<Running>,
    /// The results that have left the pool, and that nobody has asked for yet.
    ready: VecDeque<PyResult<Parse>>,
}

struct Running {
    grammar: Grammar,
    /// Python's iterator, and the way to the threads. `None` once it has run out.
    source: Option<(Py<PyIterator>, Sender<Input>)>,
    /// What reading a sentence has raised. It is raised in its turn, after the results before it.
    error: Option<PyErr>,
    pool: Pool<Input, PyResult<Parse>>,
    in_pool: usize,
    most_ahead: usize,
    stop: Arc<AtomicBool>,
    /// The process that has the threads.
    process: u32,
}

impl Batch {
    pub fn start(
        grammar: &Grammar,
        sentences: Bound<'_, PyIterator>,
        options: &Options,
        threads: usize,
        counts: bool,
    ) -> PyResult<Self> {
        let (sender, inputs) = mpsc::channel::<Input>();
        let pool = Pool::new(Box::new(inputs.into_iter()), usize::MAX, |_| 0);
        let stop = Arc::<AtomicBool>::default();
        for _ in 0..threads {
            let (stop, mut parser) = (stop.clone(), grammar.parser(options.clone()));
            pool.add(move |input: &Input| {
                interrupt::cancel_on(&stop);
                interrupt::unless_raised(Parse::new(input.parse(&mut parser), counts))
            })?;
        }
        let running = Running {
            grammar: grammar.clone(),
            source: Some((sentences.unbind(), sender)),
            error: None,
            pool,
            in_pool: 0,
            most_ahead: threads * SENTENCES_AHEAD_PER_THREAD,
            stop,
            process: std::process::id(),
        };
        Ok(Self { running: Some(running), ready: VecDeque::new() })
    }

    fn next(&mut self, py: Python<'_>) -> PyResult<Option<Parse>> {
        let Some(running) = &mut self.running else { return Ok(None) };
        if running.process != std::process::id() {
            // A thread that is gone may have held a lock of the pool, so nothing of it is touched.
            std::mem::forget(self.running.take());
            let cause = "this batch was started before the process forked, and its threads have \
                         stayed behind; call parse_many in the child";
            return Err(UsageError::new_err(cause));
        }
        running.feed(py, self.ready.len());
        while self.ready.is_empty() && running.in_pool > 0 {
            let results = py.detach(|| running.pool.collect(Haste::AtOnce, interrupt::PAUSE));
            py.check_signals()?;
            for result in results.into_iter().flatten() {
                running.in_pool -= 1;
                let crashed = |cause| Err(Error::new_err(format!("internal error: {cause}")));
                self.ready.push_back(result.unwrap_or_else(|crash| crashed(crash.cause)));
            }
        }
        self.ready.pop_front().or_else(|| running.error.take().map(Err)).transpose()
    }
}

impl Running {
    fn feed(&mut self, py: Python<'_>, ready: usize) {
        while self.in_pool + ready < self.most_ahead
            && let Some((sentences, sender)) = &self.source
        {
            match sentences
                .bind(py)
                .clone()
                .next()
                .map(|sentence| Input::of(&sentence?, &self.grammar))
            {
                Some(Ok(input)) => self.in_pool += usize::from(sender.send(input).is_ok()),
                other => (self.source, self.error) = (None, other.and_then(Result::err)),
            }
        }
    }
}

#[pymethods]
impl Batch {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    /// Like a generator, it is over once it has raised.
    fn __next__(&mut self, py: Python<'_>) -> PyResult<Option<Parse>> {
        let parse = py.check_signals().and_then(|()| self.next(py));
        if !matches!(parse, Ok(Some(_))) {
            (self.running, self.ready) = (None, VecDeque::new());
        }
        parse
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.stop.store(true, Ordering::Relaxed);
    }
}
