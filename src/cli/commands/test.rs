//! `rcg test`

use std::io::{self, Write};
use std::path::PathBuf;

use crate::text::Encoding;
use crate::treebank::Format;
use crate::{Error, Parse, Parser, Status, Tree};
use clap::Args;

use crate::cli::arguments::{GrammarArguments, RunArguments};
use crate::cli::batch;
use crate::cli::inputs::{InputKind, Line, Lines};
use crate::cli::outcome::{Failure, Outcome, shown};

/// An expected tree is looked for among so many.
const MOST_TREES_SEARCHED: usize = 100_000;

#[derive(Args)]
#[command(after_help = "A suite has one sentence a line:\n\n  \
    # a comment\n  the dogs sleep\n  * the dogs sleeps\n  John saw the man with the telescope => 2\n  \
    Mary sleeps => (S (NP (N Mary)) (VP (V sleeps)))\n\n\
    Example: rcg test english suite.txt")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarArguments,
    /// Sentences, with `*` before ungrammatical ones, and perhaps `=> N` for the number of derivations or `=> (TREE)` for one of the trees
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
    /// In brackets. With a star, it is only this tree that the sentence must not have.
    tree: Option<&'a str>,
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
        let (mut text, mut count, mut tree) = (unstarred.unwrap_or(line), None, None);
        let is_count = |count: &str| {
            count == "infinite"
                || !count.is_empty() && count.bytes().all(|byte| byte.is_ascii_digit())
        };
        while let Some((before, expected)) = text.rsplit_once("=>") {
            match expected.trim() {
                expected if count.is_none() && is_count(expected) => count = Some(expected),
                expected if tree.is_none() && is_bracketed(expected) => tree = Some(expected),
                // The sentence itself has an arrow.
                _ if count.or(tree).is_some() => break,
                _ => {
                    return Err(
                        "expected a number, `infinite` or a tree in brackets after `=>`".into()
                    );
                }
            }
            text = before;
        }
        Ok(Self { sentence: text.trim(), is_starred: unstarred.is_some(), count, tree })
    }

    /// The error says what differs.
    fn check(&self, parser: &mut Parser, kind: InputKind, line: &Line) -> Result<(), String> {
        let failed = |error: Error| format!("{}: {error}", error.status());
        let line = Line { text: self.sentence.into(), ..line.clone() };
        let parse = kind.parse(&line, parser).map_err(failed)?;
        let count = parse.count().map_err(failed)?.to_string();
        if let Some(tree) = self.tree.filter(|_| parse.is_accepted()) {
            self.check_tree(&parse, tree)?;
        }
        match (parse.status(), self.count) {
            (Status::Accepted, _) if self.is_starred && self.tree.is_none() => {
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

    fn check_tree(&self, parse: &Parse, expected: &str) -> Result<(), String> {
        let (expected, mut first) = (spaced(expected), None);
        for (index, tree) in parse.trees().enumerate() {
            let notations =
                notations(&tree.map_err(|error| format!("{}: {error}", error.status()))?);
            if notations.iter().any(|notation| spaced(notation) == expected) {
                return if self.is_starred {
                    Err("should not have this tree, but has".into())
                } else {
                    Ok(())
                };
            }
            if index == MOST_TREES_SEARCHED {
                return Err(format!(
                    "has more than {index} trees, and this is not among the first"
                ));
            }
            first = first.or(notations.into_iter().next());
        }
        let first = first.unwrap_or_default();
        if self.is_starred {
            Ok(())
        } else {
            Err(format!("does not have this tree; its first is {first}"))
        }
    }
}

/// The ways in which a suite may write a tree, the most usual first.
fn notations(tree: &Tree) -> Vec<String> {
    let printed = tree.to_string();
    let derived = tree.derived().map(|root| root.to_string());
    let phrases = tree.to_entry().and_then(|entry| entry.write(Format::Penn).ok());
    // An abstract tree of GF has no brackets around it.
    let printed = if printed.starts_with('(') { printed } else { format!("({printed})") };
    derived.into_iter().chain([printed]).chain(phrases).collect()
}

fn is_bracketed(text: &str) -> bool {
    text.starts_with('(') && text.ends_with(')')
}

/// Spaces count only between two words.
fn spaced(tree: &str) -> String {
    tree.replace('(', " ( ").replace(')', " ) ").split_whitespace().collect::<Vec<_>>().join(" ")
}
