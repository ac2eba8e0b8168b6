//! The `rcg` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    rangeguide::cli::run(std::env::args_os()).into()
}
