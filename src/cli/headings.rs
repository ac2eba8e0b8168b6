//! Sorts the options of a long `--help` under headings.

use clap::Command;

const HEADINGS: &[(&str, &[&str])] = &[
    ("Grammar", &["from", "start", "language", "link", "weights", "empty-anchors"]),
    ("Input", &["sentence", "input", "encoding", "ignore-tags"]),
    ("Parsing", &["features", "guide", "engine", "estimate", "beam"]),
    ("Limits", &["jobs", "timeout", "max-memory", "max-length"]),
    ("Output", &["output", "resume", "format", "trees", "count", "tree", "show-features"]),
    ("Output", &["order", "inside", "marginals", "sample", "forest", "statistics", "to"]),
];

/// Only the subcommands that work through sentences have so many. A subcommand's own options stay
/// at the top.
pub fn group_options(command: Command) -> Command {
    if !command.get_arguments().any(|option| option.get_long() == Some("engine")) {
        return command;
    }
    command.mut_args(|option| {
        let name = option.get_long().unwrap_or_default();
        let heading = HEADINGS.iter().find(|(_, names)| names.contains(&name));
        option.help_heading(heading.map(|&(heading, _)| heading))
    })
}
