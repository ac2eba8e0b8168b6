//! What decides the results of a run, to tell whether another may go on with them.

use std::collections::BTreeMap;

use clap::{ArgMatches, Args, Command, FromArgMatches};

use super::digest::Digest;
use crate::Grammar;

/// These may differ when a run is resumed. The grammar and the input are compared by their content.
const FREE: [&str; 13] = [
    "grammar",
    "from",
    "link",
    "weights",
    "empty_anchors",
    "file",
    "sentence",
    "encoding",
    "output",
    "resume",
    "jobs",
    "timeout",
    "max_memory",
];

/// The value of each option, whatever subcommand has it.
#[derive(Clone, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Settings(BTreeMap<String, String>);

impl Settings {
    pub fn of_run(&self, grammar: &Grammar) -> Self {
        let tables = Digest::default().then(&grammar.to_bytes());
        let mut all = self.0.clone();
        all.insert("grammar".into(), tables.0.to_string());
        Self(all)
    }

    /// What an earlier run had that this one has not.
    pub fn difference(&self, earlier: &Self) -> Option<String> {
        let mut names = self.0.keys().chain(earlier.0.keys());
        let name = names.find(|name| self.0.get(*name) != earlier.0.get(*name))?;
        let option = name.replace('_', "-");
        Some(match earlier.0.get(name).map(String::as_str) {
            _ if name == "grammar" => "with another grammar".into(),
            None | Some("false") => format!("without --{option}"),
            Some("true") => format!("with --{option}"),
            Some(value) => format!("with --{option} {value}"),
        })
    }
}

impl FromArgMatches for Settings {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        // Groups are named after their structs, with a capital.
        let names = matches.ids().map(clap::Id::as_str);
        let names =
            names.filter(|name| name.starts_with(char::is_lowercase) && !FREE.contains(name));
        let setting = |name: &str| {
            let values = matches.get_raw(name)?.map(|value| value.to_string_lossy());
            Some((name.to_owned(), values.collect::<Vec<_>>().join(" ")))
        };
        Ok(Self(names.filter_map(setting).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|settings| *self = settings)
    }
}

impl Args for Settings {
    fn augment_args(command: Command) -> Command {
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        command
    }
}
