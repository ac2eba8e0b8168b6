//! `rcg completions` and `rcg man`

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, Command};
use clap_complete::Shell;
use clap_mangen::Man;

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
    if let Some(folder) = &arguments.output {
        std::fs::create_dir_all(folder)
            .and_then(|()| clap_mangen::generate_to(command, folder))
            .map_err(|error| Failure::new(format!("cannot write {}: {error}", folder.display())))?;
        return Ok(true);
    }
    command.build();
    let page = arguments.subcommand.as_ref().map_or(Ok(&command), |name| {
        let missing = || Failure::new(format!("there is no subcommand `{name}`; see `rcg --help`"));
        command.find_subcommand(name).ok_or_else(missing)
    })?;
    Man::new(page.clone()).render(&mut io::stdout())?;
    Ok(true)
}

/// `man` runs lines together unless an empty one parts them.
fn with_unfilled_examples(command: Command) -> Command {
    let examples = command.get_after_help().map(|text| text.to_string().replace("\n  ", "\n\n"));
    command.after_help(examples.unwrap_or_default()).mut_subcommands(with_unfilled_examples)
}
