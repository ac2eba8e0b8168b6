//! The `rcg` command.

mod arguments;
mod batch;
mod commands;
pub mod embedded;
mod headings;
mod inputs;
mod outcome;
mod paths;
mod serve;
mod treebanks;

use std::ffi::OsString;

use clap::{CommandFactory, Parser, Subcommand};

use commands::{
    compare, compile, complete, convert, eval, extract, filter, generate, inspect, linearize,
    parse, shell, test, train,
};

/// A fast, exact parser for grammars beyond context-free: RCG, TAG, treebank LCFRS and GF.
#[derive(Parser)]
#[command(
    name = "rcg",
    version,
    mut_subcommands = headings::group_options,
    after_help = "The exit status is 0 if every input was accepted, 1 if some was not, and 2 if the \
        call or a file was wrong.\n\nExamples:\n  \
        rcg parse english -s \"who does Mary think John saw\"\n  \
        rcg serve\n  \
        rcg help parse"
)]
struct Command {
    #[command(subcommand)]
    job: Job,
}

#[derive(Subcommand)]
enum Job {
    /// Parse each line of a file or of standard input, or each -s SENTENCE
    Parse(parse::Arguments),
    /// Write binary tables, lexicon included
    Compile(compile::Arguments),
    /// Time each guide level against `off`, and fail if any result differs
    Compare(compare::Arguments),
    /// Show a grammar's sizes, degree and class
    Inspect(inspect::Arguments),
    /// Run the guide alone: the trees or clauses that it keeps, and a shallow parse
    Filter(filter::Arguments),
    /// List the tokens that may follow each prefix
    Complete(complete::Arguments),
    /// Write the sentence of each abstract tree of a GF grammar or a PMCFG
    Linearize(linearize::Arguments),
    /// Write seeded random sentences
    Generate(generate::Arguments),
    /// Check a grammar against a suite of sentences, and print what differs
    Test(test::Arguments),
    /// Learn a grammar's weights from sentences or from a treebank
    Train(train::Arguments),
    /// Read a weighted grammar off a treebank
    Extract(extract::Arguments),
    /// Score parsed trees against gold trees
    Eval(eval::Arguments),
    /// Write a treebank in another format, or draw its trees
    Convert(convert::Arguments),
    /// Serve the playground to a browser on this machine
    Serve(serve::Arguments),
    /// Write a script that completes the command in a shell
    Completions(shell::CompletionsArguments),
    /// Write the man pages
    Man(shell::ManArguments),
}

/// Runs the command, and returns its exit status. The first argument is the program's name.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let arguments = Vec::from_iter(arguments);
    let program = std::env::current_exe().ok().map(OsString::from).or(arguments.first().cloned());
    run_through(Vec::from_iter(program), arguments)
}

/// The same, inside another program. The `launcher` is the command that stands for `rcg` when the
/// playground starts its workers.
pub fn run_through(mut launcher: Vec<OsString>, arguments: Vec<OsString>) -> u8 {
    launcher.extend(arguments.iter().skip(1).cloned());
    outcome::exit_code(match Command::parse_from(arguments).job {
        Job::Parse(arguments) => parse::run(arguments),
        Job::Compile(arguments) => compile::run(&arguments),
        Job::Compare(arguments) => compare::run(arguments),
        Job::Inspect(arguments) => inspect::run(&arguments),
        Job::Filter(arguments) => filter::run(&arguments),
        Job::Complete(arguments) => complete::run(&arguments),
        Job::Linearize(arguments) => linearize::run(&arguments),
        Job::Generate(arguments) => generate::run(&arguments),
        Job::Test(arguments) => test::run(&arguments),
        Job::Train(arguments) => train::run(&arguments),
        Job::Extract(arguments) => extract::run(&arguments),
        Job::Eval(arguments) => eval::run(&arguments),
        Job::Convert(arguments) => convert::run(&arguments),
        Job::Serve(arguments) => serve::run(&arguments, launcher),
        Job::Completions(arguments) => shell::completions(&arguments, Command::command()),
        Job::Man(arguments) => shell::man(&arguments, Command::command()),
    })
}
