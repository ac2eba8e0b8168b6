//! The `rcg` command, whole and line by line.

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;

use pyo3::prelude::*;
use rangeguide::cli::embedded::{self, Packed};

use crate::errors::raise;
use crate::grammar::Grammar;
use crate::interrupt;
use crate::lazy::Lazy;
use crate::sentence::Sentence;

#[pyfunction]
pub fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> PyResult<u8> {
    let launcher = launcher(py)?;
    let status = py.detach(|| rangeguide::cli::run_through(launcher, arguments));
    // Only a Rust program does this when it ends.
    let _ = std::io::stdout().flush();
    Ok(status)
}

/// Starts the command anew, with this interpreter and this copy of the package. The process's own
/// arguments will not do: musl hides them from a library, and on macOS they name an interpreter
/// outside the virtual environment.
fn launcher(py: Python<'_>) -> PyResult<Vec<OsString>> {
    let sys = py.import("sys")?;
    let search_path = py.import("builtins")?.call_method1("ascii", (sys.getattr("path")?,))?;
    let script = format!(
        "import sys; sys.path[:] = {search_path}; \
         from rangeguide.__main__ import main; sys.exit(main())"
    );
    let interpreter: Option<OsString> = sys.getattr("executable")?.extract()?;
    Ok(vec![interpreter.unwrap_or_default(), "-c".into(), script.into()])
}

#[pyclass(frozen, module = "rangeguide._native")]
pub struct ParseCommand(embedded::ParseCommand);

#[pymethods]
impl ParseCommand {
    #[new]
    fn new(grammar: &Grammar, flags: Vec<String>) -> PyResult<Self> {
        embedded::ParseCommand::new(&grammar.grammar, flags).map(Self).map_err(raise)
    }

    fn read(&self, path: PathBuf) -> PyResult<Lazy> {
        Ok(Lazy::new(self.0.read(&path).map_err(raise)?))
    }

    fn words(&self, lines: Vec<Packed>) -> Vec<Option<Vec<String>>> {
        self.0.words(lines)
    }

    #[pyo3(signature = (lines, scored=None))]
    fn write(
        &self,
        py: Python<'_>,
        lines: Vec<Packed>,
        scored: Option<Vec<Option<PyRef<'_, Sentence>>>>,
    ) -> PyResult<Vec<(bool, Option<String>, String)>> {
        let scored = scored.into_iter().flatten().map(|it| Some(it?.0.clone())).collect();
        interrupt::run(py, || {
            let replies =
                self.0.write_scored(lines, scored).take_while(|_| !interrupt::is_cancelled());
            Ok(replies.map(|reply| (reply.is_good, reply.aside, reply.text)).collect())
        })
    }
}
