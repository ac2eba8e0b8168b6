//! Parses many sentences on several threads, and yields the results in order.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};

use pyo3::prelude::*;
use pyo3::types::PyIterator;
use rangeguide::{Grammar, Options};

use crate::interrupt;
use crate::parse::Parse;
use crate::sentence::Input;

/// How far the threads may run ahead of the reader. Each waiting result holds a forest.
const SENTENCES_AHEAD_PER_THREAD: usize = 32;

type Job = (Input, Sender<PyResult<Parse>>);

#[pyclass(module = "rangeguide")]
pub struct Batch {
    grammar: Grammar,
    /// `None` once it has run out.
    sentences: Option<Py<PyIterator>>,
    jobs: Sender<Job>,
    /// A receiver cannot be shared, and a Python object must be. The lock is never taken.
    pending: VecDeque<Mutex<Receiver<PyResult<Parse>>>>,
    most_pending: usize,
    stop: Arc<AtomicBool>,
}

impl Batch {
    pub fn start(
        grammar: &Grammar,
        sentences: Bound<'_, PyIterator>,
        options: &Options,
        threads: usize,
        counts: bool,
    ) -> PyResult<Self> {
        let (jobs, queue) = mpsc::channel::<Job>();
        let (queue, stop) = (Arc::new(Mutex::new(queue)), Arc::<AtomicBool>::default());
        for _ in 0..threads {
            let (queue, mut parser) = (queue.clone(), grammar.parser(options.clone()));
            let take = move || queue.lock().ok()?.recv().ok();
            interrupt::spawn(stop.clone(), move || {
                while let Some((input, slot)) = take().filter(|_| !interrupt::is_cancelled()) {
                    let parse = Parse::new(input.parse(&mut parser), counts);
                    let _ = slot.send(interrupt::unless_raised(parse));
                }
            })?;
        }
        let (pending, most_pending) = (VecDeque::new(), threads * SENTENCES_AHEAD_PER_THREAD);
        Ok(Self {
            grammar: grammar.clone(),
            sentences: Some(sentences.unbind()),
            jobs,
            pending,
            most_pending,
            stop,
        })
    }

    /// An error in reading a sentence is raised in its turn, after the results before it.
    fn fill(&mut self, py: Python<'_>) {
        while self.pending.len() < self.most_pending {
            let next = self.sentences.as_ref().and_then(|source| source.bind(py).clone().next());
            let Some(sentence) = next else { return self.sentences = None };
            let (slot, result) = mpsc::channel();
            self.pending.push_back(Mutex::new(result));
            match sentence.and_then(|sentence| Input::of(&sentence, &self.grammar)) {
                Ok(input) => _ = self.jobs.send((input, slot)),
                Err(error) => (_, self.sentences) = (slot.send(Err(error)), None),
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
        self.fill(py);
        let result = self.pending.pop_front().and_then(|result| result.into_inner().ok());
        let parse = result.map(|result| interrupt::wait_for(py, result)?).transpose();
        if !matches!(parse, Ok(Some(_))) {
            self.stop.store(true, Ordering::Relaxed);
            (self.sentences, self.jobs) = (None, mpsc::channel().0);
            self.pending.clear();
        }
        parse
    }
}

impl Drop for Batch {
    fn drop(&mut self) {
        self.stop.store(true, Ordering::Relaxed);
    }
}
