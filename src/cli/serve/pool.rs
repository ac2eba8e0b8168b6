//! The server's side of the worker processes.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use std::thread;

use serde_json::Value;
use tokio::sync::{Semaphore, oneshot};

use super::question::Question;
use super::{Limits, worker};

/// Suggestions, a tree and a chart are asked for at once.
const MOST_WORKERS: usize = 3;

pub struct Pool {
    pub limits: Limits,
    /// The program and the arguments that start this server again.
    command: Vec<OsString>,
    /// What each worker is told before its first question.
    briefing: Arc<[Vec<u8>; 2]>,
    turns: Semaphore,
    idle: Mutex<Vec<Worker>>,
}

/// Dropping it ends the process, so that a request that is given up stops costing anything.
struct Worker {
    process: Child,
    questions: mpsc::Sender<(Vec<u8>, oneshot::Sender<String>)>,
}

impl Pool {
    pub fn new(command: Vec<OsString>, tables: Vec<u8>, files: &[PathBuf], limits: Limits) -> Self {
        let files = Value::from_iter(files.iter().map(|path| path.to_string_lossy())).to_string();
        let (turns, idle) = (Semaphore::new(MOST_WORKERS), Mutex::default());
        Self { limits, command, briefing: Arc::new([tables, files.into()]), turns, idle }
    }

    /// The answer as JSON text, or why there is none.
    pub async fn ask(&self, question: &Question) -> Result<String, String> {
        let question = serde_json::to_vec(question).map_err(|error| error.to_string())?;
        let _turn = self.turns.acquire().await;
        let idle = self.idle().pop();
        let worker = idle
            .map_or_else(|| Worker::start(&self.command, self.briefing.clone()), Ok)
            .map_err(|error| format!("cannot start a worker process: {error}"))?;
        let (slot, answer) = oneshot::channel();
        // If the worker is gone, the slot is dropped, which is noticed below.
        let _ = worker.questions.send((question, slot));
        let Limits { timeout, max_memory } = self.limits;
        match tokio::time::timeout(timeout, answer).await {
            Ok(Ok(answer)) => {
                self.idle().push(worker);
                Ok(answer)
            }
            Ok(Err(_)) => Err(format!("the worker stopped, most likely at its {max_memory} MB")),
            Err(_) => Err(format!("the time limit of {} s was reached", timeout.as_secs_f64())),
        }
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Worker>> {
        let mut idle = self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        idle.retain_mut(|worker| matches!(worker.process.try_wait(), Ok(None)));
        idle
    }
}

impl Worker {
    fn start(command: &[OsString], briefing: Arc<[Vec<u8>; 2]>) -> io::Result<Self> {
        let (program, arguments) = command.split_first().ok_or(io::ErrorKind::NotFound)?;
        let process = Command::new(program)
            .args(arguments)
            .env(worker::MARK, "1")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let (questions, asked) = mpsc::channel();
        let mut worker = Self { process, questions };
        let pipes = worker.process.stdin.take().zip(worker.process.stdout.take());
        let (mut input, output) = pipes.ok_or(io::ErrorKind::BrokenPipe)?;
        thread::Builder::new().spawn(move || -> io::Result<()> {
            briefing.iter().try_for_each(|message| worker::write_message(&mut input, message))?;
            let mut answers = BufReader::new(output);
            for (question, slot) in asked {
                worker::write_message(&mut input, &question)?;
                let mut answer = String::new();
                answers.read_line(&mut answer)?;
                if !answer.ends_with('\n') {
                    break;
                }
                let _ = slot.send(answer);
            }
            Ok(())
        })?;
        Ok(worker)
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}
