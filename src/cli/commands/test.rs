//! `rcg test`

use std::io::{self, Write};
use std::path::PathBuf;

use crate::{Error, Parser, Status};
use clap::Args;
use rangeguide_text::source::Encoding;

use crate::cli::arguments::{GrammarArguments, RunArguments};
use crate::cli::batch;
use crate::cli::inputs::{InputKind, Line, Lines};
use crate::cli::outcome::{Failure, Outcome, shown};

#[derive(Args)]
#[command(after_help = "A suite has one sentence a line:\n\n  \
    # a comment\n  the dogs sleep\n  * the dogs sleeps\n  John saw the man with the telescope => 2\n\n\
    Example: rcg test english suite.txt")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarArguments,
    /// Sentences, with `*` before ungrammatical ones and `=> N` after those whose derivations are counted
    suite: PathBuf,
    /// What a sentence holds
    #[arg(long, value_name = "KIND", default_value = "text")]
    input: InputKind,
    #[command(flatten)]
    run: RunArguments,
}

/// One line of a suite.
struct Case<'a> {
    sentence: &'a str,
    is_starred: bool,
    count: Option<&'a str>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let (kind, encoding) = (arguments.input, arguments.grammar.encoding);
    let grammar = arguments.grammar.load_in(encoding.map(Encoding::unless_utf8))?;
    arguments.run.check(&grammar)?;
    let suite = Lines::open(Some(&arguments.suite), encoding)?
        .without_blanks()
        .without(|text| text.trim_start().starts_with('#'));
    let new_worker = || {
        let mut parser = grammar.parser(arguments.run.options());
        move |line: &Line| {
            let difference =
                Case::read(&line.text).and_then(|case| case.check(&mut parser, kind, line)).err();
            difference.map(|difference| (line.id, line.text.trim().to_owned(), difference))
        }
    };
    let (mut passed, mut failed) = (0, 0);
    let name = arguments.suite.display();
    batch::run(
        suite,
        arguments.run.jobs(),
        new_worker,
        |failure: Option<(usize, String, String)>| {
            *(if failure.is_some() { &mut failed } else { &mut passed }) += 1;
            failure.map_or(String::new(), |(id, text, difference)| {
                shown(&format!("{name}:{id}: {text}\n  {difference}\n"))
            })
        },
    )?;
    if passed + failed == 0 {
        return Err(Failure::new(format!("{name} has no sentences")));
    }
    writeln!(io::stdout(), "{passed} passed, {failed} failed")?;
    Ok(failed == 0)
}

impl<'a> Case<'a> {
    fn read(line: &'a str) -> Result<Self, String> {
        let unstarred = line.trim().strip_prefix('*');
        let text = unstarred.unwrap_or(line);
        let (sentence, count) = text
            .rsplit_once("=>")
            .map_or((text, None), |(sentence, count)| (sentence, Some(count.trim())));
        let is_count = |count: &str| {
            count == "infinite"
                || !count.is_empty() && count.bytes().all(|byte| byte.is_ascii_digit())
        };
        if !count.is_none_or(is_count) {
            return Err("expected a number or `infinite` after `=>`".into());
        }
        Ok(Self { sentence: sentence.trim(), is_starred: unstarred.is_some(), count })
    }

    /// The error says what differs.
    fn check(&self, parser: &mut Parser, kind: InputKind, line: &Line) -> Result<(), String> {
        let failed = |error: Error| format!("{}: {error}", error.status());
        let line = Line { text: self.sentence.into(), ..line.clone() };
        let parse = kind.parse(&line, parser).map_err(failed)?;
        let count = parse.count().map_err(failed)?.to_string();
        match (parse.status(), self.count) {
            (Status::Accepted, _) if self.is_starred => {
                let tree = parse
                    .trees()
                    .flatten()
                    .next()
                    .map_or(String::new(), |tree| format!(", such as {tree}"));
                Err(format!(
                    "should be rejected, but has {count} derivation{}{tree}",
                    if count == "1" { "" } else { "s" }
                ))
            }
            (_, Some(expected))
                if expected.trim_start_matches('0') == count.trim_start_matches('0') =>
            {
                Ok(())
            }
            (Status::Rejected, _) if !self.is_starred => Err(format!(
                "should be accepted, but is rejected: {}",
                parse.message().unwrap_or_default()
            )),
            (_, Some(expected)) => {
                Err(format!("should have {expected} derivations, but has {count}"))
            }
            (_, None) => Ok(()),
        }
    }
}
