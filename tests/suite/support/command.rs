//! Runs the `rcg` command.

use std::io::{Seek, Write};
use std::process::Command;
use std::sync::{Arc, Once};

use serde_json::Value;

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

pub fn command() -> Command {
    // A background job ignores Ctrl-C, and so would the command. A handler is not handed down.
    static HANDLED: Once = Once::new();
    HANDLED.call_once(|| {
        let (interrupt, always) = (signal_hook::consts::SIGINT, Arc::new(true.into()));
        signal_hook::flag::register_conditional_default(interrupt, always).unwrap();
    });
    Command::new(env!("CARGO_BIN_EXE_rcg"))
}

pub fn rcg(arguments: &[&str]) -> Run {
    rcg_with_input(arguments, "")
}

pub fn rcg_with_input(arguments: &[&str], input: &str) -> Run {
    // Unlike a pipe, a file cannot fill up while the command waits for us to read.
    let mut stdin = tempfile::tempfile().unwrap();
    stdin.write_all(input.as_bytes()).and_then(|()| stdin.rewind()).unwrap();
    let output = command().args(arguments).stdin(stdin).output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|b| String::from_utf8(b).unwrap());
    Run { status: output.status.code().expect("no signal ends it"), stdout, stderr }
}

impl Run {
    /// One for each line of the output.
    #[track_caller]
    pub fn objects(&self) -> Vec<Value> {
        assert!(self.status < 2, "{self:?}");
        super::json_lines(&self.stdout)
    }

    /// One text field of each object. It is empty where an object lacks it.
    #[track_caller]
    pub fn column(&self, field: &str) -> Vec<String> {
        self.objects().iter().map(|object| object[field].as_str().unwrap_or("").into()).collect()
    }

    /// The call or a file was wrong, and the message has these parts.
    #[track_caller]
    pub fn assert_failed(&self, parts: &[&str]) {
        assert_eq!((self.status, self.stdout.as_str()), (2, ""), "{self:?}");
        super::assert_mentions(&self.stderr, parts);
    }
}
