//! `rcg completions` and `rcg man`

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, Command};
use clap_complete::Shell;
use clap_mangen::Man;

use crate::atomic_file;
use crate::cli::outcome::{Failure, Outcome};

#[derive(Args)]
#[command(after_help = "Examples:\n  \
    rcg completions bash > ~/.local/share/bash-completion/completions/rcg\n  \
    rcg completions fish > ~/.config/fish/completions/rcg.fish")]
pub struct CompletionsArguments {
    /// The shell to write them for
    shell: Shell,
}

#[derive(Args)]
#[command(
    after_help = "Examples:\n  rcg man parse | man -l -\n  rcg man -o ~/.local/share/man/man1"
)]
pub struct ManArguments {
    /// The subcommand whose page to print, in place of that of `rcg`
    #[arg(conflicts_with = "output")]
    subcommand: Option<String>,
    /// Write all pages into this folder
    #[arg(long, short, value_name = "FOLDER")]
    output: Option<PathBuf>,
}

pub fn completions(arguments: &CompletionsArguments, mut command: Command) -> Outcome {
    // The generator would panic on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut command, "rcg", &mut script);
    io::stdout().write_all(&script)?;
    Ok(true)
}

pub fn man(arguments: &ManArguments, command: Command) -> Outcome {
    let mut command = with_unfilled_examples(command).disable_help_subcommand(true);
    command.build();
    if let Some(folder) = &arguments.output {
        let write = |command: &Command| {
            let name = Man::new(command.clone()).get_filename();
            atomic_file::write(&folder.join(name), page(command)?.as_bytes())
        };
        std::fs::create_dir_all(folder)
            .map_err(|error| Failure::new(format!("cannot make {}: {error}", folder.display())))?;
        std::iter::once(&command).chain(command.get_subcommands()).try_for_each(write)?;
        return Ok(true);
    }
    let chosen = arguments.subcommand.as_ref().map_or(Ok(&command), |name| {
        let missing = || Failure::new(format!("there is no subcommand `{name}`; see `rcg --help`"));
        command.find_subcommand(name).ok_or_else(missing)
    })?;
    io::stdout().write_all(page(chosen)?.as_bytes())?;
    Ok(true)
}

fn page(command: &Command) -> io::Result<String> {
    let mut roff = Vec::new();
    Man::new(command.clone()).render(&mut roff)?;
    Ok(String::from_utf8_lossy(&roff).replace("\n.SH EXTRA\n", "\n.SH NOTES\n"))
}

/// `man` runs lines together unless an empty one parts them.
fn with_unfilled_examples(command: Command) -> Command {
    let examples = command.get_after_help().map(|text| text.to_string().replace("\n  ", "\n\n"));
    command.after_help(examples.unwrap_or_default()).mut_subcommands(with_unfilled_examples)
}
